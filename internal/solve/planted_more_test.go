package solve_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fejer/internal/problem"
	"fejer/internal/solve"
	"fejer/internal/sparse"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// A plot is a part with a point in it, and a force there that its set and its term can balance.
type plot struct {
	problem.Block
	x, force []float64
}

func (g planter) flatSided(n int) problem.Set {
	switch kind := g.IntN(4); {
	case kind == 0:
		return problem.NewHalfSpace(g.vector(n), g.NormFloat64())
	case kind == 1 && n > 1:
		flat, _ := problem.NewFlat([][]float64{g.vector(n), g.vector(n)}[:n-1], g.vector(n-1))
		return flat
	case n == 2:
		corners := make([][2]float64, 3+g.IntN(4))
		for i := range corners {
			angle := 2 * math.Pi * (float64(i) + 0.7*g.Float64()) / float64(len(corners))
			corners[i] = [2]float64{1.5*math.Cos(angle) + 0.2, 0.6 * math.Sin(angle)}
		}
		polygon, _ := problem.NewPolygon(corners)
		return polygon
	}
	return &problem.Diamond{Center: g.vector(n), Radius: 1 + g.Float64()}
}

// kinked plants a term by its subgradients, and so does not lean on its proximal map.
func (g planter) kinked(n int) plot {
	p := plot{problem.Block{Hi: n, Set: problem.Free(n)}, g.vector(n), make([]float64, n)}
	if g.IntN(4) == 0 {
		term := &problem.Distance{Weight: 0.2 + g.Float64(), Center: g.vector(n)}
		floats.SubTo(p.force, p.x, term.Center)
		if floats.Scale(term.Weight/vec.Norm(p.force), p.force); g.IntN(2) == 0 {
			copy(p.x, term.Center)
			floats.Scale(g.Float64(), p.force)
		}
		p.Term = term
		return p
	}
	if g.IntN(2) == 0 {
		box := problem.UniformBox(n, -1, 1)
		outside := slices.Clone(p.x)
		box.Project(p.x, outside)
		p.Set, p.force = box, floats.SubTo(outside, outside, p.x)
	}
	var kinks []problem.Kink
	for range 1 + g.IntN(2*n) {
		k := problem.Kink{Entry: g.IntN(n), At: g.NormFloat64(), Right: 0.2 + g.Float64()}
		k.Left = -k.Right * float64(g.IntN(2))
		switch {
		case g.IntN(2) == 0:
			k.At = p.x[k.Entry]
			p.force[k.Entry] += k.Left + (k.Right-k.Left)*(0.1+0.8*g.Float64())
		case p.x[k.Entry] > k.At:
			p.force[k.Entry] += k.Right
		default:
			p.force[k.Entry] += k.Left
		}
		kinks = append(kinks, k)
	}
	p.Term = problem.NewKinks(n, kinks)
	return p
}

func (g planter) inSet(set problem.Set, n int) plot {
	outside, x := g.vector(n), make([]float64, n)
	set.Project(x, outside)
	return plot{problem.Block{Hi: n, Set: set}, x, floats.SubTo(outside, outside, x)}
}

func (g planter) plot(n int, terms bool) plot {
	switch kind := g.IntN(5); {
	case kind < 2 && terms:
		return g.kinked(n)
	case kind < 4:
		return g.inSet(g.flatSided(n), n)
	}
	set, x, normal := g.set(n)
	return plot{problem.Block{Hi: n, Set: set}, x, normal}
}

// joined makes a game of several plots.
func joined(plots []plot) (game plot) {
	if len(plots) == 1 {
		return plots[0]
	}
	product := &problem.Product{}
	for i, p := range plots {
		p.Name, p.Lo, p.Hi = string(rune('p'+i)), len(game.x), len(game.x)+len(p.x)
		product.Players, game.x, game.force = append(product.Players, p.Block), append(game.x, p.x...), append(game.force, p.force...)
	}
	game.Block = problem.Block{Hi: len(game.x), Set: product}
	return game
}

// plantMore builds, in turn, problems with terms, games and flat-sided sets; two blocks that must agree; two bare sets
// that meet; and games on simplices.
func plantMore(seed uint64, ridge float64) (p *problem.Problem, solution []float64) {
	g := planter{Rand: rand.New(rand.NewPCG(seed, 17))}
	shape, size, m := seed%5, 1+g.IntN(3), g.IntN(3)
	var plots []plot
	switch shape {
	case 2, 3:
		plots, m = []plot{g.plot(size, shape == 2), g.plot(size, shape == 2)}, size
	case 4:
		players := make([]plot, 1+g.IntN(3))
		for i := range players {
			players[i] = g.inSet(&problem.Simplex{Sum: 1 + 2*g.Float64()}, 2+g.IntN(2))
		}
		plots, m = []plot{joined(players)}, 0
	default:
		for range 1 + g.IntN(2) {
			players := make([]plot, 1+g.IntN(2))
			for i := range players {
				players[i] = g.plot(1+g.IntN(3), shape == 0)
			}
			plots = append(plots, joined(players))
		}
	}
	lambda, b := g.vector(m), make([]float64, m)
	var blocks []problem.Block
	var entries []sparse.Entry
	for k, plot := range plots {
		n, lo, sign := len(plot.x), len(solution), float64(1-2*g.IntN(2))
		value := floats.ScaleTo(plot.force, -1, plot.force)
		for i := range m {
			row := g.vector(n)
			if shape >= 2 {
				clear(row)
				row[i] = sign
			}
			floats.AddScaled(value, lambda[i], row)
			b[i] += vec.Dot(row, plot.x)
			for j, a := range row {
				entries = append(entries, sparse.Entry{Row: i, Col: lo + j, Value: a})
			}
		}
		plot.Name, plot.Lo, plot.Hi, plot.F = string(rune('a'+k)), lo, lo+n, problem.Affine(nil, make([]float64, n))
		if shape != 3 || ridge > 0 {
			plot.F = must(problem.FromFormulas(context.Background(), g.operator(plot.x, value, ridge), math.MaxInt32))
		} else if k == 1 {
			clear(lambda)
		}
		blocks, solution = append(blocks, plot.Block), append(solution, plot.x...)
	}
	p = problem.New(blocks, entries, b)
	floats.ScaleTo(p.Start, 3, g.vector(p.N+m))
	return p, slices.Concat(solution, lambda)
}

func TestTheAutomaticChoiceFindsKinksAndCornersInAnyUnits(t *testing.T) {
	for seed := range uint64(3 * *plantedCount) {
		random := rand.New(rand.NewPCG(seed, 11))
		power := func() float64 { return math.Pow10(random.IntN(13) - 6) }
		first, solution := plantMore(seed, 0.5)
		c, blocks, unit, rows := power(), slices.Clone(first.Blocks), make([]float64, first.N), make([]float64, first.M)
		for _, part := range first.Parts {
			copy(unit[part.Lo:], slices.Repeat([]float64{power()}, part.Size()))
		}
		for i := range rows {
			rows[i] = power()
		}
		for k, b := range blocks {
			blocks[k] = b.Scaled(c, unit[b.Lo:b.Hi])
		}
		p := problem.Coupled(blocks, first.A.Scaled(rows, unit), floats.MulTo(make([]float64, first.M), rows, first.B))
		if result := solveWith(t, p, "", nil); result.Status != solve.Converged || !(offInFirstUnits(result, unit, solution[:p.N]) <= 1e-3) {
			t.Errorf("seed %d: %s It is %g off.", seed, result.Message, offInFirstUnits(result, unit, solution[:p.N]))
		}
		for _, id := range []string{"ppdm", "tseng"} {
			result := must(must(solve.Prepare(t.Context(), p, solve.Options{Method: id, Tolerance: 1e-6, MaxSteps: 100})).Run(t.Context(), nil))
			if result.Status == solve.Infeasible || result.Status == solve.Converged && !(offInFirstUnits(result, unit, solution[:p.N]) <= 1e-2) {
				t.Errorf("seed %d, %s: %s It is %g off.", seed, id, result.Message, offInFirstUnits(result, unit, solution[:p.N]))
			}
		}
	}
}
