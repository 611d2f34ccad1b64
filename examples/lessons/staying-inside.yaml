format: 1
lesson: "Staying inside: LQP and μ"
summary: A logarithm in place of a projection.
order: 6
steps:
  - text: |
      The solution sits where the slanted constraint meets the bound $x_2 = 0$, the bottom edge of the shaded set. A method that projects, like **IDM-II**, runs into the bound and then slides along it.

      That is fine here. But some operators, such as $\log x$, are not defined on the boundary.
    problem: swirl
    runs: [{ method: idm2 }]
    claims: [{ status: converged, touches: true, at: { x1: 3, x2: 0 } }]
  - text: |
      The **logarithmic-quadratic proximal** (LQP) methods charge for moving a coordinate from $x$ to $z$. The logarithm makes that charge grow
      without bound as $z$ nears zero:

      $\tfrac12(z - x)^2 + \mu(xz - x^2\log z)$

      So **LQP-1** only seems to touch the bound. Each step closes most of the gap, and never all.
    runs: [{ method: idm2 }, { method: lqp1 }]
    claims: [{ run: 2, status: converged, touches: false }]
  - text: |
      $\mu$ sets the strength of that barrier. At $\mu = 0.1$ the run takes about 106 steps.
    runs: [{ method: lqp1 }]
    controls: [mu, chart]
    claims: [{ steps: 106 }]
    question:
      ask: What does a stronger barrier, $\mu = 0.9$, do?
      choices: [It saves steps, It costs steps, It moves the solution]
      answer: 2
      explain: About 750 steps, to the same solution. Each step is scaled by $\kappa = (1-\mu)/(1+\mu)$, which falls from 0.82 to 0.05.
      then:
        runs: [{ method: lqp1 }, { method: lqp1, params: { mu: 0.9 } }]
        claims: [{ run: 2, status: converged, steps: 754, at: { x1: 3, x2: 0 } }]
  - text: |
      **LQP-2** differs from LQP-1 in one thing. If a direction turns back on the one before, it is deflected.

      That is rare. Here it never happens, and the two paths are the same.
    runs: [{ method: lqp1 }, { method: lqp2 }]
    controls: [race]
    claims: [{ run: 1, steps: 106 }, { run: 2, steps: 106, events: 0 }]
  - text: |
      In this market the price is not defined when nothing is produced. Plain projection with a long step overshoots far out of the picture, swings back to zero and
      fails. LQP-2 stays inside and finds the equilibrium.
    problem: cournot5
    runs: [{ method: projection, params: { beta: 20 } }, { method: lqp2, params: { r: 1 } }]
    view: { beside: nothing }
    claims: [{ run: 1, status: failed, touches: true }, { run: 2, status: converged, touches: false, at: { x1: 36.9325 } }]
