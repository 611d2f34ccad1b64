package methods

import (
	"fejer/internal/solve/step"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

var IDM2 = &step.Method{
	ID: "idm2", Short: "IDM-II", Name: "Improved decomposition method II", Family: familyPapers,
	Source:  idmSource,
	Summary: "IDM-I's step length, along the field at the predictor. The two differ only on the boundary.",
	Params:  idmParams(),
	Lines: idmLines(step.Line{
		ID:      "direction",
		TeX:     `d = Q(\tilde w) + (\beta A^{\!\top}\!A\Delta x, 0),\ \alpha = \Phi/\|M\Delta\|^2`,
		Printed: `d = Q(\tilde w) + (\beta A^{\!\top}\!A\Delta x, 0),\ \alpha = \Phi/\Delta^{\!\top}M\Delta`,
	}),
	Norm: euclidean, Promise: `\gamma(2-\gamma)\alpha\Phi`, Stop: `\|\Delta\|`,
	Misprint: "As printed, (20) divides by ΔᵀMΔ: the last line of (42) has ‖Δ‖²_M where the algebra gives ‖MΔ‖².",
	Start:    func(s *step.State, p step.Params) step.Stepper { return &idm2Run{newDecomposition(s, p), s.Vector()} },
}

type idm2Run struct {
	decomposition
	d []float64
}

func (m *idm2Run) Step() error {
	phi, err := m.predict()
	denominator := vec.Norm2(m.normal)
	if m.Printed {
		denominator = m.weighted
	}
	if err != nil || !m.Measure(m.State, phi, denominator) {
		return err
	}
	// d = Q(w̃) + (βAᵀAΔx, 0),  w⁺ = P_W(w − γαd)
	m.EvalQ(m.d, m.Pred)
	m.P.AT.MulVec(m.Scratch, m.image)
	floats.AddScaled(m.d[:m.N], m.beta, m.Scratch)
	m.EndByProx(m.Gamma*m.Alpha, m.d)
	return nil
}

func (m *idm2Run) Describe(r *step.Record) {
	m.describePrediction(r)
	text := "The cut gives the length α, but the step follows d, which leans out of the set where the predictor is on its boundary."
	if m.Printed {
		text = "As printed, α is divided by ΔᵀMΔ, so the step no longer fits the distance to the cut."
	}
	last := step.ProjectText
	if m.P.HasTerm() {
		last = m.ProxText()
	}
	m.DescribeCorrection(m.State, r, m.normal, m.d, text, last)
}
