# Two lots of tabular grains as a microscope would show them. lot-b is coarser, and has more rods.
formatVersion: 1
seed: 1

generate:
  sizes: [6, 6]
  width: 480
  height: 360
  pixelSize: 20nm
  perImage:
    count: { from: 75, to: 95 }
  grainCount: count
  classFolders: true
  classes:
    - name: lot-a
      grains:
        - { primitive: triangle, share: 0.4, size: { law: log-normal, median: 17, sigma: 0.2 } }
        - { primitive: hexagon, share: 0.5, size: { law: log-normal, median: 17, sigma: 0.2 } }
        - { primitive: rod, share: 0.1, size: { law: log-normal, median: 16, sigma: 0.15 } }
    - name: lot-b
      grainCount: 0.75 * count
      grains:
        - { primitive: triangle, share: 0.35, size: { law: log-normal, median: 22, sigma: 0.22 } }
        - { primitive: hexagon, share: 0.4, size: { law: log-normal, median: 22, sigma: 0.22 } }
        - { primitive: rod, share: 0.25, size: { law: log-normal, median: 20, sigma: 0.15 } }
  rotation: 180
  touching: 0.05
  grey: { background: 60, grain: 180, blur: 0.8, noise: 5, unevenLight: 0.25 }
