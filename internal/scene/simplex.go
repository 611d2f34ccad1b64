package scene

import (
	"fejer/internal/problem"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// simplexInView is a simplex with some of its entries on the axes. The others share what those leave of its sum.
type simplexInView struct {
	seen
	sum    float64
	shares []float64 // by entry; 0 for those shown
}

func (v *view) simplices() (all []simplexInView) {
	for _, s := range v.seenParts(Layer{Coordinates: v.axes}) {
		set, ok := s.Set.(*problem.Simplex)
		if !ok {
			continue
		}
		shares := make([]float64, s.Size())
		for i := range shares {
			shares[i] = max(0, v.anchor[s.Lo+i]) + 1e-12*set.Sum
		}
		for _, i := range s.entries {
			shares[i] = 0
		}
		if total := floats.Sum(shares); total > 0 {
			floats.Scale(1/total, shares)
		}
		all = append(all, simplexInView{s, set.Sum, shares})
	}
	return all
}

// complete fills in the hidden entries of w.
func (s simplexInView) complete(w []float64) {
	own, rest := w[s.Lo:s.Hi], s.sum
	for _, i := range s.entries {
		rest -= own[i]
	}
	for i, share := range s.shares {
		if share > 0 {
			own[i] = share * rest
		}
	}
}

// reduce takes out of an operator's value what the sum cancels.
func (s simplexInView) reduce(value []float64) {
	own := value[s.Lo:s.Hi]
	level := vec.Dot(s.shares, own)
	if s.isWhole() {
		level = floats.Sum(own) / float64(len(own))
	}
	floats.AddConst(-level, own)
}
