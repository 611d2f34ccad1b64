package hunt

import (
	"math"
	"math/rand/v2"
)

// A family is a kind of problem, with its share of the search.
type family int

const (
	anything family = iota
	rotations
	equations // blocks that are bound by nothing but a square coupling
	games
	agreements
	meetings // two sets and nothing else
	chances
)

var families = []family{anything, anything, rotations, equations, games, agreements, meetings, chances}

var sets = []string{"free", "orthant", "box", "ball", "simplex", "halfspace", "affine", "polygon", "l1ball"}

// edge is the place nearest to an end of a parameter's range: within a thousandth of it, or on it if it is closed.
const edge = 7

type sampler struct {
	*rand.Rand
	params int
	// linear is set for a method that uses L, which is only an estimate unless the operator is affine.
	linear bool
	// simple keeps to small whole numbers and plain sets.
	simple bool
	whole  bool
}

func (g *sampler) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *sampler) number() float64 {
	if g.whole {
		return float64(g.IntN(5) - 2)
	}
	return g.NormFloat64()
}

func (g *sampler) place() float64 {
	if g.oneIn(2) {
		return 1.5 * g.NormFloat64()
	}
	return float64(1-2*g.IntN(2)) * min(edge, 2+6*g.Float64())
}

func (g *sampler) block(f family, size int, plain bool) block {
	b := block{set: sets[g.IntN(len(sets))], size: 1 + math.Abs(g.number()), weight: 0.5 + math.Abs(g.number())}
	switch {
	case f == chances:
		b.set = "simplex"
	case plain || b.set == "polygon" && size != 2:
		b.set = "free"
	case g.simple || g.oneIn(3):
		b.set = sets[g.IntN(3)]
	}
	if f != chances && f != meetings && !plain && g.oneIn(3) {
		switch term := []string{"l1", "hinge", "l2"}[g.IntN(3)]; {
		case b.set == "free", term != "l2" && (b.set == "orthant" || b.set == "box"):
			b.term = term
		}
	}
	return b
}

func (g *sampler) sizes(f family, most int) (sizes []int) {
	count, least := 1+g.IntN(maxBlocks), 1
	switch f {
	case agreements, meetings:
		size := 1 + g.IntN(max(1, min(3, most/2)))
		return []int{size, size}
	case equations:
		return []int{1, 1, 1}[:max(min(most, 2+g.IntN(2)), 1)]
	case rotations:
		count, least = 1, 2
	case chances:
		least = 2
	}
	for range count {
		if size := min(most, least+g.IntN(4-least)); size >= least || sizes == nil {
			sizes, most = append(sizes, size), most-size
		}
	}
	return sizes
}

// specimen draws one of a family, with at most this many variables where the family allows.
func (g *sampler) specimen(f family, most int) *specimen {
	g.whole = g.simple || f == equations || g.oneIn(3)
	s := &specimen{game: f == games || f == chances, consensus: f == agreements || f == meetings, bare: f == meetings || f == equations}
	plain := f == equations || f != meetings && g.oneIn(3)
	// The symmetric part may be missing or faint, and the variables in unlike units.
	pull, rank := []float64{0, 1, 1, 1e-2, 1e-4}[g.IntN(5)], 1+g.IntN(maxRank)
	uneven, bent := !g.whole && g.oneIn(3), !g.linear && !g.simple && g.oneIn(5)
	if f == rotations && g.oneIn(2) || g.simple && pull < 1 {
		pull = 0
	}
	var units []float64
	for k, size := range g.sizes(f, most) {
		s.blocks = append(s.blocks, g.block(f, size, plain))
		for range size {
			unit := 1.0
			if uneven {
				unit = math.Pow(10, 3*g.Float64()-1.5)
			}
			v := variable{block: k, aim: g.number(), start: 2 * g.number(), center: g.number(), kink: g.number()}
			for r := range rank {
				v.root[r] = pull * unit * g.number()
			}
			for j, other := range units {
				v.skew[j] = unit * other * g.number()
			}
			for r := range maxRows {
				v.column[r] = unit * g.number()
			}
			if bent {
				v.bend = g.number()
			}
			if f == chances {
				v.aim, v.start = v.aim/2, 0.1+math.Abs(v.start)
			}
			s.variables, units = append(s.variables, v), append(units, unit)
		}
	}
	for range g.rows(f, len(s.variables)) {
		s.rows = append(s.rows, row{g.number(), g.number()})
	}
	for range g.params {
		s.places = append(s.places, g.place())
	}
	return s
}

func (g *sampler) rows(f family, variables int) int {
	switch f {
	case agreements, meetings:
		return variables / 2
	case equations:
		return variables
	case chances:
		return 0
	case rotations, games:
		return g.IntN(2)
	}
	return g.IntN(min(maxRows, variables) + 1)
}

// mutated returns a neighbour: a few numbers moved, by steps of any size.
func (g *sampler) mutated(s *specimen) *specimen {
	c, reach := s.clone(), math.Pow(10, -1.5*g.Float64())
	numbers := c.numbers()
	for range 1 + g.IntN(1+len(numbers)/2) {
		if len(c.places) > 0 && g.oneIn(4) {
			place := &c.places[g.IntN(len(c.places))]
			*place = max(-edge, min(edge, *place+3*reach*g.NormFloat64()))
			continue
		}
		number := numbers[g.IntN(len(numbers))]
		*number += reach * (0.3 + math.Abs(*number)) * g.NormFloat64()
		*number = max(-1e3, min(1e3, *number))
	}
	return c
}
