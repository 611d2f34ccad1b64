format: 1
lesson: What a variational inequality is
summary: A point where the field can push no further, because the set pushes back.
order: 1
steps:
  - text: |
      The arrows show a field $-F$. Think of it as a current, and of the shaded disc as a pond.

      Drop a cork at the start. It drifts with the current until it meets the bank, and then slides along it.
      **Drag the start**: wherever it begins, it ends in the same place.
    problem: &pond
      title: A pond
      sliders:
        radius: { value: 2, min: 0.5, max: 4.5 }
      blocks:
        - size: 2
          set: { type: ball, radius: radius }
          operator: { formulas: ["(x1 - 3) + (x2 - 1)", "-(x1 - 3) + (x2 - 1)"] }
          start: [-1.4, -1]
      show: { ranges: { x1: [-3, 4.6], x2: [-3.4, 3.4] } }
    runs: [{ method: projection, params: { beta: 0.08 } }]
    claims: [{ status: converged }]
  - text: |
      Where the cork rests, at the solution $x^*$, the current points **straight out of the set**. No move within the set goes with it:

      $(x - x^*) \cdot F(x^*) \ge 0$ for every $x$ in the set.

      That is the **variational inequality**. If $F$ is the gradient of a convex function, it says that $x^*$ is its minimum. This $F$
      also swirls, so it is the gradient of nothing, yet the question still makes sense.
    view: { k: end, tool: arrow }
  - text: |
      At the white point, $(3, 1)$, the current is still: $F = 0$ there. So far that point lies outside the pond.
    controls: [problem.radius]
    view: { k: end, tool: arrow, points: [[3, 1]] }
    question:
      ask: The radius grows to 4. Where does the cork come to rest?
      choices: [Still on the bank, "At $(3, 1)$, in open water", At the centre of the pond]
      answer: 2
      explain: Inside the set every direction is open, so the inequality can hold only with $F(x^*) = 0$. An equation is a special case.
      then:
        sliders: { radius: 4 }
        claims: [{ status: converged, at: { x1: 3, x2: 1 } }]
  - text: |
      How far is a point from being a solution? Move by the current, go back to the pond's nearest point ($P$), and see how far you have moved:

      $\|x - P(x - F(x))\|$

      The two arrows show it, from the ring. This **residual** is zero at a solution and nowhere else.
    sliders: { radius: 2 }
    runs: [{ method: projection, params: { beta: 1 } }]
    view: { k: 0, phase: last, beside: nothing, hide: [outcome] }
    controls: []
    question:
      ask: We play the first run again, and chart its residual. What does it do?
      choices: [It falls to zero, It levels off]
      answer: 1
      explain: The chart's scale is logarithmic, so a straight line means that each step gains the same factor.
      then:
        runs: [{ method: projection, params: { beta: 0.08 } }]
        controls: [chart]
        claims: [{ status: converged }]
  - text: |
      In a **general** variational inequality the set holds an image $T(x)$, not $x$ itself.

      Here $x$ (solid) comes to rest inside the disc while its image (dotted) ends on the rim. **APPA** is the method for such
      problems: it solves one equation in each step.
    problem: general-vi
    runs: [{ method: appa, params: { beta: 1 } }]
    controls: [beta, chart]
    claims: [{ status: converged, at: { x1: 2, x2: 1 } }]
