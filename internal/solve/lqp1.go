package solve

import (
	"slices"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

var lqp1 = &Method{
	ID: "lqp1", Short: "LQP-1", Name: "Descent LQP method 1", Family: familyPapers,
	Source:  lqpSource + ", Algorithm 2.1",
	Summary: "A logarithmic barrier keeps every iterate strictly inside. A cut then sets the step.",
	Params:  descentLQPParams(),
	Lines:   descentLQPLines(`d'' = d',\ \ell = n/(2\|d''\|_G^2)`),
	Norm:    lqpNormTeX, Promise: `(1-\rho)\,\ell n/2`, Stop: `\|\Delta\|_\infty`,
	refuses: needsLowerBoundsOnly,
	start:   func(s *state, p Params) stepper { return newDescentLQP(s, p) },
}

const lqpSource = "“New descent LQP alternating direction methods for solving a class of structured variational inequalities”"

func descentLQPParams() []Param {
	return explicitLQPParams(fraction("rho", "ρ", `\rho`, "share of the old point kept", 0.05).orZero())
}

func descentLQPLines(direction string) []Line {
	return lqpPredictionLines(
		Line{ID: "bar", TeX: `\bar w = \Big(\operatorname{root}\big(x, \kappa\alpha(F(\tilde x) - A^{\!\top}\tilde\lambda)\big),\ \lambda - \kappa\alpha\Delta\lambda\Big)`},
		Line{ID: "cut", TeX: `d' = w - \bar w,\ n = \|d'\|_G^2 + \kappa\alpha\varphi`},
		Line{ID: "direction", TeX: direction},
		Line{ID: "correct", TeX: `w^+ = \rho w + (1-\rho)P_W(w - \ell d'')`},
	)
}

type descentLQP struct {
	lqpPrediction
	rho             float64
	bar, normal     []float64 // w̄ and d′
	direction       []float64 // d″
	level, ell      float64   // n/2 and ℓ
	chooseDirection func()
}

func newDescentLQP(s *state, p Params) *descentLQP {
	m := &descentLQP{lqpPrediction: newLQPPrediction(s, p), rho: p["rho"]}
	s.vectors(&m.bar, &m.normal, &m.direction)
	m.chooseDirection = func() { copy(m.direction, m.normal) }
	return m
}

func (m *descentLQP) step() error {
	m.ell = 0
	if err := m.predict(m.bar, 1); err != nil || m.alpha == 0 {
		return err
	}
	// d′ = w − w̄,  n = ‖d′‖²_G + καφ
	floats.SubTo(m.normal, m.w, m.bar)
	m.level = (m.inner(m.normal, m.normal) + m.kappa*m.alpha*m.phi) / 2
	m.chooseDirection()
	length := m.inner(m.direction, m.direction)
	if length <= 100*vec.Epsilon*vec.Epsilon*m.inner(m.w, m.w) { // zero but for rounding, which ℓ would blow up
		m.takePredictor()
		return nil
	}
	// ℓ = n/(2‖d″‖²_G),  w⁺ = ρw + (1−ρ)P_W(w − ℓd″)
	m.ell = m.level / length
	m.p.ProjectStep(m.next, m.w, m.ell, m.direction)
	floats.Scale(1-m.rho, m.next)
	floats.AddScaled(m.next, m.rho, m.w)
	m.promised = (1 - m.rho) * m.ell * m.level
	return nil
}

func (m *descentLQP) describe(r *Record) {
	if m.describePrediction(r, m.bar); m.ell == 0 {
		return
	}
	r.Cut, r.Unit = &Cut{slices.Clone(m.normal), m.level}, floats.ScaleTo(m.vector(), m.ell, m.direction)
	r.add(kindCut, "cut", m.w, m.w, "The second point yields a cut: every solution lies beyond it, and the current point does not.", Value{`n/2`, m.level})
	text := "Go all the way to the cut, by the shortest way in the G-norm."
	if m.event {
		text = "This direction turns back on the last one, so it is deflected before it goes to the cut."
	}
	onCut, projected := m.moved(m.ell, m.direction), m.vector()
	m.p.Project(projected, onCut)
	r.add(kindDirection, "direction", m.w, onCut, text, Value{`\ell`, m.ell})
	r.add(kindProject, "correct", onCut, projected, "Project back onto the set, if the step has left it.", Value{`\|\text{move}\|`, floats.Distance(onCut, projected, 2)})
	r.add(kindMove, "correct", projected, m.next, "Keep a share ρ of the old point, so that the new one is strictly inside again.", Value{`\rho`, m.rho})
}
