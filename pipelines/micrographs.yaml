# The default: any micrograph, with no prior knowledge.
# To change it, write a file of your own that begins with "extends: micrographs".
# docs/pipeline-file.md lists every key.
formatVersion: 1

read:
  infoBar: auto # from the metadata, else from the pixels
  annotations: true # leave out burnt-in scale bars and lettering

segment:
  method: auto # the network for micrographs; masks and label images as they are

measure:
  frame: grain # chords are taken with each grain upright, so its angle does not matter
  features: [paper, general, core]

cluster:
  model: auto # batches for images; general for other tables
  clusters: auto # weighs each number of groups, one included
