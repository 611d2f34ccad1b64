format: 1
title: Lasso
description: A least-squares fit in x, and a charge on the size of each coordinate in its copy y. With weight enough, one coordinate becomes exactly 0.
sliders:
  c: { value: 2, min: 0, max: 4, label: weight of the ℓ₁ term }
blocks:
  - name: x
    size: 2
    operator:
      minimize: ((x1 - 3)^2 + (x1 - 3)*(x2 - 1) + (x2 - 1)^2)/2
    start: [4, 2.5]
    A: identity
  - name: y
    size: 2
    term: { type: l1, weight: c }
    start: [4, 2.5]
    A: [[-1, 0], [0, -1]]
b: [0, 0]
show:
  order: 13.2
  group: Minimization
  method: adm
  params: { beta: 1 }
  ranges: { x1: [-0.8, 4.6], x2: [-1, 3] }
