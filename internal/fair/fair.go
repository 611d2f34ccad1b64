// Package fair shares the cores among requests, so that long work yields to short work and visitors to the host.
//
// Work is done in turns. Whoever has had the least time so far goes next, so a slider's run passes a map at once.
// A turn is a lease that runs out by itself: a goroutine that blocks on a slow client cannot keep a core.
package fair

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const (
	lease = 5 * time.Millisecond
	// Beyond this all work counts as equally long, and takes turns in order.
	longWork = 100 * time.Millisecond
	// The host's requests run this long before they queue at all.
	headStart = 25 * time.Millisecond
	// Requests of the host that are closer than this are taken for a drag.
	dragPause = 100 * time.Millisecond
)

// Scheduler hands out a fixed number of cores.
type Scheduler struct {
	mu          sync.Mutex
	cores, free int
	waiting     []*waiter
	handMoved   time.Time // when the host last began a request
}

type waiter struct {
	rank    time.Duration
	granted chan struct{}
}

// NewScheduler returns a scheduler for this many cores.
func NewScheduler(cores int) *Scheduler { return &Scheduler{cores: cores, free: cores} }

func (s *Scheduler) acquire(ctx context.Context, rank time.Duration) bool {
	w := &waiter{rank, make(chan struct{})}
	s.change(func() {
		behind, _ := slices.BinarySearchFunc(s.waiting, rank+1, func(w *waiter, rank time.Duration) int { return cmp.Compare(w.rank, rank) })
		s.waiting = slices.Insert(s.waiting, behind, w)
	})
	granted := true
	select {
	case <-w.granted:
	case <-ctx.Done():
		s.change(func() {
			if at := slices.Index(s.waiting, w); at >= 0 {
				s.waiting, granted = slices.Delete(s.waiting, at, at+1), false
			}
		})
	}
	return granted
}

// change alters the scheduler, and then grants what it can.
func (s *Scheduler) change(alter func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for alter(); len(s.waiting) > 0 && s.free > 0; s.free-- {
		// The host's browser is on this machine too. While the host drags something, long work leaves it a core.
		if s.free == 1 && s.cores > 1 && s.waiting[0].rank >= longWork && time.Since(s.handMoved) < dragPause {
			return
		}
		close(s.waiting[0].granted)
		s.waiting = slices.Delete(s.waiting, 0, 1)
	}
}

// Turn is one goroutine's claim on the cores. A nil Turn never waits, which suits the command line.
type Turn struct {
	ctx       context.Context
	scheduler *Scheduler
	host      *atomic.Bool
	used      time.Duration

	expired atomic.Bool
	timer   *time.Timer
	expire  func()
}

type turnKey struct{}

// Begin returns a context that carries a new turn. Whether the work is the host's may change while it runs.
func (s *Scheduler) Begin(ctx context.Context, host *atomic.Bool) (context.Context, *Turn) {
	t := &Turn{ctx: ctx, scheduler: s, host: host}
	t.expired.Store(true)
	return context.WithValue(ctx, turnKey{}, t), t
}

// Fork returns a turn for one more goroutine of the same request. Such bulk work counts as long from the start.
func Fork(ctx context.Context) (context.Context, *Turn) {
	parent := From(ctx)
	if parent == nil {
		return ctx, nil
	}
	ctx, t := parent.scheduler.Begin(ctx, parent.host)
	t.used = longWork
	return ctx, t
}

// From returns the context's turn, or nil.
func From(ctx context.Context) *Turn {
	t, _ := ctx.Value(turnKey{}).(*Turn)
	return t
}

// Pace waits for a core if the lease has run out. It is cheap enough for an inner loop.
func (t *Turn) Pace() {
	if t != nil && t.expired.Load() {
		t.renew()
	}
}

func (t *Turn) renew() {
	host := t.host.Load()
	rank := min(t.used, longWork)
	if !host {
		rank = 2*rank + lease // a visitor's long work waits for the host's
	}
	if host && t.used == 0 {
		t.scheduler.change(func() { t.scheduler.handMoved = time.Now() })
	}
	queued := !host || t.used >= headStart
	if queued && !t.scheduler.acquire(t.ctx, rank) {
		return
	}
	t.used += lease
	t.expired.Store(false)
	t.expire = func() {
		if t.expired.Store(true); queued {
			t.scheduler.change(func() { t.scheduler.free++ })
		}
	}
	t.timer = time.AfterFunc(lease, t.expire)
}

// Rest gives the core back before the lease runs out. The next Pace takes one again.
func (t *Turn) Rest() {
	if t != nil && t.timer != nil && t.timer.Stop() {
		t.expire()
	}
}

// Interrupted gives way to other work if it is time to, and returns an error once ctx has ended.
// Whatever may take long calls it every millisecond or so.
func Interrupted(ctx context.Context) error {
	From(ctx).Pace()
	return context.Cause(ctx)
}
