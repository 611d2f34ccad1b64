package solve

import (
	"fmt"
	"math"

	"fejer/internal/problem"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

var adm = &Method{
	ID: "adm", Short: "ADM", Name: "Alternating direction method of multipliers", Family: familyMultipliers,
	Source:  "Gabay and Mercier; Glowinski and Marrocco",
	Summary: "Solves for the blocks in turn, then moves the multipliers. With three blocks it can diverge.",
	Params:  []Param{penaltyParam()},
	Lines: []Line{
		{ID: "solve", TeX: `\text{for each block: } x_i^+ \text{ solves VI}\big(L(x_{<i}^+, \cdot, x_{>i})\big)`},
		{ID: "multiplier", TeX: multiplierTeX},
	},
	Norm: eNormTeX, Promise: `\|w - w^+\|_E^2`,
	refuses: needsCoupling,
	silent: func(p *problem.Problem, _ Params) string {
		if len(p.Blocks) <= 2 {
			return ""
		}
		counted := ""
		if p.Blocks[len(p.Blocks)-1].Name == problem.SlackName {
			counted = ", counting the slack"
		}
		return fmt.Sprintf("ADM's theorem is for two blocks, and this problem has %d%s.", len(p.Blocks), counted)
	},
	start: func(s *state, p Params) stepper { return &admRun{newAlternation(s, p["beta"], eachBlock(s.p)...)} },
}

const (
	multiplierTeX = `\lambda^+ = \lambda - \beta(Ax^+ - b)`
	eNormTeX      = `\|w - w^*\|_E^2 = \beta\|B(y - y^*)\|^2 + \tfrac1\beta\|\lambda - \lambda^*\|^2`
)

// alternation is what the methods that solve in turn share, with their norm ‖(y, λ)‖²_E = β‖By‖² + ‖λ‖²/β.
type alternation struct {
	*state
	beta     float64
	subs     []*subproblem
	x, y     *span
	g, image []float64
	delta    []float64
}

func newAlternation(s *state, beta float64, spans ...*span) alternation {
	a := alternation{state: s, beta: beta, g: make([]float64, s.m), image: make([]float64, s.m), delta: s.vector()}
	a.x, a.y = halves(s.p)
	for _, sp := range spans {
		a.subs = append(a.subs, newSubproblem(s, sp, beta, 0))
	}
	return a
}

// distanceTo returns ‖w − out‖²_E, and leaves Δ = w − out in delta and BΔy in image.
func (a *alternation) distanceTo(out []float64) float64 {
	floats.SubTo(a.delta, a.w, out)
	a.y.a.MulVec(a.image, a.y.of(a.delta))
	return a.beta*vec.Norm2(a.image) + vec.Norm2(a.delta[a.n:])/a.beta
}

func (a *alternation) embed(dst, w []float64) []float64 {
	return appendWeighted(a.y.appendImage(dst, a.beta, w), 1/a.beta, w[a.n:])
}

type admRun struct{ alternation }

func (m *admRun) step() error {
	if err := m.sweep(m.next, m.g, m.subs, m.beta); err != nil {
		return err
	}
	// The theorem needs a y that came from a step, so it starts with the second.
	if m.promised = m.distanceTo(m.next); m.k == 0 || len(m.subs) > 2 {
		m.promised = math.NaN()
	}
	return nil
}

func (m *admRun) describe(r *Record) { m.describeInTurn(r, kindMove, m.next, m.subs, "solve") }
