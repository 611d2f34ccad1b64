package problemfile

import (
	"slices"

	"fejer/internal/document"
	"fejer/internal/problem"
)

// term reads a block's term, which is nil if it has none. The block's set must suit it.
func (s *Scope) term(v *document.Value, n int, set Varying[problem.Set]) Varying[problem.Term] {
	if !v.Exists() {
		return func(*Setting) problem.Term { return nil }
	}
	kind, place := v, PlaceOf(v)
	weight, center := func(*Setting) []float64 { return slices.Repeat([]float64{1}, n) }, func(*Setting) []float64 { return make([]float64, n) }
	if v.IsMap() {
		kind = v.Only("type", "weight", "center").Get("type").Required()
		weight, center = s.Vector(v.Get("weight"), n, 1), s.Vector(v.Get("center"), n, 0)
	}
	name := kind.Word()
	if kinds := []string{"l1", "hinge", "l2"}; !slices.Contains(kinds, name) {
		kind.Fail("unknown term %.60q%s", kind.Text(), document.Suggest(name, kinds))
	}
	return func(at *Setting) problem.Term {
		weights, centers := weight(at), center(at)
		box, isBox := set(at).(*problem.Box)
		switch {
		case slices.Min(weights) < 0:
			place.Fail("the weight %g is negative, so the term is not convex", slices.Min(weights))
		case name == "l2" && slices.Min(weights) != slices.Max(weights):
			place.Fail("an l2 term has one weight for the whole block")
		case name == "l2" && (!isBox || !box.IsFree()):
			place.Fail("an l2 term goes only with the set free; %s", secondBlock)
		case !isBox:
			place.Fail("a term goes with the sets free, orthant and box, not with %s; %s", problem.Noun(set(at)), secondBlock)
		case name == "l2":
			return &problem.Distance{Weight: weights[0], Center: centers}
		}
		kinks := make([]problem.Kink, n)
		for i, c := range weights {
			if kinks[i] = (problem.Kink{Entry: i, At: centers[i], Right: c}); name == "l1" {
				kinks[i].Left = -c
			}
		}
		return problem.NewKinks(n, kinks)
	}
}

const secondBlock = "give the term to a second block, and add constraints that make the two equal"

// withKinks adds to a block's term the kinks that were found in its formula.
func withKinks(term problem.Term, n int, found []problem.Kink) problem.Term {
	if len(found) == 0 {
		return term
	}
	if stated, ok := term.(*problem.Kinks); ok {
		found = slices.Concat(stated.List, found)
	}
	return problem.NewKinks(n, found)
}
