format: 1
title: One price
description: One variable against its multiplier, so the whole state is on screen. The price moves until supply meets demand.
sliders:
  demand: { value: 2, min: 0.5, max: 5 }
blocks:
  - name: x
    size: 1
    set: { type: orthant }
    operator:
      formulas: ["0.4*x + 1.2"] # the cost of one more unit
    start: [4.2]
constraints:
  - x = demand
lambda: [3.6]
show:
  order: 2
  group: First pictures
  method: idm1
  params: { beta: 0.6, r: 1.6 }
  axes: [x, lambda]
  labels: { x: supply, lambda: price }
  ranges: { x: [-0.3, 5.2], lambda: [-0.3, 4.2] }
