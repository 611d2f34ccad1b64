format: 1
title: Matching pennies
description: One player wins if the two coins match, the other if they differ. They circle the even mix.
blocks:
  - name: x
    size: 2
    set: { type: simplex, sum: 1 }
    operator:
      maximize: (x1 - x2)*(y1 - y2)
    start: [0.75, 0.25]
  - name: y
    size: 2
    set: { type: simplex, sum: 1 }
    operator:
      minimize: (x1 - x2)*(y1 - y2)
    start: [0.6, 0.4]
show:
  order: 8.9
  group: Games and markets
  method: mirror-prox
  labels: { x1: the matcher's chance of heads, y1: the other's chance of heads }
  ranges: { x1: [-0.06, 1.06], y1: [-0.06, 1.06] }
