package methods

import (
	"fejer/internal/solve/step"
	"fejer/internal/vec"
)

var Extragradient = &step.Method{
	ID: "extragradient", Short: "Extragradient", Name: "Extragradient method", Family: familyWhole,
	Source:  "Korpelevich's extragradient method, with Khobotov's line search",
	Summary: "Looks one step ahead, then steps from where it stood with the field that it found there.",
	Params: []step.Param{
		step.Beta("first step length", func(sc *step.Scale, _ step.Params) float64 { return 0.7 * sc.Step() }),
		step.Shrink(),
		step.Fraction("delta", "δ", `\delta`, "line-search tolerance", 0.9),
	},
	Lines: []step.Line{
		{ID: "predict", TeX: `\tilde w = P_W\big(w - \beta Q(w)\big)`},
		{ID: "search", TeX: `\text{while } \beta\|Q(\tilde w) - Q(w)\| > \delta\|w - \tilde w\|:\ \beta \leftarrow \mu\beta`},
		{ID: "correct", TeX: `w^+ = P_W\big(w - \beta Q(\tilde w)\big)`},
	},
	Norm: euclidean, Promise: `(1-\delta^2)\|w - \tilde w\|^2`,
	Start: func(s *step.State, p step.Params) step.Stepper {
		m := &extragradientRun{State: s, beta: p["beta"], mu: p["mu"], delta: p["delta"]}
		s.Vectors(&s.Pred, &m.ahead)
		return m
	},
}

type extragradientRun struct {
	*step.State
	beta, mu, delta float64
	ahead           []float64 // Q(w̃)
	change, limit   float64
}

func (m *extragradientRun) Step() error {
	q := m.CurrentQ()
	if !vec.Finite(vec.Norm2(q)) {
		return step.ErrUndefined
	}
	for range step.MaxTrials {
		// w̃ = P_W(w − βQ(w))
		m.P.ProxStep(m.Pred, m.W, m.beta, q)
		m.EvalQ(m.ahead, m.Pred)
		moved := vec.Distance(m.W, m.Pred)
		m.change, m.limit = m.beta*vec.Distance(m.ahead, q), m.delta*moved
		if m.change <= m.limit && vec.Finite(m.change) {
			// w⁺ = P_W(w − βQ(w̃))
			m.EndByProx(m.beta, m.ahead)
			m.Promised = (1 - m.delta*m.delta) * moved * moved
			return nil
		}
		if m.Record != nil {
			m.Record.Reject("search", m.W, m.Pred, "The field changes too much over this trial, so β shrinks for good.", m.values()...)
		}
		if m.beta *= m.mu; m.beta == 0 || m.Interrupted() != nil {
			break
		}
	}
	return step.ErrLineSearch
}

func (m *extragradientRun) values() []step.Value {
	return []step.Value{step.Is(`\beta`, m.beta), step.Is(`\beta\|Q(\tilde w) - Q(w)\|`, m.change), step.Is(`\delta\|w - \tilde w\|`, m.limit)}
}

func (m *extragradientRun) Describe(r *step.Record) {
	r.Add(step.Predict, "predict", m.W, m.Pred, "Look ahead by one projection step.", m.values()...)
	free := m.Moved(m.beta, m.ahead)
	r.Add(step.Move, "correct", m.W, free, "Step from the current point, with the field found at the predictor.", step.Is(`\|Q(\tilde w)\|`, vec.Norm(m.ahead)))
	r.Add(step.Project, "correct", free, m.Next, m.ProxText(), step.Is(`\|\text{move}\|`, vec.Distance(free, m.Next)))
}
