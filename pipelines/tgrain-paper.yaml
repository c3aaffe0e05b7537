# The method of Dalton, Benalcázar and Dougherty, "Optimal Clustering under Uncertainty", to the letter:
# the whole mask in the image's frame, with no clean-up. Its model fits only the emulsions of this recipe.
formatVersion: 1

generate:
  sizes: [5, 5] # images in each class
  width: 550
  height: 550
  grainCount: 1000
  state: # drawn once for the whole set
    rho: { from: 0.45, to: 0.55, steps: 500 }
    theta: { from: 1.75, to: 2, steps: 10 }
  classes:
    - grains:
        - { primitive: triangle, share: rho, size: { law: gamma, shape: 1.95, scale: theta } }
        - { primitive: rod, share: 1 - rho, size: { law: gamma, shape: 1.97, scale: theta } }
    - grains:
        - { primitive: triangle, share: 1 - rho, size: { law: gamma, shape: 1.97, scale: 3.75 - theta } }
        - { primitive: rod, share: rho, size: { law: gamma, shape: 1.95, scale: 3.75 - theta } }

read:
  infoBar: 0
  annotations: false

segment:
  method: mask

measure:
  frame: image
  diagonals: false
  features: [paper]

cluster:
  model: tgrain-paper
  clusters: 2 # give --sizes when they are known, as they are in the paper
