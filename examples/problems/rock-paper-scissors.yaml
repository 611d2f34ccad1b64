format: 1
title: Rock, paper, scissors
description: Each strategy beats one and loses to one, so the field circles the even mix on the simplex.
blocks:
  - name: x
    size: 3
    set: { type: simplex, sum: 1 }
    operator:
      formulas: ["x2 - x3", "x3 - x1", "x1 - x2"]
    start: [0.75, 0.2, 0.05]
show:
  order: 9
  group: Games and markets
  method: extragradient
  params: { beta: 0.3 }
  labels: { x1: rock, x2: paper, x3: scissors }
  angles: [40, 25]
