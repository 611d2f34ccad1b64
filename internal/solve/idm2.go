package solve

import (
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

var idm2 = &Method{
	ID: "idm2", Short: "IDM-II", Name: "Improved decomposition method II", Family: familyPapers,
	Source:  idmSource,
	Summary: "IDM-I's step length, along the field at the predictor. The two differ only on the boundary.",
	Params:  idmParams(),
	Lines: idmLines(Line{
		ID:      "direction",
		TeX:     `d = Q(\tilde w) + (\beta A^{\!\top}\!A\Delta x, 0),\ \alpha = \Phi/\|M\Delta\|^2`,
		Printed: `d = Q(\tilde w) + (\beta A^{\!\top}\!A\Delta x, 0),\ \alpha = \Phi/\Delta^{\!\top}M\Delta`,
	}),
	Norm: euclidean, Promise: `\gamma(2-\gamma)\alpha\Phi`, Stop: `\|\Delta\|`,
	Misprint: "As printed, (20) divides by ΔᵀMΔ: the last line of (42) has ‖Δ‖²_M where the algebra gives ‖MΔ‖².",
	start:    func(s *state, p Params) stepper { return &idm2Run{newDecomposition(s, p), s.vector()} },
}

type idm2Run struct {
	decomposition
	d []float64
}

func (m *idm2Run) step() error {
	phi, err := m.predict()
	denominator := vec.Norm2(m.normal)
	if m.printed {
		denominator = m.weighted
	}
	if err != nil || !m.measure(m.state, phi, denominator) {
		return err
	}
	// d = Q(w̃) + (βAᵀAΔx, 0),  w⁺ = P_W(w − γαd)
	m.evalQ(m.d, m.pred)
	m.p.AT.MulVec(m.scratch, m.image)
	floats.AddScaled(m.d[:m.n], m.beta, m.scratch)
	m.endByProjection(m.gamma*m.alpha, m.d)
	return nil
}

func (m *idm2Run) describe(r *Record) {
	m.describePrediction(r)
	text := "The cut gives the length α, but the step follows d, which leans out of the set where the predictor is on its boundary."
	if m.printed {
		text = "As printed, α is divided by ΔᵀMΔ, so the step no longer fits the distance to the cut."
	}
	m.describeCorrection(m.state, r, m.normal, m.d, text, projectText)
}
