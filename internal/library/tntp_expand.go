package library

import (
	"context"
	"fmt"

	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/solve"
)

// needsMatrices reports whether a run on a network asks for more than a method on routes.
func needsMatrices(o solve.Options, move map[string]float64) bool {
	if m, err := o.Named(); err == nil {
		return !m.Roads
	}
	return len(o.Params) > 0 || o.Printed || o.Start != nil || len(move) > 0
}

// expand returns a large network as a structured VI, and charges for it and for a run on it.
func (s *Source) expand(ctx context.Context, p *problem.Problem, sliders map[string]float64) (*problem.Problem, error) {
	if refusal := p.Expansion().Refusal; refusal != "" {
		return nil, fmt.Errorf("only the method routes takes this network; for any other, %s", refusal)
	}
	full, bytes, err := s.variants.get(ctx, variant{s.serial, fmt.Sprint(sliders, "in full")}, func() (*problem.Problem, error) {
		ctx, refund := fair.Scope(ctx)
		defer refund()
		full, err := p.Expansion().Build(ctx)
		if err != nil {
			return nil, err
		}
		about := p.About
		about.Statement, about.Roads = full.About.Statement, full.About.Roads
		full.About = about
		return full, fair.Interrupted(ctx)
	})
	if err != nil {
		return nil, err
	}
	return full, fair.Charge(ctx, bytes+solve.RunBytes(full))
}
