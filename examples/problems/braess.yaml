format: 1
title: Braess's paradox
description: With a free bridge everyone takes 92 minutes. Toll it until nobody crosses, and everyone takes 83.
sliders:
  toll: { value: 0, min: 0, max: 20, label: toll on the bridge }
blocks:
  - name: x # travellers on the north route, on the south route, and over the bridge
    size: 3
    set: { type: orthant }
    operator:
      formulas:
        - 10*(x1 + x3) + (50 + x1)
        - (50 + x2) + 10*(x2 + x3)
        - 10*(x1 + x3) + (10 + x3 + toll) + 10*(x2 + x3)
    start: [5, 0.5, 0.5]
constraints:
  - x1 + x2 + x3 = 6
lambda: [70]
show:
  order: 11
  method: ppdm
  labels: { x1: north, x2: south, x3: bridge, lambda: travel time }
  ranges: { x1: [0, 6], x2: [0, 6], x3: [0, 6] }
  angles: [40, 25]
