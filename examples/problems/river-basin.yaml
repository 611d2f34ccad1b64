# Krawczyk and Uryasev's river basin pollution game.
format: 1
title: River basin
description: Three polluters share two limits. Only the limit that binds gets a price.
sliders:
  limit: { value: 100, min: 40, max: 400 }
blocks:
  - name: x
    size: 3
    set: { type: orthant }
    operator:
      matrix: [[0.04, 0.01, 0.01], [0.01, 0.12, 0.01], [0.01, 0.01, 0.04]]
      offset: [-2.90, -2.88, -2.85]
    start: [2, 3, 20]
constraints:
  - 3.25*x1 + 1.25*x2 + 4.125*x3 <= limit
  - 2.2915*x1 + 1.5625*x2 + 2.8125*x3 <= limit
show:
  order: 10
  group: Games and markets
  method: ppdm
  params: { s: 0.003 }
  labels: { x1: polluter 1, x2: polluter 2, x3: polluter 3 }
  ranges: { x1: [0, 32], x2: [0, 28], x3: [0, 26] }
  angles: [115, 18]
