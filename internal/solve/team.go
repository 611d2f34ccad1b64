package solve

import (
	"cmp"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"fejer/internal/fair"

	"gonum.org/v1/gonum/floats"
)

// worthACore is the work, in entries touched, below which waking another core costs more than it saves.
var worthACore = 100_000

// team is the subproblems of a parallel method. They are independent, so the result is the same however they are run.
type team struct {
	s    *state
	subs []*subproblem
	errs []error // by subproblem, if they run side by side
}

func newTeam(s *state, spans []*span, beta float64, weight func(i int) float64) *team {
	t := &team{s: s}
	total, largest := 0, 0
	for i, sp := range spans {
		// Each counts its work in a state of its own.
		sub := newSubproblem(&state{ctx: s.ctx, turn: s.turn, dense: s.dense, p: s.p, n: s.n, m: s.m}, sp, beta, weight(i))
		t.subs, total, largest = append(t.subs, sub), total+sub.cost(), max(largest, sub.cost())
	}
	if total-largest >= worthACore && runtime.NumCPU() > 1 {
		t.errs = make([]error, len(spans))
	}
	return t
}

// cost guesses how many entries one solve touches.
func (sub *subproblem) cost() int {
	cost := 0
	for _, part := range sub.parts {
		cost += part.cost()
	}
	n := len(sub.pull)
	switch {
	case sub.parts != nil || n == 0:
		return cost
	case sub.inner != nil && n <= newtonLimit:
		return 5 * n * n
	case sub.inner != nil:
		return 200 * n
	case sub.isAffine():
		return 3*n + sub.a.Nonzeros()
	}
	return 50 * n
}

// solveAtOnce solves every subproblem from the same old point. It leaves the multipliers of out to the caller.
func (t *team) solveAtOnce(out, g []float64, beta float64) (err error) {
	s := t.s
	s.currentViolation(g)
	floats.AddScaledTo(g, s.w[s.n:], -beta, g)
	for _, sub := range t.subs {
		if sub.s.w = s.w; t.errs == nil && err == nil {
			err = sub.solve(out, g)
		}
	}
	if t.errs != nil {
		err = t.sideBySide(out, g)
	}
	for _, sub := range t.subs {
		s.evaluated, s.innerSteps = s.evaluated+sub.s.evaluated, s.innerSteps+sub.s.innerSteps
		sub.s.evaluated, sub.s.innerSteps = 0, 0
	}
	return err
}

func (t *team) sideBySide(out, lambda []float64) error {
	var next atomic.Int64
	work := func(turn *fair.Turn) {
		for i := int(next.Add(1)) - 1; i < len(t.subs); i = int(next.Add(1)) - 1 {
			t.subs[i].s.turn = turn
			t.errs[i] = t.subs[i].solveSafely(out, lambda)
		}
	}
	var helpers sync.WaitGroup
	for range min(len(t.subs), runtime.NumCPU()) - 1 {
		helpers.Go(func() {
			_, turn := fair.Fork(t.s.ctx)
			defer turn.Rest()
			work(turn)
		})
	}
	work(t.s.turn)
	helpers.Wait()
	return cmp.Or(t.errs...)
}

// solveSafely turns a panic into an error, since on a helper's goroutine nothing else could catch it.
func (sub *subproblem) solveSafely(out, lambda []float64) (err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("internal error: %v", failure)
		}
	}()
	return sub.solve(out, lambda)
}
