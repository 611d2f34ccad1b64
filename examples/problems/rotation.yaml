format: 1
title: Rotation
description: A field that only turns. Plain projection spirals out; extragradient and the descent methods spiral in.
blocks:
  - name: x
    size: 2
    operator:
      formulas: ["x2", "-x1"]
    start: [1, 0.6]
show:
  order: 3
  method: extragradient
  params: {beta: 0.5}
  ranges: {x1: [-1.6, 1.6], x2: [-1.5, 1.5]}
