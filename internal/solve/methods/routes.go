package methods

import (
	"errors"
	"math"
	"slices"

	"fejer/internal/problem"
	"fejer/internal/routing"
	"fejer/internal/solve/step"
)

var Routes = &step.Method{
	ID: "routes", Short: "Routes", Name: "Gradient projection on routes", Family: "For road networks", Roads: true,
	Source:  "Jayakrishnan, Tsai, Prashker and Rajadhyaksha's gradient projection, with Hestenes and Powell's multipliers for limits",
	Summary: "Finds each trip's cheapest route, and shifts travellers to it from the dearer ones.",
	Params:  []step.Param{step.Gamma(1)},
	Lines: []step.Line{
		{ID: "cost", TeX: `c_r = \textstyle\sum_{a \in r} \big(t_a(v_a) + p_a\big)`},
		{ID: "shift", TeX: `\text{move } \min\big(f_r,\ \gamma(c_r - c_s)/c'\big) \text{ to the cheapest, } s`},
		{ID: "price", TeX: `p_a \leftarrow \max\big(0,\ p_a + \rho_a(v_a - \text{limit}_a)\big)`},
		{ID: "search", TeX: `\text{add each trip's cheapest route}`},
	},
	Norm: euclidean,
	Refuses: func(p *problem.Problem) string {
		if !p.About.IsNetwork() {
			return "it needs a road network that is given by its links and trips"
		}
		return ""
	},
	Silent: func(*problem.Problem, step.Params) string {
		return "Its shifts lower Beckmann's objective; nothing is promised of the distance to a solution."
	},
	Start: func(s *step.State, p step.Params) step.Stepper {
		if !slices.Equal(s.W, s.P.Start) {
			s.Notes = append(s.Notes, "Routes always starts from empty roads.")
			copy(s.W, s.P.Start)
		}
		roads := s.P.About.Roads
		s.Promised = math.NaN()
		return &routesRun{State: s, roads: roads, traffic: routing.NewAssignment(s.Ctx, roads.Graph, p["gamma"])}
	},
}

type routesRun struct {
	*step.State
	roads   *problem.Roads
	traffic *routing.Assignment
	sweeps  int // in this step
}

func (m *routesRun) Step() error {
	err := m.traffic.Step()
	m.sweeps, m.InnerSteps = m.traffic.Sweeps-m.InnerSteps, m.traffic.Sweeps
	m.Evaluated = int(float64(m.N) * float64(m.traffic.Evaluations) / float64(len(m.roads.Links)))
	if overload, ok := errors.AsType[*routing.Overload](err); ok {
		return &step.Infeasible{Reason: overload.Error(), Certificate: m.roads.Certify(m.Ctx, overload.Weights)}
	} else if err != nil {
		return err
	}
	m.roads.Write(m.Ctx, m.Next, m.traffic)
	return nil
}

// Residual is the relative gap, unless a limit or a single trip lags behind it.
func (m *routesRun) Residual() problem.Residual {
	t := m.traffic
	// Flows are reported within their limits, which moves their gap by a few times the miss.
	optimality, feasibility := max(t.Gap, t.WorstGap*t.WorstGap), 10*t.Miss
	return problem.Residual{Total: optimality + feasibility, Optimality: optimality, Feasibility: feasibility}
}

func (m *routesRun) Describe(r *step.Record) {
	t, shifted := m.traffic, m.WithVariables(m.Next)
	text := "Sweep over the trips, shifting travellers from dearer routes to the cheapest one known."
	if m.K == 0 {
		text = "Send each origin's travellers by the routes that are cheapest when their turn comes."
	}
	r.Add(step.Move, "shift", m.W, shifted, text, step.Is(`\text{sweeps}`, float64(m.sweeps)), step.Is(`\text{routes in use}`, float64(t.Routes)))
	if slices.ContainsFunc(m.roads.Links, func(l problem.RoadLink) bool { return !math.IsInf(l.Limit, 1) }) {
		r.Add(step.Move, "price", shifted, shifted, "Between sweeps, a link's price rises while it is over its limit and falls while it is under.",
			step.Is(`\max p_a`, slices.Max(t.Prices)), step.Is(`\text{share off the limit}`, t.Miss))
	}
	r.Add(step.Move, "search", shifted, m.Next, "Search from every origin at the new costs. A cheaper route joins those of its trip.",
		step.Is(`\text{new routes}`, float64(t.Found)), step.Is(`\text{relative gap}`, t.Gap))
}
