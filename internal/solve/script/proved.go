package script

import (
	"maps"
	"math"
	"slices"
	"strings"

	"fejer/internal/document"
	"fejer/internal/formula"
	"fejer/internal/solve/step"
)

// condition is a chain of comparisons about one parameter.
type condition struct {
	name  string
	sides []numberCode
	signs []string
	// alone is the side that is just the parameter, if no other reads it, and else −1.
	alone int
}

func (c *compiler) provedRange(v *document.Value, p *program, name string) (claim condition, text string) {
	sides, signs := c.parse(sourceOf(v))
	if len(signs) < 1 || len(signs) > 2 || slices.Contains(signs, "=") {
		c.fail(sides[0], "proved is one comparison or a chain of two, such as 0 < %s < 2", name)
	}
	claim = condition{name: name, signs: signs, alone: -1}
	mentions := 0
	for i, side := range sides {
		if claim.sides = append(claim.sides, c.numberCode(p, side)); side.Mentions(func(found string) bool { return found == name }) {
			mentions++
		}
		if side.Op == formula.IsName && side.Name == name && (len(sides) == 2 || i == 1) {
			claim.alone = i
		}
		if text += plainOf(side); i < len(signs) {
			text += " " + strings.NewReplacer("<=", "≤", ">=", "≥").Replace(signs[i]) + " "
		}
	}
	if mentions == 0 {
		c.fail(sides[0], "the condition does not name %s", name)
	}
	if mentions > 1 {
		claim.alone = -1
	}
	return claim, text
}

// ends reads the interval off a chain in which the parameter stands alone. A side that has no value sets no end.
func (claim condition) ends(value func(numberCode) (float64, bool)) step.Interval {
	in := step.Interval{Lo: math.Inf(-1), Hi: math.Inf(1)}
	for i, sign := range claim.signs {
		other, isAbove := claim.sides[i], sign[0] == '>'
		if i == claim.alone {
			other, isAbove = claim.sides[i+1], !isAbove
		}
		if end, ok := value(other); ok && isAbove {
			in.Hi, in.ClosedAbove = end, len(sign) == 2
		} else if ok {
			in.Lo, in.Closed = end, len(sign) == 2
		}
	}
	return in
}

// constantPart is the interval as far as plain numbers give it.
func (claim condition) constantPart() step.Interval {
	if claim.signs == nil {
		return step.Interval{Lo: math.Inf(-1), Hi: math.Inf(1)}
	}
	if claim.alone < 0 {
		return step.Interval{Hi: math.Inf(1)}
	}
	return claim.ends(func(n numberCode) (float64, bool) {
		if !n.constant {
			return 0, false
		}
		return n.at(nil, nil, false), true
	})
}

func (claim condition) constantEnds() (lo, hi float64) {
	in := claim.constantPart()
	return in.Lo, in.Hi
}

func (claim condition) holdsAtZero() bool { return claim.constantPart().Contains(0) }

func (claim condition) interval(sc *step.Scale, params step.Params) step.Interval {
	switch {
	case claim.signs == nil:
		return claim.constantPart()
	case claim.alone >= 0:
		return claim.ends(func(n numberCode) (float64, bool) { return n.at(sc, params, false), true })
	}
	return claim.search(sc, params)
}

// search finds the stretch of positive values that meet the condition, around the present one if that does.
func (claim condition) search(sc *step.Scale, params step.Params) step.Interval {
	trial, present := maps.Clone(params), params[claim.name]
	holds := func(value float64) bool {
		trial[claim.name] = value
		for i, sign := range claim.signs {
			if compare(claim.sides[i].at(sc, trial, false), claim.sides[i+1].at(sc, trial, false))&outcomes[sign] == 0 {
				return false
			}
		}
		return true
	}
	inside := present
	for times := 1.1; !holds(inside); times *= 1.1 {
		if inside = present * times; !holds(inside) {
			inside = present / times
		}
		if times > 1e12 {
			return step.Interval{}
		}
	}
	end := func(factor, last float64) float64 {
		in, out := inside, inside*factor
		for tries := 0; holds(out); tries++ {
			if in, out = out, out*factor; tries == 60 {
				return last
			}
		}
		for range 60 {
			if middle := (in + out) / 2; holds(middle) {
				in = middle
			} else {
				out = middle
			}
		}
		return out
	}
	return step.Interval{Lo: end(0.5, 0), Hi: end(2, math.Inf(1))}
}
