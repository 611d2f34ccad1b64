format: 1
title: A small linear programme
description: Go as far as the polygon allows. PDHG circles the best corner; an edge that is nearly level slows it.
sliders:
  theta: { value: 50, min: 0, max: 90, label: "direction, in degrees" }
blocks:
  - name: x
    size: 2
    set: { type: orthant }
    operator:
      maximize: cos(theta*pi/180)*x1 + sin(theta*pi/180)*x2
    start: [0.5, 0.5]
constraints:
  - x1/2 + x2 <= 4
  - x1 + x2/3 <= 4
show:
  order: 13.3
  group: Minimization
  method: pdhg
  params: { beta: 0.15, tau: 0.5 }
  ranges: { x1: [-0.5, 5.5], x2: [-0.5, 5] }
