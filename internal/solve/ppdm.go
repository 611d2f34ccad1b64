package solve

import (
	"math"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

var ppdm = &Method{
	ID: "ppdm", Short: "PPDM", Name: "Proximal parallel descent method", Family: familyPapers,
	Source:  "Sun and Liu, “Proximal parallel alternating direction method for monotone structured variational inequalities”",
	Summary: "Solves for both blocks at the same time, then corrects the prediction by a cut.",
	Params: []Param{
		penaltyParam(),
		gammaParam(1.2),
		{
			Name: "tau", Symbol: "τ", TeX: `\tau`, Meaning: "multiplier step", Condition: "1/√2 < τ < √2",
			slider: Interval{Lo: 0.1, Hi: 3}, fallback: always(1), proved: within(1/math.Sqrt2, math.Sqrt2),
		},
		firstWeightParam(func(sc *Scale, _ Params) float64 { return 0.5 * sc.Slope }).orZero(),
		otherWeightParam().orZero(),
	},
	Lines: []Line{
		{ID: "predict", TeX: `\begin{aligned}\tilde x &\text{ solves VI}\big(L(\cdot, y) + r(\cdot - x)\big)\\ \tilde y &\text{ solves VI}\big(L(x, \cdot) + s(\cdot - y)\big)\end{aligned}`},
		{ID: "multiplier", TeX: `\tilde\lambda = \lambda - \tau\beta g,\ g = A\tilde x + B\tilde y - b`},
		{ID: "cut", TeX: parallelCutTeX},
		{ID: "direction", TeX: parallelDirectionTeX},
		{ID: "correct", TeX: `w^+ = w - \gamma\alpha\Delta`, Printed: `w^+ = w - \gamma\alpha\,G^{-1}\Delta`},
	},
	Norm:    `\|w - w^*\|_G^2,\ G = \operatorname{diag}\big(\beta A^{\!\top}\!A + rI,\ \beta B^{\!\top}\!B + sI,\ \tfrac{1}{\tau\beta}I\big)`,
	Promise: `\gamma(2-\gamma)\alpha\varphi`, Stop: splitStopTeX,
	Misprint: "As printed, (11) steps along G⁻¹Δ, while the proof, from (26) on, steps along Δ.",
	start: func(s *state, p Params) stepper {
		return startParallel(s, p["beta"], p["gamma"], p["tau"], p["r"], p["s"])
	},
}

const (
	parallelCutTeX       = `\varphi = \tfrac12\|(\Delta x, \Delta y)\|_G^2 + \tfrac\beta2\|g + A\Delta x\|^2 + \tfrac\beta2\|g + B\Delta y\|^2`
	parallelDirectionTeX = `\Delta = w - \tilde w,\ \alpha = \varphi/\|\Delta\|_G^2`
	splitStopTeX         = `\|A\Delta x\| + \|B\Delta y\| + \|\Delta\lambda\|`
)

type ppdmRun struct {
	*state
	descent
	beta, tau float64
	*team
	inverses []*subproblem // as printed, these apply G⁻¹
	g, image []float64
	delta, d []float64
}

func startParallel(s *state, beta, gamma, tau float64, weights ...float64) stepper {
	m := &ppdmRun{state: s, descent: descent{gamma: gamma, symbol: `\varphi`}, beta: beta, tau: tau}
	m.g, m.image = make([]float64, s.m), make([]float64, s.m)
	s.vectors(&s.pred, &m.delta)
	m.d = m.delta
	x, y := halves(s.p)
	m.team = newTeam(s, []*span{x, y}, beta, func(i int) float64 { return weights[i] })
	for i, half := range []*span{x, y} {
		if s.printed && half.lo < half.hi {
			m.d, m.inverses = s.vector(), append(m.inverses, newLinearSystem(s, half, beta, weights[i]))
		}
	}
	return m
}

func (m *ppdmRun) step() error {
	// x̃ and ỹ, each from the old other;  λ̃ = λ − τβ(Ax̃ + Bỹ − b)
	if err := m.solveAtOnce(m.pred, m.g, m.beta); err != nil {
		return err
	}
	m.multiplierStep(m.pred, m.g, m.tau*m.beta)
	floats.SubTo(m.delta, m.w, m.pred)

	// φ = ½‖(Δx, Δy)‖²_N + ½β‖g + AΔx‖² + ½β‖g + BΔy‖²
	// g is read back from Δλ. Where λ's rounding swallows g, φ and ‖Δ‖ would else disagree and α could be huge.
	floats.ScaleTo(m.g, 1/(m.tau*m.beta), m.delta[m.n:])
	dual := vec.Norm2(m.delta[m.n:])
	primal, crossed, noise := 0.0, 0.0, 0.0
	m.stop = math.Sqrt(dual)
	for _, sub := range m.subs {
		part := sub.of(m.delta)
		sub.a.MulVec(m.image, part)
		primal += m.beta*vec.Norm2(m.image) + sub.r*vec.Norm2(part)
		noise += m.beta * sub.nullNoise(part)
		m.stop += vec.Norm(m.image)
		floats.Add(m.image, m.g)
		crossed += m.beta * vec.Norm2(m.image)
	}
	if m.m == 0 {
		m.stop = vec.Norm(m.delta)
	}
	length := primal + dual/(m.tau*m.beta)
	if length <= noise && m.subs[0].r*m.subs[1].r == 0 {
		length = 0
	}

	// w⁺ = w − γαΔ,  α = φ/‖Δ‖²_G
	if !m.measure(m.state, (primal+crossed)/2, length) {
		return nil
	}
	if m.printed {
		floats.ScaleTo(m.d[m.n:], m.tau*m.beta, m.delta[m.n:])
		for _, inverse := range m.inverses {
			if err := inverse.solveLinear(inverse.of(m.d), inverse.of(m.delta)); err != nil {
				return err
			}
		}
	}
	floats.AddScaledTo(m.next, m.w, -m.gamma*m.alpha, m.d)
	return nil
}

func (m *ppdmRun) embed(dst, w []float64) []float64 {
	for _, sub := range m.subs {
		dst = appendWeighted(sub.appendImage(dst, m.beta, w), sub.r, sub.of(w))
	}
	return appendWeighted(dst, 1/(m.tau*m.beta), w[m.n:])
}

func (m *ppdmRun) describe(r *Record) {
	text := "Solve for " + m.subs[0].name() + ", held near where it stands."
	if y := m.subs[1]; y.lo < y.hi {
		text = "Solve for " + m.subs[0].name() + " and for " + y.name() + " at the same time, each with the other's old value."
	}
	r.add(kindPredict, "predict", m.w, m.withVariables(m.pred), text, Value{`\|(\Delta x, \Delta y)\|`, vec.Distance(m.w[:m.n], m.pred[:m.n])})
	m.describeMultipliers(r, kindPredict, m.pred)
	direction := "In the G-norm the shortest way to the cut points at the predictor, and α is how far."
	if m.printed {
		direction = "As printed, the step keeps the length α but turns to G⁻¹Δ, so it no longer ends on the cut."
	}
	m.describeCorrection(m.state, r, m.delta, m.d, direction, "")
}
