package fair

import (
	"context"
	"sync/atomic"
	"time"
)

// request is what the goroutines of one request share.
type request struct {
	account *Account
	host    *atomic.Bool
	cancel  context.CancelCauseFunc
}

// Turn is one goroutine's claim on the cores. A nil Turn never waits.
// It is a lease that runs out by itself, so a goroutine that blocks on a slow client cannot keep a core.
type Turn struct {
	ctx     context.Context
	request *request
	expired atomic.Bool
	granted chan struct{}
	timer   *time.Timer

	// The scheduler's lock guards these.
	used      time.Duration
	holding   *int // the count that its lease is in, if it has one
	grantedAt time.Time
}

type turnKey struct{}

// Begin returns the context of a new request, which may become the host's while it runs.
// Call end when the work has really stopped: until then its memory counts against the account.
func (a *Account) Begin(ctx context.Context, host *atomic.Bool) (_ context.Context, end func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	ctx, turn := withTurn(ctx, &request{a, host, cancel}, 0)
	ctx, refund := Scope(ctx)
	return ctx, func() {
		turn.Rest()
		refund()
		cancel(nil)
	}
}

func withTurn(ctx context.Context, r *request, used time.Duration) (context.Context, *Turn) {
	t := &Turn{ctx: ctx, request: r, used: used, granted: make(chan struct{}, 1)}
	t.expired.Store(true)
	t.timer = time.AfterFunc(time.Hour, t.timeUp)
	t.timer.Stop()
	return context.WithValue(ctx, turnKey{}, t), t
}

// Fork returns a turn for one more goroutine of the same request. Such bulk work counts as long from the start.
func Fork(ctx context.Context) (context.Context, *Turn) {
	parent := From(ctx)
	if parent == nil {
		return ctx, nil
	}
	return withTurn(ctx, parent.request, longWork)
}

// From returns the context's turn, or nil.
func From(ctx context.Context) *Turn {
	t, _ := ctx.Value(turnKey{}).(*Turn)
	return t
}

// IsVisitor reports whether the work is done for a visitor alone.
func IsVisitor(ctx context.Context) bool {
	t := From(ctx)
	return t != nil && !t.request.host.Load()
}

// Interrupted gives way to other work if it is time to, and returns an error once ctx has ended.
// Whatever may take long calls it every millisecond or so.
func Interrupted(ctx context.Context) error {
	From(ctx).Pace()
	if ctx.Err() == nil {
		return nil
	}
	return context.Cause(ctx)
}

// Pace waits for a core if the lease has run out. It is cheap enough for an inner loop.
func (t *Turn) Pace() {
	if breathe(); t != nil && t.expired.Load() {
		t.renew()
	}
}

// renew gives the core back and queues in one move, so that nobody gets in between who ranks behind.
func (t *Turn) renew() {
	s := t.request.account.scheduler
	if t.ctx.Err() != nil {
		return
	}
	s.change(func() {
		s.release(t)
		s.enqueue(t)
	})
	select {
	case <-t.granted:
	case <-t.ctx.Done():
		s.change(func() {
			s.dequeue(t)
			s.release(t)
		})
	}
}

func (t *Turn) timeUp() {
	s := t.request.account.scheduler
	s.change(func() {
		switch {
		case t.holding == nil || time.Since(t.grantedAt) < lease: // a late call for an earlier lease
		case t.expired.Swap(true):
			s.release(t)
		default:
			t.timer.Reset(grace)
		}
	})
}

// Rest gives the core back before the lease runs out. The next Pace takes one again.
func (t *Turn) Rest() {
	if t != nil {
		s := t.request.account.scheduler
		s.change(func() { s.release(t) })
	}
}
