# tgrain for images whose grain count is unknown, and may differ from one to the next. To rebuild the model:
#   granulo fit --pipeline tgrain-any-count --out pipelines/models/tgrain-any-count.json
formatVersion: 1
extends: tgrain

generate:
  perImage:
    count: { from: 600, to: 1400 } # sets only the scatter that the model expects, not its means
  grainCount: count

fit:
  features: # all but partCount
    - speckShare
    - pairShare
    - elongatedShare
    - compactSize
    - compactGeometricSize
    - elongatedLength
    - elongatedGeometricLength
    - compactRoundness

cluster:
  model: tgrain-any-count
