format: 1
title: Spiral
description: A field that turns, and pulls inward as strongly as a says. It is monotone exactly when a is not negative.
sliders:
  a: { value: 0.6, min: -0.5, max: 1.5, label: inward pull }
blocks:
  - name: x
    size: 2
    operator:
      formulas: ["a*x1 + x2", "a*x2 - x1"]
    start: [2, 1]
show:
  order: 3.5
  group: First pictures
  method: idm1
  params: { r: 2, gamma: 1 }
  ranges: { x1: [-2.8, 2.8], x2: [-2.8, 2.8] }
