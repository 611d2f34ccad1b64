# Murphy, Sherali and Soyster's oligopoly. Each formula is marginal cost, minus the price, plus what a firm's own output takes off the price.
format: 1
title: Five firms in one market
description: A Cournot market whose formulas make sense only for positive outputs, so a method has to stay inside.
blocks:
  - name: x
    size: 5
    set: { type: orthant }
    operator:
      formulas:
        - 10 + (x1/5)^(1/1.2) - (5000/(x1+x2+x3+x4+x5))^(1/1.1) * (1 - x1/(1.1*(x1+x2+x3+x4+x5)))
        - 8 + (x2/5)^(1/1.1) - (5000/(x1+x2+x3+x4+x5))^(1/1.1) * (1 - x2/(1.1*(x1+x2+x3+x4+x5)))
        - 6 + x3/5 - (5000/(x1+x2+x3+x4+x5))^(1/1.1) * (1 - x3/(1.1*(x1+x2+x3+x4+x5)))
        - 4 + (x4/5)^(1/0.9) - (5000/(x1+x2+x3+x4+x5))^(1/1.1) * (1 - x4/(1.1*(x1+x2+x3+x4+x5)))
        - 2 + (x5/5)^(1/0.8) - (5000/(x1+x2+x3+x4+x5))^(1/1.1) * (1 - x5/(1.1*(x1+x2+x3+x4+x5)))
    start: 10
show:
  order: 13
  group: Games and markets
  method: lqp2
  params: { r: 1 }
  axes: [x1, x5]
  labels: { x1: output of firm 1, x5: output of firm 5 }
  ranges: { x1: [-6, 60], x5: [-6, 56] }
