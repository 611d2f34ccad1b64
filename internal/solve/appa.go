package solve

import (
	"errors"
	"fmt"
	"math"

	"fejer/internal/problem"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

var appa = &Method{
	ID: "appa", Short: "APPA", Name: "Approximate proximal point algorithm", Family: familyPapers,
	Source:  "Sun and Tian, “A new approximate proximal point algorithm for general variational inequalities with separable operators”, Algorithm 3.1",
	Summary: "Solves one equation a step, as roughly as δ allows. The only method here for general VIs.",
	Params: []Param{
		betaParam("proximal step", func(sc *Scale, _ Params) float64 {
			if sc.Coupling == 0 {
				return 1 / sc.Slope
			}
			return max(1/sc.Slope, math.Sqrt(sc.Penalty()/sc.Slope), sc.Penalty()/2)
		}),
		{
			Name: "delta", Symbol: "δ", TeX: `\delta`, Meaning: "inexactness; 0 solves exactly", Condition: "δ ≥ 0",
			slider: Interval{Lo: 0, Hi: 2}, zeroOK: true, fallback: always(0),
			proved: func(*Scale, Params) Interval { return Interval{Hi: math.Inf(1), Closed: true} },
		},
	},
	Lines: []Line{
		{ID: "anchor", TeX: `R(w) = (\sigma, \lambda),\ \sigma = \beta\big(F(x) - A^{\!\top}\lambda\big)`},
		{ID: "equation", TeX: `E(z) = T(z) + \beta\big(F(z) - A^{\!\top}\lambda(z)\big) - \sigma - P_X\big(T(z) - \sigma\big)`},
		{ID: "solve", TeX: `\text{find } x^+ \text{ with } \|E(x^+)\| \le \tfrac{\delta}{k+1}\|R(w) - R(w^+)\|`},
		{ID: "multiplier", TeX: `\lambda^+ = \lambda(x^+) = \lambda - \beta\big(A\,T(x^+) - b\big)`},
	},
	Norm: `\|R(w) - R(w^*)\|^2`, Promise: `\|R(w) - R(w^+)\|^2`, Stop: `\|t - P_W(t - \beta Q(w))\|`,
	general: true,
	silent: func(_ *problem.Problem, p Params) string {
		if p["delta"] > 0 {
			return "With δ > 0 the theorem gives convergence, but no progress in any one step. Set δ = 0 for that."
		}
		return ""
	},
	caveat: func(p *problem.Problem) string {
		for _, b := range p.Blocks {
			if n := b.Size(); b.F.IsAffine() && (b.F.Matrix.Nonzeros() < n || n <= newtonLimit && mat.Cond(b.F.Matrix, 1) > 1e14) {
				return fmt.Sprintf("F is not one-to-one on block %s (Assumption D), so each step keeps its promise but convergence is not proved.", b.Name)
			}
		}
		return ""
	},
	start: startAPPA,
}

// appaRun solves E(z) = 0 as an inclusion with no set.
type appaRun struct {
	*state
	beta, delta float64
	all         *span
	inner       *innerSolver

	anchor, r     []float64 // R(wᵏ) and R(z, λ(z))
	t, v, nearest []float64 // T(z), T(z) − σ and its projection
	g             []float64
	weight, slant []float64 // the dense factors of ∇E in a general VI
	missed        float64   // ‖E(x⁺)‖
}

func startAPPA(s *state, p Params) stepper {
	m := &appaRun{state: s, beta: p["beta"], delta: p["delta"], all: spanOf(s.p, 0, len(s.p.Blocks)), g: make([]float64, s.m)}
	s.vectors(&m.anchor, &m.r)
	m.t, m.v, m.nearest = make([]float64, s.n), make([]float64, s.n), make([]float64, s.n)
	m.inner = newInnerSolver(s, m, s.n, false)
	if m.inner.newton != nil {
		m.weight, m.slant = make([]float64, s.n*s.n), make([]float64, s.n*s.n)
	}
	if m.delta > 0 {
		m.inner.enough = func(_, e []float64) bool {
			return vec.Norm(e) <= m.delta/float64(m.k+1)*vec.Distance(m.anchor, m.r)
		}
	}
	return m
}

// resolvent sets dst = R(x, λ) = (β(F(x) − Aᵀλ), λ), and returns the size of its terms.
func (m *appaRun) resolvent(dst, x, lambda []float64) float64 {
	m.p.F(dst, x)
	m.p.AT.MulVec(m.scratch, lambda)
	size := vec.Norm(dst[:m.n]) + vec.Norm(m.scratch)
	floats.Sub(dst[:m.n], m.scratch)
	floats.Scale(m.beta, dst[:m.n])
	copy(dst[m.n:], lambda)
	return m.beta * size
}

func (m *appaRun) step() error {
	n := m.n
	m.evaluated += n
	if m.resolvent(m.anchor, m.w[:n], m.w[n:]); !vec.AllFinite(m.anchor) {
		return errUndefined
	}
	if err := m.inner.solve(m.next[:n], m.w[:n]); errors.Is(err, errUnsolved) || errors.Is(err, errNoSolution) {
		return fmt.Errorf("the equation E(x) = 0 %w", err)
	} else if err != nil {
		return err
	}
	m.apply(m.inner.g, m.next[:n])
	copy(m.next[n:], m.r[n:])
	m.missed = vec.Norm(m.inner.g)
	if m.promised = math.Pow(vec.Distance(m.anchor, m.r), 2); m.delta > 0 {
		m.promised = math.NaN()
	}
	m.stop = math.Sqrt(m.p.Gap(m.t, m.r, m.scratch) + m.beta*m.beta*vec.Norm2(m.g))
	return nil
}

// apply is (13): E(z) = T(z) + β(F(z) − Aᵀλ(z)) − σ − P_X(T(z) − σ).
func (m *appaRun) apply(e, z []float64) float64 {
	n := m.n
	m.evaluated += n
	m.p.T(m.t, z)
	m.p.Violation(m.g, m.t)
	size := m.resolvent(m.r, z, floats.AddScaledTo(m.r[n:], m.w[n:], -m.beta, m.g))
	m.all.project(m.nearest, floats.SubTo(m.v, m.t, m.anchor[:n]))
	floats.Add(floats.SubTo(e, m.v, m.nearest), m.r[:n])
	return size + vec.Norm(m.v)
}

// jacobian is ∇E = β∇F + (I − P′ + β²AᵀA)∇T.
func (m *appaRun) jacobian(dst, z []float64) {
	n := m.n
	m.p.T(m.t, z)
	m.all.project(m.nearest, floats.SubTo(m.v, m.t, m.anchor[:n]))
	clear(m.weight)
	clear(m.slant)
	for i := range n {
		row := m.weight[i*n:][:n]
		row[i] = -1
		m.all.tangent(row, m.v, m.nearest)
		row[i]++
	}
	m.all.addGram(m.weight, m.beta*m.beta)
	for k := range m.p.Blocks {
		b := &m.p.Blocks[k]
		b.F.AddJacobian(dst[b.Lo*(n+1):], n, z[b.Lo:b.Hi])
		if b.T != nil {
			b.T.AddJacobian(m.slant[b.Lo*(n+1):], n, z[b.Lo:b.Hi])
		}
		for i := b.Lo; i < b.Hi && b.T == nil; i++ {
			m.slant[i*(n+1)] = 1
		}
	}
	floats.Scale(m.beta, dst)
	for at, slope := range m.slant {
		for i := 0; i < n && slope != 0; i++ {
			dst[i*n+at%n] += m.weight[i*n+at/n] * slope
		}
	}
}

func (m *appaRun) resolve(dst, v []float64, _ float64) { copy(dst, v) }
func (m *appaRun) slope(_, _, _ []float64, _ float64)  {}
func (m *appaRun) enter(z []float64)                   { m.all.interior(z) }

func (m *appaRun) embed(dst, w []float64) []float64 {
	image := m.vector()
	m.resolvent(image, w[:m.n], w[m.n:])
	return append(dst, image...)
}

func (m *appaRun) describe(r *Record) {
	text := "Solve the equation E = 0 for all the variables together."
	if m.delta > 0 {
		text = "Solve E = 0 only roughly: stop once the error is small beside the step."
	}
	r.add(kindMove, "solve", m.w, m.withVariables(m.next), text,
		Value{`\|E(x^+)\|`, m.missed}, Value{`\|R(w) - R(w^+)\|`, vec.Distance(m.anchor, m.r)})
	if m.m > 0 {
		r.add(kindMove, "multiplier", m.withVariables(m.next), m.next, "The multipliers move against what is left of the coupling's violation.",
			Value{`\|A\,T(x^+) - b\|`, vec.Norm(m.g)})
	}
}
