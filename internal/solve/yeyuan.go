package solve

import (
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

var yeYuan = &Method{
	ID: "ye-yuan", Short: "Ye–Yuan", Name: "Descent form of ADM", Family: familyMultipliers,
	Source:  "Ye and Yuan, “A descent method for structured monotone variational inequalities”, in its standard form",
	Summary: "Takes an ADM step as its prediction, then corrects y and λ by a cut.",
	Params:  []Param{penaltyParam(), gammaParam(1.2)},
	Lines: []Line{
		{ID: "x", TeX: `\tilde x \text{ solves VI}\big(L(\cdot, y)\big)`},
		{ID: "y", TeX: `\tilde y \text{ solves VI}\big(L(\tilde x, \cdot)\big)`},
		{ID: "multiplier", TeX: `\tilde\lambda = \lambda - \beta(A\tilde x + B\tilde y - b)`},
		{ID: "cut", TeX: `\varphi = \|\Delta\|_E^2 + \Delta\lambda^{\top}B\Delta y`},
		{ID: "direction", TeX: `\Delta = w - \tilde w,\ \alpha = \varphi/\|\Delta\|_E^2`},
		{ID: "correct", TeX: `(y, \lambda)^+ = (y, \lambda) - \gamma\alpha\Delta,\ x^+ = \tilde x`},
	},
	Norm: eNormTeX, Promise: `\gamma(2-\gamma)\alpha\varphi`, Stop: splitStopTeX,
	refuses: needsCoupling,
	start: func(s *state, p Params) stepper {
		x, y := halves(s.p)
		s.pred = s.vector()
		return &yeYuanRun{newAlternation(s, p["beta"], x, y), descent{gamma: p["gamma"], symbol: `\varphi`}}
	},
}

type yeYuanRun struct {
	alternation
	descent
}

func (m *yeYuanRun) step() error {
	if err := m.sweep(m.pred, m.g, m.subs, m.beta); err != nil {
		return err
	}
	// φ = ‖Δ‖²_E + ΔλᵀBΔy
	length := m.distanceTo(m.pred)
	phi := length + vec.Dot(m.delta[m.n:], m.image)
	m.x.a.MulVec(m.g, m.x.of(m.delta))
	m.stop = vec.Norm(m.g) + vec.Norm(m.image) + vec.Norm(m.delta[m.n:])
	if length <= m.beta*m.y.nullNoise(m.y.of(m.delta)) {
		length = 0
	}

	// (y, λ)⁺ = (y, λ) − γαΔ,  x⁺ = x̃
	if m.measure(m.state, phi, length) {
		floats.AddScaledTo(m.next, m.w, -m.gamma*m.alpha, m.delta)
		copy(m.x.of(m.next), m.x.of(m.pred))
	}
	return nil
}

func (m *yeYuanRun) describe(r *Record) {
	m.describeInTurn(r, kindPredict, m.pred, m.subs, "x", "y")
	m.describeCorrection(m.state, r, m.delta, m.delta, "In the E-norm the shortest way to the cut points at the predictor, and α is how far.",
		"The E-norm does not see the first block, which simply takes its predicted value.")
}
