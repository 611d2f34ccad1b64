package problem

import (
	"context"
	"slices"
)

// HasTerm reports whether some block has a term.
func (p *Problem) HasTerm() bool { return p.hasTerm }

// StatesTerm reports whether some term is given as one, and was not found in a formula.
func (p *Problem) StatesTerm() bool {
	return p.hasTerm && slices.ContainsFunc(p.Blocks, func(b Block) bool { return b.Written == nil && b.hasTerm() })
}

type writtenKey struct{}

// AsWritten returns the problem with its terms back in the formulas where they were found, for a method that takes none.
func (p *Problem) AsWritten(ctx context.Context) *Problem {
	if !p.hasTerm {
		return p
	}
	return Cached(ctx, p, writtenKey{}, func() *Problem {
		blocks := slices.Clone(p.Blocks)
		for i, b := range blocks {
			if b.Written != nil {
				blocks[i] = b.WithoutTerm()
				blocks[i].F = b.Written
			}
		}
		q := p.restated(blocks, p.B)
		q.Exact = p
		return q
	})
}
