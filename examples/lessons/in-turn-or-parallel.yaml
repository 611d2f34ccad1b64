format: 1
lesson: In turn or in parallel
summary: Two ways to split a problem, the step τ, and how ADM fails on three blocks.
order: 5
steps:
  - text: |
      Two **blocks** of variables, $x$ (solid) and $b - y$ (hollow), each keep to a disc and have to meet. **ADM**, the alternating direction method, lets them move **in turn**. First $x$ moves while $y$ stands,
      and then $y$ answers the new $x$.

      Go through the phases, and watch one move at a time.
    problem: two-discs
    runs: [{ method: adm, params: { beta: 0.15 } }]
    view: { k: 0, phase: 1, beside: nothing }
    controls: [phases]
    claims: [{ status: converged, proved: true }]
  - text: |
      **PPDM** moves both **at once**, each answering the other's old position, so two processors could share the work.

      Neither knows what the other is about to do. That is why the result is only a prediction, which a cut then corrects.
    runs: [{ method: ppdm, params: { beta: 0.15, r: 0.5 } }]
    view: { k: 0, phase: 1, beside: nothing }
    claims: [{ status: converged, proved: true }]
  - text: |
      A multiplier, not drawn, puts a price on the gap between the blocks, and $\tau$ scales its step. The proof needs $1/\sqrt2 < \tau < \sqrt2$, the shaded range. Only $x$ is followed now.

      Here $\tau = 0.75$ takes about 83 steps and $\tau = 1.3$ about 108. The range is what is *proved*; a run may well converge outside it.
    runs:
      - { method: ppdm, params: { beta: 0.15, r: 0.5, tau: 0.75 } }
      - { method: ppdm, params: { beta: 0.15, r: 0.5, tau: 1.3 } }
    controls: [tau, chart]
    claims: [{ run: 1, steps: 83, proved: true }, { run: 2, steps: 108, proved: true }]
  - text: |
      Now **three** blocks, of one variable each. There is no field at all: we only want the point where three planes meet.
    problem: three-blocks
    runs: [{ method: adm }]
    controls: []
    view: { k: 0, hide: [outcome] }
    question:
      ask: ADM solves for the three in turn. Does it find the point?
      choices: ["Yes, as with two", Only for a small $\beta$, "No, for any $\\beta$"]
      answer: 3
      explain: It spirals outward by about 2.8% a step, whatever $\beta$ is. The example is by Chen, He, Ye and Yuan.
      then:
        runs: [{ method: adm, params: { beta: 0.01 } }, { method: adm, params: { beta: 1 } }]
        controls: [beta, chart]
        claims: [{ run: 1, status: diverged }, { run: 2, status: diverged }]
  - text: |
      **DADM** moves all three at once and then corrects by a cut. It is slow here, with over a thousand steps, but no step
      takes it farther from the solution: the chart of its distance only falls.
    runs: [{ method: adm }, { method: dadm }]
    controls: [distance]
    claims: [{ run: 2, status: converged, steps: 1312, moves_away: false }]
