package document

import (
	"context"

	"fejer/internal/fair"
)

// Work is counted in units of about the time it takes to scan one byte.
const (
	workPerTurn     = 1 << 17 // roughly a millisecond
	workPerNode     = 32
	workPerYAMLByte = 64
)

// pacer gives way to other work, and unwinds a parse whose context has ended.
type pacer struct {
	ctx  context.Context
	left int
}

// halt carries the error that ends a parse to catch.
type halt struct{ err error }

func (p *pacer) spend(work int) {
	if p.left -= work; p.left < 0 {
		p.yield()
	}
}

func (p *pacer) yield() {
	p.left = workPerTurn
	if err := fair.Interrupted(p.ctx); err != nil {
		panic(halt{err})
	}
}

// catch, when deferred, turns a halt into the function's error.
func catch(err *error) {
	switch failure := recover().(type) {
	case nil:
	case halt:
		*err = failure.err
	default:
		panic(failure)
	}
}
