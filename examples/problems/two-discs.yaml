format: 1
title: Two discs
description: Two blocks come to agree. x in one disc and b − y in the other meet at a tip of the lens.
blocks:
  - name: x
    size: 2
    set: { type: ball, radius: 7 }
    operator: { offset: [1, -0.5] }
    start: [-3, 4]
    A: identity
  - name: y
    size: 2
    set: { type: ball, radius: 8.5 }
    start: [2, -5]
    A: identity
b: [10, 10]
show:
  order: 1
  group: First pictures
  levels: false
  method: ppdm
  params: { beta: 0.15, r: 0.5 }
  ranges: { x1: [-5, 13], x2: [0, 16] }
