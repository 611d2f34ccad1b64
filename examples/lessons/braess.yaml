format: 1
lesson: Braess's paradox
summary: A new road that makes every trip longer.
order: 7
steps:
  - text: |
      Six travellers drive from home to work. Two of the roads (red) are short but clog, taking $10v$ minutes with $v$ cars on them. Two
      (blue) are long and wide, taking $50 + v$.

      For now a high toll keeps everyone off the bridge. They split three and three, and each trip takes **83** minutes.
    problem: braess
    runs: [{ method: ppdm }]
    sliders: { toll: 20 }
    view: { k: end, beside: networkonly }
    claims: [{ status: converged, trip: 83, at: { x1: 3, x2: 3, x3: 0 } }]
  - text: |
      This is a **user equilibrium**: nobody can save time by switching routes alone.

      It is a variational inequality. The variables are the travellers on each route, and $F$ gives the routes' times.
      The triangle holds every way to split the six, and the solver ends on its edge, where the bridge is empty.
    view: { beside: nothing }
    claims: [{ at: { lambda: 83 } }]
  - text: |
      The bridge is quick, at $10 + v$, and it joins the two short roads. Without the toll, that route would take only 70 minutes in today's traffic.
    view: { k: end, beside: networkonly }
    question:
      ask: The toll is dropped. How long is a trip once everyone has adapted?
      choices: [Shorter than 83, Still 83, Longer than 83]
      answer: 3
      explain: It takes 92, on every route. Each who switches gains at first, but clogs both short roads for everyone else.
      then:
        sliders: { toll: 0 }
        view: { beside: networkonly }
        claims: [{ status: converged, trip: 92, at: { x1: 2, x2: 2, x3: 2 } }]
  - text: |
      Now raise the toll, which is counted in minutes. Watch the cost of the cheapest trip, toll included.
    controls: [problem.toll]
    view: { k: end, beside: networkonly }
    question:
      ask: What does a trip cost at a toll of 6.5?
      choices: [More than 92, Less than 92]
      answer: 2
      explain: It costs 87.5. Every rise makes the trip cheaper, until at 13 the bridge is empty and we are back at 83.
      then:
        sliders: { toll: 6.5 }
        view: { k: end, beside: networkonly }
        claims: [{ trip: 87.5, at: { x3: 1 } }]
  - text: |
      At 13 nobody pays the toll, yet it is what keeps the trip at 83.
    sliders: { toll: 13 }
    view: { k: end, beside: networkonly }
    claims: [{ trip: 83, at: { x3: 0 } }]
  - text: |
      A planner can also work the other way round: set a **limit** on a road, and let the solver find the toll that holds the flow to it.
      That toll is the limit's multiplier.
    problem: grid-city
    runs: [{ method: auto }]
    controls: [problem.limit, links]
    claims: [{ status: converged }]
