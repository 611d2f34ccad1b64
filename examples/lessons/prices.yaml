format: 1
lesson: Multipliers as prices, and what β does
summary: A shared limit gets a price, and β says how fast the price answers.
order: 3
steps:
  - text: |
      Two firms each choose an output. Left alone they would settle at about $(3.67, 2.67)$, where the field is still.

      With a capacity of 8 the pipeline has room for that. The limit does not bind, and its **price is 0**, as the status line shows.
    problem: duopoly
    runs: [{ method: dadm }]
    sliders: { capacity: 8 }
    claims: [{ status: converged, at: { x1: 3.6667, x2: 2.6667, lambda: 0 } }]
  - text: |
      At a capacity of 6 the line stops them. The limit's price, or **multiplier**, is the charge for each unit shipped that would make both firms
      *choose* to stay within it: here **0.5**.
    sliders: { capacity: 6 }
    controls: [problem.capacity]
    claims: [{ status: converged, at: { x1: 3.5, x2: 2.5, lambda: -0.5 } }]
    question:
      ask: The capacity falls to 4. What does the price do?
      choices: [It falls, It stays at 0.5, It rises]
      answer: 3
      explain: It rises to 3.5. The scarcer the pipeline, the more one more unit of it is worth.
      then:
        sliders: { capacity: 4 }
        claims: [{ status: converged, at: { lambda: -3.5 } }]
  - text: |
      Here is one supplier, with the price $\lambda$ on the upright axis, so the whole state is on screen. The upright line, the constraint, is the demand of 2.

      The price follows the rule $\lambda^+ = \lambda - \beta(x - 2)$: it falls while supply is too high and rises while it is too
      low. Supply grows while the price is above the cost of one more unit, which rises with $x$, and so the two circle in. This is plain **projection**.
    problem: one-price
    runs: [{ method: projection, params: { beta: 0.1 } }]
    controls: [chart]
    claims: [{ status: converged, at: { x: 2, lambda: 2 } }]
  - text: |
      So $\beta$ is how sharply the price answers, and here the supplier too. At $\beta = 0.05$ they crawl, and take about 1,700 steps. At
      $\beta = 0.2$ they take about 730.
    runs:
      - { method: projection, params: { beta: 0.05 } }
      - { method: projection, params: { beta: 0.2 } }
    controls: [race]
    claims: [{ run: 1, steps: 1679 }, { run: 2, steps: 726 }]
    question:
      ask: Is $\beta = 0.6$ faster still?
      choices: ["Yes", "No"]
      answer: 2
      explain: It never settles. Each answers the other so sharply that supply swings between nothing and a glut.
      then:
        runs:
          - { method: projection, params: { beta: 0.2 } }
          - { method: projection, params: { beta: 0.6 } }
        claims: [{ run: 2, status: limit, touches: true }]
  - text: |
      A cut mends this. **IDM-I** only *predicts* a price by such a rule, and then corrects it, so that it converges for every $\beta$ in the proved range.

      The curve counts its steps for each $\beta$. Point at it to preview a run, and click to take it.
    runs: [{ method: idm1, params: { beta: 1, r: 3 } }]
    controls: [map]
    view: { k: end, map: [beta] }
    claims: [{ status: converged, proved: true }]
