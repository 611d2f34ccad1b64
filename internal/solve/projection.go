package solve

import (
	"math"

	"fejer/internal/problem"
	"fejer/internal/vec"
)

var projection = &Method{
	ID: "projection", Short: "Projection", Name: "Projection method", Family: familyProjection,
	Source:  "Goldstein, Levitin and Polyak's gradient projection, applied to Q",
	Summary: "Steps along the field and projects back. It spirals outward where the field only turns.",
	Params:  []Param{betaParam("step length", func(sc *Scale, _ Params) float64 { return 0.25 * sc.Step() })},
	Lines:   []Line{{ID: "step", TeX: `w^+ = P_W\big(w - \beta Q(w)\big)`}},
	Norm:    euclidean,
	silent: func(*problem.Problem, Params) string {
		return "Monotonicity is not enough for plain projection: it needs a strongly monotone Q and a short step."
	},
	start: func(s *state, p Params) stepper { return &projectionRun{state: s, beta: p["beta"]} },
}

const euclidean = `\|w - w^*\|^2`

type projectionRun struct {
	*state
	beta float64
	q    []float64
}

func (m *projectionRun) step() error {
	// w⁺ = P_W(w − βQ(w))
	m.q = m.currentQ()
	if !vec.Finite(vec.Norm2(m.q)) {
		return errUndefined
	}
	m.endByProjection(m.beta, m.q)
	m.promised = math.NaN()
	return nil
}

func (m *projectionRun) describe(r *Record) {
	free := m.moved(m.beta, m.q)
	r.add(kindMove, "step", m.w, free, "Follow the field at the current point for a time β.", Value{`\beta`, m.beta}, Value{`\|Q(w)\|`, vec.Norm(m.q)})
	r.add(kindProject, "step", free, m.next, "Project back onto the set, if the step has left it.", Value{`\|\text{move}\|`, vec.Distance(free, m.next)})
}
