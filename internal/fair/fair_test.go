package fair

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// These tests run on a fake clock, so they say nothing about the machine's speed.

func flag(value bool) *atomic.Bool {
	b := new(atomic.Bool)
	b.Store(value)
	return b
}

// work computes for a number of milliseconds, and returns how long that took.
func work(ctx context.Context, s *Scheduler, host bool, milliseconds int) time.Duration {
	_, turn := s.Begin(ctx, flag(host))
	defer turn.Rest()
	began := time.Now()
	for i := 0; i < milliseconds && ctx.Err() == nil; i++ {
		turn.Pace()
		time.Sleep(time.Millisecond - time.Microsecond)
	}
	return time.Since(began)
}

func TestShortWorkAndTheHostPassACrowd(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		s := NewScheduler(2)
		for range 50 {
			go work(ctx, s, false, 1e6)
		}
		time.Sleep(5 * time.Second)
		if took := work(ctx, s, true, 20); took > 20*time.Millisecond {
			t.Errorf("the host's short run took %v", took)
		}
		if took := work(ctx, s, false, 4); took > 10*time.Millisecond {
			t.Errorf("a visitor's short run took %v", took)
		}
		if took := work(ctx, s, true, 1000); took > 2*time.Second {
			t.Errorf("the host's long run took %v", took)
		}
		cancel()
		time.Sleep(time.Second)
		if s.mu.Lock(); s.free != 2 || len(s.waiting) != 0 {
			t.Errorf("%d cores are free and %d wait", s.free, len(s.waiting))
		}
		s.mu.Unlock()
	})
}

func TestLongWorkIsSharedEvenly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, results := NewScheduler(2), make(chan time.Duration)
		for range 6 {
			go func() { results <- work(t.Context(), s, true, 1000) }()
		}
		var took []time.Duration
		for range 6 {
			took = append(took, <-results)
		}
		if slices.Min(took) < 2*time.Second || slices.Max(took) > slices.Min(took)+100*time.Millisecond {
			t.Error(took)
		}
	})
}

func TestABlockedGoroutineLosesItsCore(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := NewScheduler(1)
		_, blocked := s.Begin(t.Context(), flag(false))
		blocked.Pace()
		if took := work(t.Context(), s, false, 1); took > 2*lease {
			t.Error(took)
		}
	})
}
