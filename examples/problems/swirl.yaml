format: 1
title: Swirl on the orthant
description: The solution sits where the coupling line meets a bound. The LQP iterates creep up on it from inside.
blocks:
  - name: x
    size: 2
    set: { type: orthant }
    operator:
      formulas: ["0.5*x1 + 1.5*x2 - 1", "-1.5*x1 + 0.5*x2 + 6"]
    start: [3.2, 3.4]
constraints:
  - x1 + x2 = 3
show:
  order: 4
  group: First pictures
  method: lqp1
  ranges: { x1: [-0.3, 4.5], x2: [-0.3, 3.6] }
