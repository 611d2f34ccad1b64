format: 1
title: Two balls
description: The two discs in space. x and b − y meet on the circle where the spheres cross.
blocks:
  - name: x
    size: 3
    set: { type: ball, radius: 7 }
    operator: { offset: [0.6, -0.2, -1] }
    start: [4, -4, -2]
    A: identity
  - name: y
    size: 3
    set: { type: ball, radius: 8 }
    start: [2, -3, -5]
    A: identity
b: [4, 11, 4]
show:
  order: 7
  group: Blocks and sets
  levels: false
  method: ppdm
  params: { beta: 0.15, r: 0.5 }
