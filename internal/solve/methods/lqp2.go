package methods

import (
	"fejer/internal/solve/step"

	"gonum.org/v1/gonum/floats"
)

var LQP2 = &step.Method{
	ID: "lqp2", Short: "LQP-2", Name: "Descent LQP method 2", Family: familyPapers,
	Source:  lqpSource + ", Algorithm 2.2",
	Summary: "LQP-1, except that a direction which turns back on the last is deflected. That is rare.",
	Params:  descentLQPParams(),
	Lines:   descentLQPLines(`d'' = d' + \max\Big(0, -\tfrac{d'^{\top}Gd''_{\text{old}}}{\|d''_{\text{old}}\|_G^2}\Big)d''_{\text{old}},\ \ell = \tfrac{n}{2\|d''\|_G^2}`),
	Norm:    lqpNormTeX, Promise: `(1-\rho)\,\ell n/2`, Stop: `\|\Delta\|_\infty`,
	Event:   "deflected",
	Refuses: needsLowerBoundsOnly, NoTerm: true,
	Start: func(s *step.State, p step.Params) step.Stepper {
		m := newDescentLQP(s, p)
		m.chooseDirection = m.deflect
		return m
	},
}

// deflect sets d″ = d′ + max(0, −d′ᵀGd″/‖d″‖²_G)·d″. The old d″ is forgotten when R doubles, as the norm has changed.
func (m *descentLQP) deflect() {
	overlap := m.inner(m.normal, m.direction)
	// Once d′ is rounding noise it can cancel d″ outright, and the step along what is left would be huge.
	noise := m.inner(m.normal, m.normal) < 1e-24*m.inner(m.W, m.W)
	if m.Event = overlap < 0 && !m.doubled && !noise; !m.Event {
		copy(m.direction, m.normal)
		return
	}
	floats.Scale(-overlap/m.inner(m.direction, m.direction), m.direction)
	floats.Add(m.direction, m.normal)
}
