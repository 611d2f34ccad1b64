format: 1
lesson: "Predict, cut, correct: why γ stays below 2"
summary: The one picture behind nearly all of these methods.
order: 4
steps:
  - text: |
      Nearly every method here makes the same three moves. First it **predicts**: it finds a nearby point, the **predictor**, by solving an
      easier problem.

      The predictor need not be a good next point. Its job is to tell us something.
    problem: rotation
    runs: [{ method: idm1, params: { r: 1, gamma: 1.4 } }]
    view: { k: 0, phase: 1, beside: nothing }
  - text: |
      Because $F$ is monotone, the prediction yields a **cut**: every solution lies on it or beyond it, and we do not.

      The circle round the solution passes through us, and bounds our *ball*. The method cannot see it. It knows only the cut.
    view: { k: 0, phase: 2, beside: nothing }
  - text: |
      Then it **corrects**, by moving $\gamma$ times the way to the cut. At $\gamma = 1$ it lands on the cut, and at $\gamma = 2$ on our
      **mirror image**.

      Our image is no farther from the solution than we are, so every point between the two is inside the ball. Drag $\gamma$.
    view: { k: 0, phase: last, beside: nothing }
    controls: [gamma]
    claims: [{ status: converged, moves_away: false, falls_short: false }]
    question:
      ask: What does the whole run do at $\gamma = 2.2$?
      choices: [It converges faster, It converges slowly, It diverges]
      answer: 3
      explain: Each step overshoots the mirror point and lands outside the ball. At exactly $\gamma = 2$ it would go round one square for ever.
      then:
        runs:
          - { method: idm1, params: { r: 1, gamma: 2 } }
          - { method: idm1, params: { r: 1, gamma: 2.2 } }
        view: { hide: [predictors], tool: balls }
        claims: [{ run: 1, status: limit, moves_away: false }, { run: 2, status: diverged, moves_away: true }]
  - text: |
      With more variables, the step lives in a space that we cannot draw. But the point, the step and the solution always lie in
      **one plane**, and in the method's own norm that plane shows the same picture.

      This is **PPDM**, the proximal parallel descent method, on two discs, in six dimensions.
    problem: two-discs
    runs: [{ method: ppdm, params: { beta: 0.15, r: 0.5 } }]
    view: { k: 0, phase: last, beside: planeonly }
    controls: [phases, gamma]
    claims: [{ status: converged, falls_short: false }]
  - text: |
      The theorem promises that each step lowers the squared distance by at least $\gamma(2-\gamma)$ times the squared way to the cut.

      The chart shows that the steps here gain more. **Drag** $\gamma$ past 2: the promise turns negative and guarantees nothing, though $2.5$ happens to converge.
    controls: [gamma, guarantee]
    runs:
      - { method: ppdm, params: { beta: 0.15, r: 0.5, gamma: 2.5 } }
      - { method: ppdm, params: { beta: 0.15, r: 0.5 } }
    claims: [{ run: 1, status: converged, proved: false }, { run: 2, proved: true, falls_short: false }]
