package methods

import (
	"fejer/internal/solve/step"
	"fejer/internal/solve/subproblem"
	"fejer/internal/vec"
)

var ODM = &step.Method{
	ID: "odm", Short: "ODM", Name: "Original decomposition method", Family: familyMultipliers,
	Source:  "Gabay and Mercier's method of multipliers, as Sui and Liu state it",
	Summary: "Solves for all the variables together, then moves the multipliers.",
	Params:  []step.Param{step.Penalty()},
	Lines: []step.Line{
		{ID: "solve", TeX: `x^+ \text{ solves VI}(L)`},
		{ID: "multiplier", TeX: multiplierTeX},
	},
	Norm: `\|\lambda - \lambda^*\|^2`, Promise: `\|\lambda - \lambda^+\|^2`, Stop: `\|w^+ - w\|`,
	Refuses: needsCoupling,
	Start: func(s *step.State, p step.Params) step.Stepper {
		return &odmRun{newAlternation(s, p["beta"], subproblem.SpanOf(s.Ctx, s.P, 0, len(s.P.Blocks)))}
	},
}

type odmRun struct{ alternation }

func (m *odmRun) Step() error {
	// x⁺ solves VI(L),  λ⁺ = λ − β(Ax⁺ − b)
	err := subproblem.Sweep(m.State, m.Next, m.g, m.subs, m.beta)
	m.Promised, m.Stop = m.beta*m.beta*vec.Norm2(m.g), vec.Distance(m.W, m.Next)
	return err
}

func (m *odmRun) Embed(dst, w []float64) []float64 { return append(dst, w[m.N:]...) }

func (m *odmRun) Describe(r *step.Record) {
	subproblem.DescribeInTurn(m.State, r, step.Move, m.Next, m.subs, "solve")
}
