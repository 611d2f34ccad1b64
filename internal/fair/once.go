package fair

import (
	"context"
	"sync"
	"sync/atomic"
)

// Once computes a value for all who ask, like sync.OnceValue, but a cancel spoils it for nobody else.
// The host never waits for a visitor's attempt, which would go at a visitor's pace.
type Once[T any] struct {
	value atomic.Pointer[T]

	mu             sync.Mutex
	host, visitors chan struct{} // open during an attempt
}

// Do returns the value. If ctx ends first, it returns whatever compute then makes of it, and does not keep that.
// So compute must return quickly once ctx has ended, and the caller must check ctx before it trusts the result.
func (o *Once[T]) Do(ctx context.Context, compute func() T) T {
	for {
		if known := o.value.Load(); known != nil {
			return *known
		}
		if ctx.Err() != nil {
			return compute()
		}
		ahead, leave := o.enter(IsVisitor(ctx))
		if ahead == nil {
			defer leave()
			return o.attempt(ctx, compute)
		}
		From(ctx).Rest()
		select {
		case <-ahead:
		case <-ctx.Done():
		}
	}
}

func (o *Once[T]) attempt(ctx context.Context, compute func() T) T {
	if o.value.Load() == nil {
		value := compute()
		if ctx.Err() != nil {
			return value
		}
		o.value.CompareAndSwap(nil, &value)
	}
	return *o.value.Load()
}

// enter returns an attempt to wait for, or else begins one.
func (o *Once[T]) enter(visitor bool) (ahead chan struct{}, leave func()) {
	o.mu.Lock()
	defer o.mu.Unlock()
	lane := &o.host
	if visitor && o.host == nil {
		lane = &o.visitors
	}
	if *lane != nil {
		return *lane, nil
	}
	*lane = make(chan struct{})
	return nil, func() {
		o.mu.Lock()
		defer o.mu.Unlock()
		close(*lane)
		*lane = nil
	}
}
