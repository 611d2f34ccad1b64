package solve

import (
	"math"

	"fejer/internal/problem"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

var dadm = &Method{
	ID: "dadm", Short: "DADM", Name: "Descent alternating direction method", Family: familyPapers,
	Source:  "Liu, “A descent alternating direction method for monotone variational inequalities with separable structure”, Algorithm 3.1",
	Summary: "Needs only projections and values of F. A line search finds β, and a cut gives the step.",
	Params: []Param{
		betaParam("first step length", func(sc *Scale, p Params) float64 {
			if _, ok := p["delta"]; !ok {
				p = Params{"delta": dadmDelta}
			}
			return min(0.5/sc.Slope, 0.95*dadmCap(sc.p, p["delta"]))
		}),
		gammaParam(1.5),
		shrinkParam(),
		fraction("delta", "δ", `\delta`, "line-search tolerance", dadmDelta),
		fraction("delta0", "δ₀", `\delta_0`, "tolerance below which β grows", 0.2),
	},
	Lines: []Line{
		{ID: "cap", TeX: `\beta \leftarrow \min\Big(\beta,\ 0.99\min\big(\tfrac{1-\delta}{\max_i\|A_i\|^2}, \tfrac{1}{4\delta}\big)\Big)`, Printed: `\beta \text{ is not capped}`},
		{ID: "predict", TeX: `r = x - P_X\big(x - \beta(F(x) - A^{\!\top}(\lambda - g))\big),\ g = Ax - b`},
		{ID: "search", TeX: `\text{while } \beta\textstyle\sum_i\|D_i\| > \delta\|(r, \beta g)\|:\ \beta \leftarrow \mu\beta,\ D = F(x - r) - F(x)`},
		{ID: "cut", TeX: `\varphi = \|r\|^2 + \beta\big(\|g\|^2 + r^{\top}D - g^{\top}Ar\big)`},
		{ID: "direction", TeX: `d = \big(r + \beta D,\ \beta(g - Ar)\big),\ \alpha = \varphi/\|d\|^2`},
		{ID: "correct", TeX: `w^+ = P_W(w - \gamma\alpha d)`},
	},
	Norm: euclidean, Promise: `\gamma(2-\gamma)\alpha\varphi`, Stop: `\|(r, \beta g)\|`,
	Misprint: "As printed, Step 4 lets β grow past the bound that the proof needs.",
	start:    startDADM,
}

const dadmDelta = 0.5

// dadmGroups returns the paper's three blocks: any past the third join the third.
func dadmGroups(p *problem.Problem) []*span {
	return []*span{spanOf(p, 0, 1), spanOf(p, 1, 2), spanOf(p, 2, len(p.Blocks))}
}

// dadmCap is the largest β that the proof allows. For δ ≥ 1 it allows none, and only the second bound is kept.
func dadmCap(p *problem.Problem, delta float64) float64 {
	if p.M == 0 {
		return math.Inf(1)
	}
	bound := 1 / (4 * delta)
	for _, group := range dadmGroups(p) {
		if a := group.norm(); delta < 1 {
			bound = min(bound, (1-delta)/(a*a))
		}
	}
	return 0.99 * bound
}

type dadmRun struct {
	*state
	descent
	mu, delta, delta0 float64
	beta, limit       float64
	grow              bool
	groups            []*span

	f, pull, change []float64 // F(x), F(x) − Aᵀ(λ − g) and D
	g, ar           []float64
	e, d            []float64 // e = (r, βg)
	c               float64
}

func startDADM(s *state, p Params) stepper {
	m := &dadmRun{
		state: s, descent: descent{gamma: p["gamma"], symbol: `\varphi`},
		beta: p["beta"], mu: p["mu"], delta: p["delta"], delta0: p["delta0"],
		limit: dadmCap(s.p, p["delta"]), groups: dadmGroups(s.p),
		f: make([]float64, s.n), pull: make([]float64, s.n), change: make([]float64, s.n),
		g: make([]float64, s.m), ar: make([]float64, s.m),
	}
	if s.printed {
		m.limit = math.Inf(1)
	}
	s.vectors(&s.pred, &m.e, &m.d)
	return m
}

func (m *dadmRun) step() error {
	if m.grow {
		m.beta /= m.mu
	}
	m.beta = min(m.beta, m.limit, 1e100)
	if err := m.predict(); err != nil {
		return err
	}
	n, r := m.n, m.e[:m.n]
	m.grow = m.c <= m.delta0*m.stop

	// d = (r + βD, β(g − Ar)),  φ = ‖r‖² + β(‖g‖² + rᵀD − gᵀAr)
	m.p.A.MulVec(m.ar, r)
	floats.AddScaledTo(m.d[:n], r, m.beta, m.change)
	floats.Scale(m.beta, floats.SubTo(m.d[n:], m.g, m.ar))
	phi := vec.Norm2(r) + m.beta*(vec.Norm2(m.g)+vec.Dot(r, m.change)-vec.Dot(m.g, m.ar))

	// w⁺ = P_W(w − γαd),  α = φ/‖d‖²
	if m.measure(m.state, phi, vec.Norm2(m.d)) {
		m.endByProjection(m.gamma*m.alpha, m.d)
	}
	return nil
}

func (m *dadmRun) predict() error {
	n, x := m.n, m.w[:m.n]
	m.evalF(m.f, x)
	if !vec.AllFinite(m.f) {
		return errUndefined
	}
	m.p.Violation(m.g, x)
	m.p.AT.MulVec(m.pull, floats.SubTo(m.ar, m.w[n:], m.g))
	floats.SubTo(m.pull, m.f, m.pull)
	for range maxTrials {
		// r = x − P_X(x − β(F(x) − Aᵀ(λ − g))),  D = F(x − r) − F(x),  c = βΣ‖Dᵢ‖
		floats.AddScaledTo(m.pred[:n], x, -m.beta, m.pull)
		floats.AddScaledTo(m.pred[n:], m.w[n:], -m.beta, m.g)
		m.p.Project(m.pred, m.pred)
		floats.SubTo(m.e[:n], x, m.pred[:n])
		floats.ScaleTo(m.e[n:], m.beta, m.g)
		m.evalF(m.change, m.pred)
		floats.Sub(m.change, m.f)
		m.c, m.stop = 0, vec.Norm(m.e)
		for _, group := range m.groups {
			m.c += m.beta * vec.Norm(group.of(m.change))
		}
		if m.c <= m.delta*m.stop && vec.Finite(m.c) {
			return nil
		}
		if m.record != nil {
			m.record.reject("search", m.w, m.pred, "F changes too much over this trial, so β shrinks.", m.values()...)
		}
		if m.beta *= m.mu; m.beta == 0 || m.interrupted() != nil {
			break
		}
	}
	return errLineSearch
}

func (m *dadmRun) values() []Value {
	return []Value{{`\beta`, m.beta}, {`\beta\sum\|D_i\|`, m.c}, {`\delta\|(r, \beta g)\|`, m.delta * m.stop}}
}

func (m *dadmRun) describe(r *Record) {
	r.add(kindPredict, "predict", m.w, m.pred, "Predict every block at once, by one projection step that the line search accepts.", m.values()...)
	m.describeCorrection(m.state, r, m.d, m.d, "The shortest way to the cut is along d, and α is how far.", projectText)
}
