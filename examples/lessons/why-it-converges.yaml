format: 1
lesson: Why these methods converge
summary: The whole argument in pictures, in five minutes.
order: 0
steps:
  - text: |
      The small arrows are a current. At a point $x$ it flows along $-F(x)$. We seek the point where it stops: the **solution**.

      **Drag the white point** and find that place. You can see the whole map, but a method can only feel the current where it stands.
    problem: spiral
    runs: [{ method: idm1, params: { r: 1.5, gamma: 1 } }]
    view: { tool: arrow, points: [[1.8, 1]], hide: [runs, solution] }
    claims: [{ status: converged, at: { x1: 0, x2: 0 } }]
  - text: |
      Put two floats in the current, at $u$ and $v$. The orange arrows are how each moves along the line between them.

      **Drag them anywhere: they never drift apart.** The number above the picture says so by never being negative. Such an $F$ is called **monotone**.
    view: { tool: pair, points: [[-1.7, 0.9], [1.6, 0.5]], hide: [runs] }
    question:
      ask: This current turns, and also pulls inward with a strength $a = 0.6$. What if $a$ is negative?
      choices: [The floats still draw together, They drift apart]
      answer: 2
      explain: The number is now negative, so this $F$ is not monotone. Move $a$ to find the border, where the current only turns.
      then:
        sliders: { a: -0.4 }
        controls: [problem.a]
        view: { tool: pair, points: [[-1.7, 0.9], [1.6, 0.5]], hide: [runs] }
        claims: [{ proved: false }]
  - text: |
      Let $v$ be the solution, where a float lies still. The float at $u$ cannot drift away from it. So **every arrow is a signpost**:
      the solution lies ahead of it, on the green side.

      **Drop more probes**, and they close in on the star. With $a$ below 0 they shut it out.
    sliders: { a: 0.6 }
    controls: [problem.a]
    view: { tool: probe, points: [[1.6, 0.8]], hide: [runs] }
  - text: |
      Now we follow a method: the first *improved decomposition method*, IDM-I. We stand on the ringed diamond.

      The signpost there does not say how far to go. So the method finds a nearby point, the **predictor**, whose arrow points
      straight away from us.
    controls: []
    view: { k: 0, phase: 1, beside: nothing, tool: arrow, hide: [outcome] }
    question:
      ask: That arrow is a signpost too. Who is ahead of its line?
      choices: [Both we and the solution, Only the solution, Only we]
      answer: 2
      explain: The solution is ahead of every arrow, and we are behind this one. Its line is called the **cut**. The circle shows how far we are from the solution.
      then:
        view: { k: 0, phase: 2, beside: nothing, tool: arrow, hide: [outcome] }
        claims: [{ proved: true }]
  - text: |
      Step straight to the cut. The solution is beyond it, so the grey triangle has at least a right angle at the cut. By
      Pythagoras **the squared distance falls by at least the squared step**. That is the step's **promise**.

      **Drag** $\gamma$, which stretches the step. Up to our mirror image, at $\gamma = 2$, we still land inside the circle.
    controls: [gamma]
    view: { k: 0, phase: last, beside: nothing, hide: [outcome] }
    claims: [{ falls_short: false, moves_away: false }]
  - text: |
      The bar is the squared distance at the start, and each step cuts its promise from it. Endlessly many pieces fit in one bar, so
      **the steps must shrink to nothing**.

      A step's length is in proportion to the current at its predictor. So the current there dies away too.
    runs: [{ method: idm1, params: { r: 3, gamma: 1 } }]
    controls: [budget]
    view: { hide: [outcome] }
    claims: [{ status: converged, falls_short: false }]
  - text: |
      Each circle lies inside the last; **drag along the timeline** to see. The points stay in the first, so they must crowd somewhere.
      The current dies away there, so that place is a solution.

      The distance to it never grows, so *all* the points go there. That is **Fejér's argument**.
    controls: []
    view: { k: 6, tool: balls, hide: [predictors, outcome] }
    claims: [{ status: converged, moves_away: false }]
  - text: |
      With more variables, and sets to stay in, the circle is a ball. The same picture holds in the plane through us, the step and the solution.

      The methods differ in how they get a cut cheaply. **Pick another.** APPA, the approximate proximal point algorithm, needs none: its whole step is a prediction.
    problem: two-discs
    runs: [{ method: ppdm, params: { beta: 0.15, r: 0.5 } }]
    controls: [methods]
    view: { k: 0, phase: last, beside: planeonly }
    claims: [{ status: converged, falls_short: false }]
