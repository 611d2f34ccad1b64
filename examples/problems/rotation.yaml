format: 1
title: Rotation
description: A field that only turns. Plain projection spirals out; extragradient and the descent methods spiral in.
blocks:
  - name: x
    size: 2
    operator:
      formulas: ["x2", "-x1"]
    start: [1.2, 0.7]
show:
  order: 3
  group: First pictures
  method: extragradient
  params: { beta: 0.5 }
  ranges: { x1: [-2.5, 2.5], x2: [-2.5, 2.5] }
