format: 1
title: Grid city
description: The quick bridge has a limit. Its multiplier is the toll that keeps the flow down to it.
sliders:
  limit: { value: 10, min: 0, max: 25, label: on the bridge }
  rush: { value: 1, min: 0.2, max: 2, label: scales all demand }
roads:
  nodes:
    A1: [0, 0]
    A2: [0, 1]
    A3: [0, 2]
    B1: [1, 0]
    B2: [1, 1]
    B3: [1, 2]
    C1: [2.4, 0]
    C2: [2.4, 1]
    C3: [2.4, 2]
    D1: [3.4, 0]
    D2: [3.4, 1]
    D3: [3.4, 2]
  links: # v is the flow on the link
    - { from: A1, to: B1, time: 3*(1 + (v/14)^2), twoway: true }
    - { from: C1, to: D1, time: 3*(1 + (v/14)^2), twoway: true }
    - { from: A2, to: B2, time: 3*(1 + (v/14)^2), twoway: true }
    - { from: C2, to: D2, time: 3*(1 + (v/14)^2), twoway: true }
    - { from: A3, to: B3, time: 3*(1 + (v/14)^2), twoway: true }
    - { from: C3, to: D3, time: 3*(1 + (v/14)^2), twoway: true }
    - { from: A1, to: A2, time: 3*(1 + (v/10)^2), twoway: true }
    - { from: A2, to: A3, time: 3*(1 + (v/10)^2), twoway: true }
    - { from: B1, to: B2, time: 2*(1 + (v/10)^2), twoway: true }
    - { from: B2, to: B3, time: 2*(1 + (v/10)^2), twoway: true }
    - { from: C1, to: C2, time: 2*(1 + (v/10)^2), twoway: true }
    - { from: C2, to: C3, time: 2*(1 + (v/10)^2), twoway: true }
    - { from: D1, to: D2, time: 3*(1 + (v/10)^2), twoway: true }
    - { from: D2, to: D3, time: 3*(1 + (v/10)^2), twoway: true }
    - { from: B1, to: C1, time: 8*(1 + (v/12)^2), twoway: true }
    - { from: B2, to: C2, time: 3*(1 + (v/25)^2), limit: limit, label: bridge }
    - { from: B3, to: C3, time: 9*(1 + (v/12)^2), twoway: true }
  trips:
    - { from: A1, to: D3, demand: 9*rush }
    - { from: A3, to: D2, demand: 8*rush }
    - { from: A2, to: D1, demand: 7*rush }
    - { from: D1, to: A2, demand: 4*rush }
show:
  order: 14
  group: Roads
