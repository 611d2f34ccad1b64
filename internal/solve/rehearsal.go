package solve

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"fejer/internal/fair"
)

// rehearsal is a run that has been made already, to see whether it succeeds.
type rehearsal struct {
	result   *Result
	iterates []Iterate // nil if they were too many to keep
}

// keptNumbers bounds the iterates of a rehearsal.
const keptNumbers = 8_000_000

// ErrEnough is what an observer returns to end a run that has shown all that it needed to.
var ErrEnough = errors.New("seen enough")

// rehearse runs the plan within the candidate's budget, and keeps the run in it if that was the whole run.
// It reports whether trying others would be pointless. Its only errors are an Interruption and those of ctx.
func (c Candidate) rehearse(ctx context.Context, plan *Plan) (residual float64, settled bool, _ error) {
	scope, refund := fair.Scope(ctx)
	defer refund()
	var iterates []Iterate
	numbers := 0
	result, err := plan.Run(scope, func(it *Iterate) error {
		if residual = it.Residual.Total; c.Exhausted(it) && !it.Last {
			return ErrEnough
		}
		size := 2*len(it.W) + 20
		if numbers += size; numbers > keptNumbers || plan.options.ResultOnly {
			iterates = nil
			return nil
		}
		iterates = append(iterates, it.clone())
		return fair.Charge(scope, 8*size)
	})
	switch {
	case ctx.Err() != nil:
		return 0, false, cmp.Or(err, context.Cause(ctx))
	case err == nil:
		plan.rehearsal = &rehearsal{result, iterates}
		settled = result.Status == Converged || result.Status == Infeasible || result.Status == Limit
		if result.Status == Failed && !c.method.Rescales {
			residual = math.NaN()
		}
	}
	if math.IsNaN(residual) {
		residual = math.Inf(1)
	}
	return residual, settled, nil
}

func (it *Iterate) clone() Iterate {
	kept := *it
	kept.W, kept.Predictor, kept.Image = slices.Clone(it.W), slices.Clone(it.Predictor), slices.Clone(it.Image)
	return kept
}

func (h *rehearsal) replay(ctx context.Context, observe Observer) (*Result, error) {
	for i := 0; i < len(h.iterates) && observe != nil; i++ {
		if err := cmp.Or(fair.Interrupted(ctx), observe(&h.iterates[i])); err != nil {
			return nil, err
		}
	}
	result := *h.result
	return &result, nil
}
