package methods

import (
	"math"

	"fejer/internal/problem"
	"fejer/internal/solve/step"
	"fejer/internal/vec"
)

var Projection = &step.Method{
	ID: "projection", Short: "Projection", Name: "Projection method", Family: familyWhole,
	Source:  "Goldstein, Levitin and Polyak's gradient projection, applied to Q",
	Summary: "Steps along the field and projects back. It spirals outward where the field only turns.",
	Params:  []step.Param{step.Beta("step length", func(sc *step.Scale, _ step.Params) float64 { return 0.25 * sc.Step() })},
	Lines:   []step.Line{{ID: "step", TeX: `w^+ = P_W\big(w - \beta Q(w)\big)`}},
	Norm:    euclidean,
	Silent: func(*problem.Problem, step.Params) string {
		return "Monotonicity is not enough for plain projection: it needs a strongly monotone Q and a short step."
	},
	Start: func(s *step.State, p step.Params) step.Stepper { return &projectionRun{State: s, beta: p["beta"]} },
}

type projectionRun struct {
	*step.State
	beta float64
	q    []float64
}

func (m *projectionRun) Step() error {
	// w⁺ = P_W(w − βQ(w))
	m.q = m.CurrentQ()
	if !vec.Finite(vec.Norm2(m.q)) {
		return step.ErrUndefined
	}
	m.EndByProx(m.beta, m.q)
	m.Promised = math.NaN()
	return nil
}

func (m *projectionRun) Describe(r *step.Record) {
	free := m.Moved(m.beta, m.q)
	r.Add(step.Move, "step", m.W, free, "Follow the field at the current point for a time β.", step.Is(`\beta`, m.beta), step.Is(`\|Q(w)\|`, vec.Norm(m.q)))
	r.Add(step.Project, "step", free, m.Next, m.ProxText(), step.Is(`\|\text{move}\|`, vec.Distance(free, m.Next)))
}
