format: 1
lesson: Why plain projection fails on a rotation
summary: Following the field is not enough. Looking ahead is.
order: 2
steps:
  - text: |
      This field, $F(x) = (x_2, -x_1)$, only turns. It is **monotone**, but barely:

      $(F(u) - F(v)) \cdot (u - v) = 0$

      The solution is the centre. The plain method follows the arrow where it stands: $x^+ = x - \beta F(x)$.
    problem: rotation
    runs: [{ method: projection, params: { beta: 0.3 } }]
    claims: [{ status: diverged, moves_away: true }]
  - text: |
      Each arrow is a tangent to the circle through the point, and a tangent leaves its circle. The steps do look rather long.
    view: { k: 6, tool: balls }
    controls: [beta]
    question:
      ask: We shorten them, to $\beta = 0.05$. What happens?
      choices: [It spirals in, It stays on one circle, It still spirals out]
      answer: 3
      explain: By Pythagoras, $\|x^+\|^2 = (1 + \beta^2)\|x\|^2$. A small $\beta$ only slows the escape.
      then:
        runs: [{ method: projection, params: { beta: 0.05 } }]
        claims: [{ status: limit, moves_away: true }]
  - text: |
      The **extragradient** method first looks ahead to a predictor. Then it steps from where it stood, with the arrow that it
      found there. That arrow leans into our circle.

      Go through the phases of this one step.
    runs: [{ method: extragradient, params: { beta: 0.6 } }]
    view: { k: 0, phase: 1, beside: nothing, tool: balls }
    controls: [phases]
    claims: [{ status: converged, moves_away: false }]
  - text: |
      With the same field and the same $\beta$, one spirals out and the other in. The price is a second evaluation of $F$ in each step.
    runs:
      - { method: projection, params: { beta: 0.3 } }
      - { method: extragradient, params: { beta: 0.3 } }
    controls: [chart]
    claims: [{ run: 1, status: diverged }, { run: 2, status: converged, steps: 332, evaluations: 664 }]
  - text: |
      The descent methods look ahead too, each in its own way. **DADM**, the descent alternating direction method, needs only values of $F$; **IDM-II**, the second improved decomposition method, solves a small
      problem for its predictor. Neither ever moves away from the solution.

      That property is named after **Fejér**. The first lesson shows where it comes from.
    runs: [{ method: dadm }, { method: idm2 }]
    controls: [race]
    claims: [{ run: 1, status: converged, moves_away: false }, { run: 2, status: converged, moves_away: false }]
