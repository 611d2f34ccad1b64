package solve

import "fejer/internal/vec"

var odm = &Method{
	ID: "odm", Short: "ODM", Name: "Original decomposition method", Family: familyMultipliers,
	Source:  "Gabay and Mercier's method of multipliers, as Sui and Liu state it",
	Summary: "Solves for all the variables together, then moves the multipliers.",
	Params:  []Param{penaltyParam()},
	Lines: []Line{
		{ID: "solve", TeX: `x^+ \text{ solves VI}(L)`},
		{ID: "multiplier", TeX: multiplierTeX},
	},
	Norm: `\|\lambda - \lambda^*\|^2`, Promise: `\|\lambda - \lambda^+\|^2`, Stop: `\|w^+ - w\|`,
	refuses: needsCoupling,
	start: func(s *state, p Params) stepper {
		return &odmRun{newAlternation(s, p["beta"], spanOf(s.p, 0, len(s.p.Blocks)))}
	},
}

type odmRun struct{ alternation }

func (m *odmRun) step() error {
	// x⁺ solves VI(L),  λ⁺ = λ − β(Ax⁺ − b)
	err := m.sweep(m.next, m.g, m.subs, m.beta)
	m.promised, m.stop = m.beta*m.beta*vec.Norm2(m.g), vec.Distance(m.w, m.next)
	return err
}

func (m *odmRun) embed(dst, w []float64) []float64 { return append(dst, w[m.n:]...) }

func (m *odmRun) describe(r *Record) { m.describeInTurn(r, kindMove, m.next, m.subs, "solve") }
