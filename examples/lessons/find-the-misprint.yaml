format: 1
lesson: Find the misprint
summary: A step that looks right, converges, and breaks its own theorem.
order: 11
steps:
  - text: |
      A theorem says more than "it converges". It **promises** that each step lowers the squared distance to a solution by a stated amount. That can be checked, step by step.

      This is **PPDM**, the proximal parallel descent method, exactly as its paper prints it.
    problem: one-price
    runs: [{ method: ppdm, printed: true, params: { beta: 1, r: 0.1 } }]
    controls: [guarantee]
    claims: [{ status: converged, falls_short: false, proved: true }]
    question:
      ask: It converges, and every step keeps its promise. Is the formula right?
      choices: ["Yes", One run cannot tell]
      answer: 2
      explain: Here is another problem, with parameters that the theorem allows. The crosses mark steps that fall short.
      then:
        problem: two-discs
        runs: [{ method: ppdm, printed: true, params: { beta: 1, r: 1 } }]
        claims: [{ falls_short: true, proved: true }]
  - text: |
      Where is the slip? This is the same fault in one variable, $F(x) = x - 1$. The proof takes us exactly to the cut. But the printed step is divided by a matrix $G$, here 0.1, that the proof has already used.

      So it goes ten times too far. Switch to *As proved*.
    problem:
      format: 1
      title: One variable
      blocks: [{ size: 1, operator: { formulas: [x - 1] }, start: [0] }]
    runs: [{ method: ppdm, printed: true, params: { beta: 1, gamma: 1, r: 0.1 } }]
    view: { k: 0, phase: last, beside: planeonly }
    controls: [printed]
    claims: [{ falls_short: true, moves_away: true }]
  - text: |
      Now be the referee. This method has a slip in one line, and on this problem it does not show.

      *Try to break it* searches small monotone problems, with the parameters in their claimed range. Open what it finds; the browser's Back returns here.
    problem: spiral
    runs:
      - method:
          format: 1
          method: A submitted method
          params:
            beta: { value: 0.5/L, proved: 0 < beta < 1/L }
          step: |
            w_tilde = P(w - beta*Q(w), beta)
            w_next = P(w - beta*Q(w_tilde))
          distance: norm(w - w_star)^2
          promise: (1 - beta^2*L^2)*norm(w - w_tilde)^2
    controls: [hunt, step]
    claims: [{ status: converged, falls_short: false }]
    question:
      ask: What do all its counterexamples have?
      choices: [A rotation, A term with a kink, Three blocks]
      answer: 2
      explain: The second line projects, and forgets the term. Like the first, it needs the proximal map $P_\beta$. A hunt that then finds nothing is evidence, and no proof.
      then: { controls: [hunt, step] }
