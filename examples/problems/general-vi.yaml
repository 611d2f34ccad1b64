format: 1
title: A general VI
description: The disc holds the image T(x), not x itself. Watch x move freely while its image settles on the rim.
blocks:
  - name: x
    size: 2
    set: { type: ball, radius: 2.5 }
    operator:
      formulas: ["0.6*x1 + 0.8*x2 - 2.75", "-0.8*x1 + 0.6*x2"]
    map:
      formulas: ["x1 - 0.5*x2 + 0.5*atan(x1 - 2)", "0.5*x1 + x2"]
    start: [-2.5, -2]
show:
  order: 6
  group: Blocks and sets
  method: appa
  params: { beta: 1 }
