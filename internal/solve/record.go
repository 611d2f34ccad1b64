package solve

import (
	"slices"

	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// The kinds of phase. The page draws a phase by its kind and knows nothing of the method.
const (
	kindTrial     = "trial"     // a line-search trial that was rejected
	kindPredict   = "predict"   // all or part of the way to the predictor
	kindCut       = "cut"       // the half-space learned from the predictor
	kindDirection = "direction" // the step at γ = 1
	kindStretch   = "stretch"   // the step as taken, before any projection
	kindProject   = "project"   // back to the set
	kindMove      = "move"      // any other move
)

// Record is one step told as phases.
type Record struct {
	Phases []Phase
	Cut    *Cut
	// Unit is the step at γ = 1, to be subtracted from w, for a method that has a cut. Gamma is 0 if it has no γ.
	Unit  []float64
	Gamma float64

	rejected int
}

// Cut is the half-space {u : ⟨w − u, Normal⟩ ≥ Level}, in the inner product of the method's norm.
type Cut struct {
	Normal []float64
	Level  float64
}

// Phase is one move of a step, from one point w to another.
type Phase struct {
	Kind     string
	Line     string // the id of its line in the algorithm
	Text     string
	From, To []float64
	Values   []Value
}

// Value is a number of this step, with the TeX of its symbol.
type Value struct {
	TeX    string
	Number float64
}

func (r *Record) add(kind, line string, from, to []float64, text string, values ...Value) {
	r.Phases = append(r.Phases, Phase{kind, line, text, slices.Clone(from), slices.Clone(to), values})
}

// shownTrials bounds the rejected trials that are kept, the latest being the most telling.
const shownTrials = 8

// reject notes a failed trial. Methods call it during a step, and only if state.record is set.
func (r *Record) reject(line string, from, to []float64, text string, values ...Value) {
	if r.rejected++; r.rejected > shownTrials {
		r.Phases = slices.Delete(r.Phases, 0, 1)
	}
	r.add(kindTrial, line, from, to, text, values...)
}

// moved returns w − length·d.
func (s *state) moved(length float64, d []float64) []float64 {
	return floats.AddScaledTo(s.vector(), s.w, -length, d)
}

// withVariables returns the variables of x with the multipliers of the current point.
func (s *state) withVariables(x []float64) []float64 { return slices.Concat(x[:s.n], s.w[s.n:]) }

// describeInTurn tells a sweep: each span moves from where the last one left off.
func (s *state) describeInTurn(r *Record, kind string, out []float64, subs []*subproblem, lines ...string) {
	from := slices.Clone(s.w)
	for i, sub := range subs {
		if sub.lo == sub.hi {
			continue
		}
		to := slices.Clone(from)
		copy(sub.of(to), sub.of(out))
		text := "Solve for " + sub.name() + ", with the newest values of the blocks before it."
		if sub.hi-sub.lo == s.n {
			text = "Solve for all the variables together, at the current multipliers."
		} else if i == 0 {
			text = "Solve for " + sub.name() + " first, holding the other blocks still."
		}
		r.add(kind, lines[min(i, len(lines)-1)], from, to, text, Value{`\|\text{move}\|`, floats.Distance(from, to, 2)})
		from = to
	}
	s.describeMultipliers(r, kind, out)
}

// describeMultipliers tells how the multipliers of out answer its variables.
func (s *state) describeMultipliers(r *Record, kind string, out []float64) {
	if s.m == 0 {
		return
	}
	g := make([]float64, s.m)
	s.p.Violation(g, out)
	r.add(kind, "multiplier", s.withVariables(out), out, "The multipliers move against what is left of the coupling's violation.",
		Value{`\|\text{violation}\|`, vec.Norm(g)}, Value{`\|\Delta\lambda\|`, floats.Distance(out[s.n:], s.w[s.n:], 2)})
}

// descent is the correction that most methods share: γ times the way to a cut along d.
type descent struct {
	gamma, alpha float64
	level        float64 // φ
	symbol       string  // of level, in TeX
}

// measure finds the step length φ/denominator and the promise that goes with it. It is false if there is no step.
func (c *descent) measure(s *state, level, denominator float64) bool {
	c.level, c.alpha = level, 0
	if denominator == 0 {
		s.takePredictor()
		return false
	}
	c.alpha = level / denominator
	s.promised = c.gamma * (2 - c.gamma) * c.alpha * level
	return true
}

// describeCorrection tells the cut, the direction, the stretch and, if lastText is set, the move that follows them.
func (c *descent) describeCorrection(s *state, r *Record, normal, d []float64, directionText, lastText string) {
	if c.alpha == 0 {
		r.add(kindMove, "correct", s.w, s.next, "There is no distance to a cut in this norm, so the predictor is the next point.")
		return
	}
	r.Cut, r.Unit, r.Gamma = &Cut{slices.Clone(normal), c.level}, floats.ScaleTo(s.vector(), c.alpha, d), c.gamma
	cutText := "The prediction yields a cut: every solution lies beyond it, and the current point does not."
	if c.level < 0 {
		cutText = "Outside the proved range the cut's depth has turned negative, so it no longer excludes the current point."
	}
	r.add(kindCut, "cut", s.w, s.w, cutText, Value{c.symbol, c.level})
	r.add(kindDirection, "direction", s.w, s.moved(c.alpha, d), directionText, Value{`\alpha`, c.alpha})
	stretched := s.moved(c.gamma*c.alpha, d)
	r.add(kindStretch, "correct", s.w, stretched, stretchText(c.gamma), Value{`\gamma`, c.gamma}, Value{`\gamma\alpha`, c.gamma * c.alpha})
	if lastText == "" {
		return
	}
	shift := floats.Distance(stretched, s.next, 2)
	if shift == 0 && lastText == projectText {
		lastText = "The step ends inside the set, so the projection leaves it there."
	}
	r.add(kindProject, "correct", stretched, s.next, lastText, Value{`\|\text{move}\|`, shift})
}

const projectText = "Project back onto the set, which can only bring the point nearer to a solution."

func stretchText(gamma float64) string {
	switch {
	case gamma < 1:
		return "With γ below 1 the step stops short of the mark at γ = 1."
	case gamma == 1:
		return "With γ = 1 the step is taken as it is."
	case gamma < 2:
		return "Stretch the step by γ. Any point before the mark at γ = 2 is safe."
	case gamma == 2:
		return "With γ = 2 the step lands on the mirror point, and no progress is promised."
	}
	return "With γ above 2 the step overshoots the mirror point, and may end farther from the solution than it began."
}
