format: 1
title: Two firms share a pipeline
description: Each firm picks its output. Together they may not pass the capacity, and the multiplier is its price.
sliders:
  capacity: { value: 6, min: 1, max: 12 }
blocks:
  - name: x
    size: 2
    set: { type: orthant }
    operator:
      formulas: ["2*x1 + x2 - 10", "x1 + 2*x2 - 9"]
    start: [1, 4]
constraints:
  - x1 + x2 <= capacity
show:
  order: 5
  group: Games and markets
  levels: false
  method: dadm
  labels: { x1: output of firm 1, x2: output of firm 2 }
  ranges: { x1: [-0.4, 6.5], x2: [-0.4, 6.3] }
