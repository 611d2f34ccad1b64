package service

import (
	"context"
	"fmt"

	"fejer/internal/library"
)

// Limits bound what clients can cost.
type Limits struct {
	Jobs int // at once, for one client
	// VisitorLoad bounds the variables and multipliers of all the problems that visitors are solving at once.
	VisitorLoad int64
}

// DefaultLimits are far above what the page needs.
var DefaultLimits = Limits{Jobs: 32, VisitorLoad: 1_000_000}

// admittedSource finds the request's problem. A visitor waits to parse a file, and is refused if visitors hold too much.
func (j *job) admittedSource() (*library.Source, error) {
	s := j.service
	if j.host.Load() {
		return j.source(s.library)
	}
	if _, isDocument := j.document(); isDocument {
		select {
		case s.visitorParsing <- struct{}{}:
			defer func() { <-s.visitorParsing }()
		case <-j.ctx.Done():
			return nil, j.ctx.Err()
		}
	}
	source, err := j.source(s.library)
	if err != nil {
		return nil, err
	}
	size := int64(source.Base.N + source.Base.M)
	context.AfterFunc(j.ctx, func() { s.visitorLoad.Add(-size) })
	if s.visitorLoad.Add(size) > s.limits.VisitorLoad {
		return nil, fmt.Errorf("visitors together may work on %d variables at once, and this problem would pass that limit", s.limits.VisitorLoad)
	}
	return source, nil
}
