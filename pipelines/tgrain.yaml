# The paper's emulsions, clustered by counts and sizes of grains under a law learnt by simulation.
# It assumes the recipe's 1,000 grains an image; tgrain-any-count does not. To rebuild the model:
#   granulo fit --pipeline tgrain --out pipelines/models/tgrain.json
formatVersion: 1
extends: tgrain-paper

measure:
  features: [tgrain]

fit:
  images: 20000 # of each class

cluster:
  model: tgrain
