format: 1
title: Braess's paradox
description: With a free bridge everyone takes 92 minutes. Toll it until nobody crosses, and everyone takes 83.
sliders:
  toll: { value: 0, min: 0, max: 20, label: on the bridge }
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
roads:
  nodes: { home: [0, 0], north: [1.5, 0.6], south: [1.5, -0.6], work: [3, 0] }
  links:
    - { from: home, to: north, time: 10*v, flow: x1 + x3 }
    - { from: home, to: south, time: 50 + v, flow: x2 }
    - { from: north, to: work, time: 50 + v, flow: x1 }
    - { from: south, to: work, time: 10*v, flow: x2 + x3 }
    - { from: north, to: south, time: 10 + v, toll: toll, flow: x3, label: bridge }
  trips:
    - { from: home, to: work, demand: 6 }
show:
  order: 11
  group: Roads
  method: ppdm
  labels: { x1: north, x2: south, x3: bridge, lambda: travel time }
  ranges: { x1: [0, 6], x2: [0, 6], x3: [0, 6] }
  angles: [40, 25]
