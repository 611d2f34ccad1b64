package solve

import (
	"math"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

var idm1 = &Method{
	ID: "idm1", Short: "IDM-I", Name: "Improved decomposition method I", Family: familyPapers,
	Source:  idmSource,
	Summary: "Solves for each block on its own, with the coupling linearized, then steps straight at the cut.",
	Params:  idmParams(),
	Lines:   idmLines(Line{ID: "direction", TeX: `d = M\Delta,\ \alpha = \Phi/\|M\Delta\|^2`}),
	Norm:    euclidean, Promise: `\gamma(2-\gamma)\alpha\Phi`, Stop: `\|\Delta\|`,
	start: func(s *state, p Params) stepper { return &idm1Run{newDecomposition(s, p)} },
}

const idmSource = "Sui and Liu, “Improved decomposition methods for solving a class of variational inequalities”"

// idmParams keeps r > β‖A‖²/4 whichever of the two is set. The step is Euclidean, so it does best with M = diag(rI, I/β)
// near a multiple of I.
func idmParams() []Param {
	const condition = "r > β‖A‖²/4"
	weight := func(sc *Scale) float64 { return max(0.7*sc.Coupling, math.Sqrt(sc.Slope*sc.Coupling)) }
	beta := betaParam("penalty on the coupling", func(sc *Scale, p Params) float64 {
		r, ok := p["r"]
		switch {
		case sc.Coupling == 0:
			return 1
		case ok:
			return min(1/r, 2*r/(sc.Coupling*sc.Coupling))
		}
		return 1 / weight(sc)
	})
	beta.Condition, beta.proved = condition, func(sc *Scale, p Params) Interval {
		return Interval{Hi: 4 * p["r"] / (sc.Coupling * sc.Coupling)}
	}
	r := positive("r", "r", "r", "proximal weight", func(sc *Scale, p Params) float64 {
		if sc.Coupling == 0 {
			return 1.5 * sc.Slope
		}
		return max(weight(sc), p["beta"]*sc.Coupling*sc.Coupling/2)
	})
	r.Condition, r.proved = condition, func(sc *Scale, p Params) Interval {
		return Interval{Lo: p["beta"] * sc.Coupling * sc.Coupling / 4, Hi: math.Inf(1)}
	}
	return []Param{beta, gammaParam(1.3), r}
}

func idmLines(direction Line) []Line {
	return []Line{
		{ID: "predict", TeX: `\tilde x \text{ solves VI}\big(F(\cdot) - A^{\!\top}(\lambda - \beta(Ax - b)) + r(\cdot - x)\big)`},
		{ID: "multiplier", TeX: `\tilde\lambda = \lambda - \beta(A\tilde x - b),\ \Delta = w - \tilde w`},
		{ID: "cut", TeX: `\Phi = \Delta^{\!\top}M\Delta + \Delta\lambda^{\top}A\Delta x,\ M = \operatorname{diag}(rI, \tfrac1\beta I)`},
		direction,
		{ID: "correct", TeX: `w^+ = P_W(w - \gamma\alpha d)`},
	}
}

// decomposition is the prediction and the cut that both improved decomposition methods share.
type decomposition struct {
	*state
	descent
	beta, r float64
	*team
	g, image []float64 // Ax̃ − b and AΔx
	normal   []float64 // MΔ
	weighted float64   // ΔᵀMΔ
}

func newDecomposition(s *state, p Params) decomposition {
	m := decomposition{state: s, descent: descent{gamma: p["gamma"], symbol: `\Phi`}, beta: p["beta"], r: p["r"]}
	m.g, m.image = make([]float64, s.m), make([]float64, s.m)
	s.vectors(&s.pred, &m.normal)
	m.team = newTeam(s, eachBlock(s.p), 0, func(int) float64 { return p["r"] })
	return m
}

// predict returns Φ.
func (m *decomposition) predict() (float64, error) {
	// x̃ solves VI(F(·) − Aᵀ(λ − β(Ax − b)) + r(· − x)),  λ̃ = λ − β(Ax̃ − b)
	if err := m.solveAtOnce(m.pred, m.g, m.beta); err != nil {
		return 0, err
	}
	m.multiplierStep(m.pred, m.g, m.beta)

	// Φ = ΔᵀMΔ + ΔλᵀAΔx
	floats.SubTo(m.normal, m.w, m.pred)
	dx, dl := m.normal[:m.n], m.normal[m.n:]
	m.p.A.MulVec(m.image, dx)
	primal, dual := vec.Norm2(dx), vec.Norm2(dl)
	m.stop, m.weighted = math.Sqrt(primal+dual), m.r*primal+dual/m.beta
	phi := m.weighted + vec.Dot(dl, m.image)
	floats.Scale(m.r, dx)
	floats.Scale(1/m.beta, dl)
	return phi, nil
}

func (m *decomposition) describePrediction(r *Record) {
	r.add(kindPredict, "predict", m.w, m.withVariables(m.pred), "Solve for every block on its own, all at once, held near where it stands.",
		Value{`\|\Delta x\|`, floats.Distance(m.w[:m.n], m.pred[:m.n], 2)})
	m.describeMultipliers(r, kindPredict, m.pred)
}

type idm1Run struct{ decomposition }

func (m *idm1Run) step() error {
	phi, err := m.predict()
	// w⁺ = P_W(w − γαMΔ),  α = Φ/‖MΔ‖²
	if err == nil && m.measure(m.state, phi, vec.Norm2(m.normal)) {
		m.endByProjection(m.gamma*m.alpha, m.normal)
	}
	return err
}

func (m *idm1Run) describe(r *Record) {
	m.describePrediction(r)
	m.describeCorrection(m.state, r, m.normal, m.normal, "The shortest way to the cut is along MΔ, and α is how far.", projectText)
}
