// Package fair shares the cores and the memory among requests: visitors yield to the host, and equally to each other,
// and a client's long work yields to its short work.
//
// Work finds its turn and its budget in its context. Without them, as on the command line, it never waits.
package fair

import (
	"cmp"
	"slices"
	"sync"
	"time"
)

const (
	lease = 5 * time.Millisecond
	// A holder that has not come back this long after its lease is taken to be blocked, and loses the core.
	grace = 2 * time.Millisecond
	// Beyond this all work counts as equally long, and takes turns in order.
	longWork = 100 * time.Millisecond
	// The host's requests run this long before they queue at all.
	headStart = 25 * time.Millisecond
	// Requests of the host that are closer than this are taken for a drag.
	dragPause = 100 * time.Millisecond
	// While the host could use every core, visitors get one lease in this many.
	visitorsShare = 4
)

// Scheduler hands out a fixed number of cores, and keeps the books of memory.
type Scheduler struct {
	cores  int
	budget Budget

	mu      sync.Mutex
	waiting []*Turn // in order of arrival
	// held counts the leases of the host and of visitors. It can pass cores for a moment, as the host does not wait for visitors.
	held       struct{ host, visitors int }
	passedOver int           // leases that the host got while a visitor waited
	clock      time.Duration // of the visitor last served
	handMoved  time.Time     // when the host last began a request
	bytes      struct{ host, visitors int64 }
}

// NewScheduler returns a scheduler for this many cores.
func NewScheduler(cores int, budget Budget) *Scheduler {
	return &Scheduler{cores: cores, budget: budget}
}

// Account is one client's standing. However many requests it makes, it gets one share.
type Account struct {
	scheduler *Scheduler
	clock     time.Duration // the time that it has had, brought forward after a pause
	bytes     int64
}

// Open returns a new account.
func (s *Scheduler) Open() *Account { return &Account{scheduler: s} }

// change alters the scheduler, and then grants what it can.
func (s *Scheduler) change(alter func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	alter()
	for t := s.next(); t != nil; t = s.next() {
		s.dequeue(t)
		s.grant(t)
	}
}

func (s *Scheduler) dequeue(t *Turn) {
	if at := slices.Index(s.waiting, t); at >= 0 {
		s.waiting = slices.Delete(s.waiting, at, at+1)
	}
}

// next returns the turn that may have a core now, or nil.
func (s *Scheduler) next() *Turn {
	host, visitor := s.foremost()
	free := s.cores - s.held.host - s.held.visitors
	// The host's browser is on this machine too. While the host drags something, long work leaves it a core.
	fits := func(t *Turn, free int) bool {
		return free > 1 || free == 1 && (s.cores == 1 || t.used < longWork || time.Since(s.handMoved) >= dragPause)
	}
	switch {
	case host != nil && (host.used < headStart || s.held.host == 0 && s.cores > 1):
		return host
	case visitor != nil && fits(visitor, free) && (host == nil || s.passedOver >= visitorsShare-1):
		s.passedOver = 0
		return visitor
	case host != nil && fits(host, free):
		if visitor != nil {
			s.passedOver++
		}
		return host
	}
	return nil
}

// foremost returns the first in line among the host's turns, and among the visitors'.
func (s *Scheduler) foremost() (host, visitor *Turn) {
	shorter := func(a, b *Turn) int { return cmp.Compare(min(a.used, longWork), min(b.used, longWork)) }
	for _, t := range s.waiting {
		switch {
		case !t.request.host.Load():
			if visitor == nil || cmp.Or(cmp.Compare(t.request.account.clock, visitor.request.account.clock), shorter(t, visitor)) < 0 {
				visitor = t
			}
		case host == nil || shorter(t, host) < 0:
			host = t
		}
	}
	return host, visitor
}

func (s *Scheduler) enqueue(t *Turn) {
	if t.used == 0 && t.request.host.Load() {
		s.handMoved = time.Now()
	}
	// A visitor who has paused goes first, but has saved up no more than that.
	t.request.account.clock = max(t.request.account.clock, s.clock-lease)
	s.waiting = append(s.waiting, t)
}

func (s *Scheduler) grant(t *Turn) {
	if t.holding = &s.held.host; !t.request.host.Load() {
		t.holding, s.clock = &s.held.visitors, max(s.clock, t.request.account.clock)
	}
	*t.holding++
	t.used += lease
	t.request.account.clock += lease
	t.grantedAt = time.Now()
	t.expired.Store(false)
	t.timer.Reset(lease)
	t.granted <- struct{}{}
}

// release takes back the turn's core, if it holds one, and credits what it left of the lease.
func (s *Scheduler) release(t *Turn) {
	if t.holding == nil {
		return
	}
	*t.holding--
	t.holding = nil
	t.request.account.clock -= max(0, lease-time.Since(t.grantedAt))
	t.timer.Stop()
	t.expired.Store(true)
}
