package solve

import "fejer/internal/vec"

var extragradient = &Method{
	ID: "extragradient", Short: "Extragradient", Name: "Extragradient method", Family: familyProjection,
	Source:  "Korpelevich's extragradient method, with Khobotov's line search",
	Summary: "Looks one step ahead, then steps from where it stood with the field that it found there.",
	Params: []Param{
		betaParam("first step length", func(sc *Scale, _ Params) float64 { return 0.7 * sc.Step() }),
		shrinkParam(),
		fraction("delta", "δ", `\delta`, "line-search tolerance", 0.9),
	},
	Lines: []Line{
		{ID: "predict", TeX: `\tilde w = P_W\big(w - \beta Q(w)\big)`},
		{ID: "search", TeX: `\text{while } \beta\|Q(\tilde w) - Q(w)\| > \delta\|w - \tilde w\|:\ \beta \leftarrow \mu\beta`},
		{ID: "correct", TeX: `w^+ = P_W\big(w - \beta Q(\tilde w)\big)`},
	},
	Norm: euclidean, Promise: `(1-\delta^2)\|w - \tilde w\|^2`,
	start: func(s *state, p Params) stepper {
		m := &extragradientRun{state: s, beta: p["beta"], mu: p["mu"], delta: p["delta"]}
		s.vectors(&s.pred, &m.ahead)
		return m
	},
}

type extragradientRun struct {
	*state
	beta, mu, delta float64
	ahead           []float64 // Q(w̃)
	change, limit   float64
}

func (m *extragradientRun) step() error {
	q := m.currentQ()
	if !vec.Finite(vec.Norm2(q)) {
		return errUndefined
	}
	for range maxTrials {
		// w̃ = P_W(w − βQ(w))
		m.p.ProjectStep(m.pred, m.w, m.beta, q)
		m.evalQ(m.ahead, m.pred)
		moved := vec.Distance(m.w, m.pred)
		m.change, m.limit = m.beta*vec.Distance(m.ahead, q), m.delta*moved
		if m.change <= m.limit && vec.Finite(m.change) {
			// w⁺ = P_W(w − βQ(w̃))
			m.endByProjection(m.beta, m.ahead)
			m.promised = (1 - m.delta*m.delta) * moved * moved
			return nil
		}
		if m.record != nil {
			m.record.reject("search", m.w, m.pred, "The field changes too much over this trial, so β shrinks for good.", m.values()...)
		}
		if m.beta *= m.mu; m.beta == 0 || m.interrupted() != nil {
			break
		}
	}
	return errLineSearch
}

func (m *extragradientRun) values() []Value {
	return []Value{{`\beta`, m.beta}, {`\beta\|Q(\tilde w) - Q(w)\|`, m.change}, {`\delta\|w - \tilde w\|`, m.limit}}
}

func (m *extragradientRun) describe(r *Record) {
	r.add(kindPredict, "predict", m.w, m.pred, "Look ahead by one projection step.", m.values()...)
	free := m.moved(m.beta, m.ahead)
	r.add(kindMove, "correct", m.w, free, "Step from the current point, with the field found at the predictor.", Value{`\|Q(\tilde w)\|`, vec.Norm(m.ahead)})
	r.add(kindProject, "correct", free, m.next, "Project back onto the set, if the step has left it.", Value{`\|\text{move}\|`, vec.Distance(free, m.next)})
}
