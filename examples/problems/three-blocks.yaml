# From Chen, He, Ye and Yuan, "The direct extension of ADMM for multi-block convex minimization problems is not necessarily convergent".
format: 1
title: Three blocks
description: Three planes meet in one point. ADM spirals away from it for every β, while DADM finds it.
blocks:
  - { name: x, size: 1, start: [1], A: [[1], [1], [1]] }
  - { name: y, size: 1, start: [1], A: [[1], [1], [2]] }
  - { name: z, size: 1, start: [1], A: [[1], [2], [2]] }
b: [0, 0, 0]
show:
  order: 8
  group: Blocks and sets
  method: adm
  angles: [-12, 20]
