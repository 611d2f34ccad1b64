package methods

import "fejer/internal/solve/step"

var PSALM = &step.Method{
	ID: "psalm", Short: "PSALM", Name: "Parallel splitting augmented Lagrangian method", Family: familyMultipliers,
	Source:  "He's parallel splitting method, as Sun and Liu state it",
	Summary: "PPDM without its proximal terms, and with τ = 1.",
	Params:  []step.Param{step.Penalty(), step.Gamma(1.2)},
	Lines: []step.Line{
		{ID: "predict", TeX: `\tilde x \text{ solves VI}\big(L(\cdot, y)\big),\ \tilde y \text{ solves VI}\big(L(x, \cdot)\big)`},
		{ID: "multiplier", TeX: `\tilde\lambda = \lambda - \beta g,\ g = A\tilde x + B\tilde y - b`},
		{ID: "cut", TeX: parallelCutTeX},
		{ID: "direction", TeX: parallelDirectionTeX},
		{ID: "correct", TeX: `w^+ = w - \gamma\alpha\Delta`},
	},
	Norm:    `\|w - w^*\|_G^2,\ G = \operatorname{diag}\big(\beta A^{\!\top}\!A,\ \beta B^{\!\top}\!B,\ \tfrac1\beta I\big)`,
	Promise: `\gamma(2-\gamma)\alpha\varphi`, Stop: splitStopTeX,
	Refuses: needsCoupling,
	Start: func(s *step.State, p step.Params) step.Stepper {
		return startParallel(s, p["beta"], p["gamma"], 1, 0, 0)
	},
}
