# From Sui and Liu, "Improved decomposition methods for solving a class of variational inequalities".
# Three entries that look mistyped there are mended, so that the solution is exactly x = 2, λ = 2.
format: 1
title: Five variables with arctan
description: Sui and Liu's test problem. All five coordinates settle at 2, however strong the nonlinear part ρ is.
sliders:
  rho: { value: 10, min: 0, max: 40, label: weight of the arctan }
blocks:
  - name: x
    size: 5
    set: { type: orthant }
    operator:
      formulas:
        - 0.726*x1 - 0.949*x2 + 0.266*x3 - 1.193*x4 - 0.504*x5 + rho*atan(x1 - 2) + 5.308
        - 1.645*x1 + 0.678*x2 + 0.333*x3 - 0.217*x4 - 1.443*x5 + rho*atan(x2 - 2) + 0.008
        - -1.016*x1 - 0.225*x2 + 0.769*x3 + 0.934*x4 + 1.007*x5 + rho*atan(x3 - 2) - 0.938
        - 1.063*x1 + 0.567*x2 - 1.144*x3 + 0.55*x4 - 0.548*x5 + rho*atan(x4 - 2) + 1.024
        - -0.259*x1 + 1.453*x2 - 1.073*x3 + 0.509*x4 + 1.026*x5 + rho*atan(x5 - 2) - 1.312
    start: [1, 2.5, 2.5, 2.5, 8]
constraints:
  - x1 + x2 + x3 + x4 + x5 = 10
show:
  order: 12
  group: Blocks and sets
  method: idm1
  params: { beta: 0.3, r: 3, gamma: 1.5 }
  axes: [x5, x2]
