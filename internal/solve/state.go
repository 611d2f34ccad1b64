package solve

import (
	"context"
	"errors"
	"math"
	"slices"

	"fejer/internal/fair"
	"fejer/internal/problem"

	"gonum.org/v1/gonum/floats"
)

// A line search gives up after this many trials, so μ ≥ 1 or a NaN cannot hang it.
const maxTrials = 2000

var (
	errLineSearch = errors.New("the line search found no step to accept")
	errUndefined  = errors.New("the operator is not defined at a point that the method needs")
)

// state is what the driver and a method share.
type state struct {
	ctx     context.Context
	turn    *fair.Turn
	p       *problem.Problem
	n, m    int
	printed bool
	dense   bool // subproblems use Newton's method whatever their size
	k       int

	w, next []float64

	// Facts about the step from w to next.
	pred     []float64 // the predictor w̃; nil for a method that has none
	promised float64   // NaN where the theorem says nothing
	stop     float64   // the paper's stopping test
	event    bool
	inside   bool // next is known to be its own projection, which saves the driver a pass

	evaluated  int // entries of F computed, so that a block counts for its share
	innerSteps int
	notes      []string
	record     *Record // nil unless this step is being explained

	meter   *problem.Meter // if it has just measured w in this same problem
	qw      []float64
	scratch []float64
}

func newState(ctx context.Context, p *problem.Problem, start []float64) *state {
	s := &state{ctx: ctx, turn: fair.From(ctx), p: p, n: p.N, m: p.M, w: slices.Clone(start), scratch: make([]float64, p.N)}
	s.next = s.vector()
	return s
}

// interrupted is where a run gives way to others, and learns that it has been cancelled. Every long loop calls it.
func (s *state) interrupted() error {
	s.turn.Pace()
	return s.ctx.Err()
}

func (s *state) vector() []float64 { return make([]float64, s.n+s.m) }

// vectors gives each of its arguments the length of w.
func (s *state) vectors(targets ...*[]float64) {
	for _, t := range targets {
		*t = s.vector()
	}
}

func (s *state) evalF(dst, x []float64) {
	s.evaluated += s.n
	s.p.F(dst, x)
}

func (s *state) evalQ(dst, w []float64) {
	s.evaluated += s.n
	s.p.Q(dst, w, s.scratch)
}

// currentQ returns Q(w). The driver has usually just computed it for the residual; it counts as work either way.
func (s *state) currentQ() []float64 {
	if s.measured() {
		s.evaluated += s.n
		return s.meter.Q
	}
	if s.qw == nil {
		s.qw = s.vector()
	}
	s.evalQ(s.qw, s.w)
	return s.qw
}

// currentViolation sets g = Ax − b at w, from the driver's measurement if it is of the same point.
func (s *state) currentViolation(g []float64) {
	if s.measured() {
		copy(g, s.meter.Q[s.n:])
	} else {
		s.p.Violation(g, s.w)
	}
}

func (s *state) measured() bool {
	return s.meter != nil && (&s.meter.Point[0] == &s.w[0] || slices.Equal(s.meter.Point, s.w))
}

// endByProjection ends the step at P_W(w − length·d).
func (s *state) endByProjection(length float64, d []float64) {
	s.inside = s.p.ProjectStep(s.next, s.w, length, d)
}

// multiplierStep sets the multipliers of out to λ − length·g, with g = Ax − b at the x of out.
func (s *state) multiplierStep(out, g []float64, length float64) {
	s.p.Violation(g, out)
	floats.AddScaledTo(out[s.n:], s.w[s.n:], -length, g)
}

// takePredictor ends a step whose length has a zero denominator.
func (s *state) takePredictor() {
	copy(s.next, s.pred)
	s.promised = 0
}

// embed is the Euclidean norm, for methods that declare no other.
func (s *state) embed(dst, w []float64) []float64 { return append(dst, w...) }

// appendWeighted appends √weight·v.
func appendWeighted(dst []float64, weight float64, v []float64) []float64 {
	dst = append(dst, v...)
	floats.Scale(math.Sqrt(weight), dst[len(dst)-len(v):])
	return dst
}
