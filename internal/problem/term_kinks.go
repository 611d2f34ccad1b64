package problem

import (
	"cmp"
	"math"
	"slices"

	"fejer/internal/formula"
	"fejer/internal/vec"
)

// Kink is one summand of Kinks.
type Kink = formula.Kink

// Kinks is a term that is piecewise linear in each variable on its own. It goes only with a box.
type Kinks struct {
	List []Kink
	// Entry i has the kinks at[first[i]:first[i+1]], in rising order, and one more slope than that from slopes[first[i]+i] on.
	first      []int
	at, slopes []float64
}

// NewKinks adds up convex kinks on n variables.
func NewKinks(n int, list []Kink) *Kinks {
	g := &Kinks{List: slices.Clone(list), first: make([]int, n+1)}
	slices.SortStableFunc(g.List, func(a, b Kink) int { return cmp.Or(a.Entry-b.Entry, cmp.Compare(a.At, b.At)) })
	rest := g.List
	for i := range n {
		count, slope := 0, 0.0
		for ; count < len(rest) && rest[count].Entry == i; count++ {
			slope += rest[count].Left
		}
		g.slopes = append(g.slopes, slope)
		for _, k := range rest[:count] {
			if k.Right == k.Left {
				continue
			}
			if len(g.at) == g.first[i] || g.at[len(g.at)-1] != k.At {
				g.at, g.slopes = append(g.at, k.At), append(g.slopes, 0)
			}
			slope += k.Right - k.Left
			g.slopes[len(g.slopes)-1] = slope
		}
		g.first[i+1], rest = len(g.at), rest[count:]
	}
	return g
}

// Of returns the kinks of entry i, and the slopes before, between and after them.
func (g *Kinks) Of(i int) (at, slopes []float64) {
	lo, hi := g.first[i], g.first[i+1]
	return g.at[lo:hi], g.slopes[lo+i : hi+i+1]
}

// locate finds where prox(z − t·q) lies for entry i: on a kink, whose place it returns, or else where g has the slope returned.
func (g *Kinks) locate(i int, z, q, t float64) (kinkOrSlope float64, onKink bool) {
	at, slopes := g.Of(i)
	lo, hi := 0, len(at)
	for lo < hi {
		if middle := (lo + hi) / 2; z-at[middle] <= t*(q+slopes[middle+1]) {
			hi = middle
		} else {
			lo = middle + 1
		}
	}
	if lo < len(at) && z-at[lo] >= t*(q+slopes[lo]) {
		return at[lo], true
	}
	return slopes[lo], false
}

// Value implements Term.
func (g *Kinks) Value(x []float64) (value float64) {
	for _, k := range g.List {
		value += max(k.Left*(x[k.Entry]-k.At), k.Right*(x[k.Entry]-k.At))
	}
	return value
}

// Prox implements Term.
func (g *Kinks) Prox(dst, v []float64, t float64) {
	for i, vi := range v {
		if found, onKink := g.locate(i, vi, 0, t); onKink {
			dst[i] = found
		} else {
			dst[i] = vi - t*found
		}
	}
}

// Slope implements Term.
func (g *Kinks) Slope(d, v []float64, t float64) {
	for i, vi := range v {
		if _, onKink := g.locate(i, vi, 0, t); onKink {
			d[i] = 0
		}
	}
}

// Gap implements Term.
func (g *Kinks) Gap(z, q []float64, box *Box) (gap float64) {
	for i, zi := range z {
		found, onKink := g.locate(i, zi, q[i], 1)
		move := q[i] + found
		if onKink {
			move = zi - found
		}
		move = vec.Clamp(move, zi-box.Upper[i], zi-box.Lower[i])
		gap += move * move
	}
	return gap
}

// Scaled implements Term.
func (g *Kinks) Scaled(c float64, d []float64) Term {
	list := slices.Clone(g.List)
	for k, kink := range list {
		unit := d[kink.Entry]
		list[k] = Kink{Entry: kink.Entry, At: kink.At / unit, Left: c * unit * kink.Left, Right: c * unit * kink.Right}
	}
	return NewKinks(len(d), list)
}

func (g *Kinks) steepestAt(i int) float64 {
	_, slopes := g.Of(i)
	return max(math.Abs(slopes[0]), math.Abs(slopes[len(slopes)-1]))
}

// Steepest implements Term.
func (g *Kinks) Steepest() (length float64) {
	for i := range len(g.first) - 1 {
		length = math.Hypot(length, g.steepestAt(i))
	}
	return length
}
