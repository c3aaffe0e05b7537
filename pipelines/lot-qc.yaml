# A worked example of quality control, for the two lots in samples/lots:
#   granulo run samples/lots --pipeline lot-qc --pdf --out out
# lot-a passes. lot-b is too coarse and has too many rods, so the exit status is 1.
# Copy this file and put in your own limits; docs/qc.md explains each part.
formatVersion: 1
extends: micrographs

qc:
  # A figure passes when its whole 95% interval lies within its limits.
  specification:
    d50: { min: 340nm, max: 430nm } # number median of the area-equivalent diameter
    span: { max: 0.8 } # (D90 − D10) / D50
    rodShare: { max: 17% } # by number
  maxFlaggedImages: 0% # any failed or doubtful image keeps a lot from passing

  # sampleSheet: lots.csv          # name each image's lot, instead of using subfolders
  # referenceLot: lot-a            # compare the other lots with this one
  # references: [good/result.json] # or with stored results; several give control charts

report:
  title: Emulsion lot release
  sample: Synthetic tabular-grain emulsion
  # lab, customer, operator and date are printed too.
