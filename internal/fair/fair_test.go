package fair

import (
	"context"
	"errors"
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
	return workFor(ctx, s.Open(), host, milliseconds)
}

func workFor(ctx context.Context, a *Account, host bool, milliseconds int) time.Duration {
	ctx, end := a.Begin(ctx, flag(host))
	defer end()
	turn := From(ctx)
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
		s := NewScheduler(2, Budget{})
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
		if s.mu.Lock(); s.held.host != 0 || s.held.visitors != 0 || len(s.waiting) != 0 {
			t.Errorf("%v cores are held and %d wait", s.held, len(s.waiting))
		}
		s.mu.Unlock()
	})
}

func TestLongWorkIsSharedEvenly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, results := NewScheduler(2, Budget{}), make(chan time.Duration)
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
		s := NewScheduler(1, Budget{})
		blocked, end := s.Open().Begin(t.Context(), flag(false))
		defer end()
		From(blocked).Pace()
		if took := work(t.Context(), s, false, 1); took > 2*lease {
			t.Error(took)
		}
	})
}

func TestVisitorsFreshRequestsDoNotOutrankTheHost(t *testing.T) {
	for cores, most := range map[int]time.Duration{1: 1400 * time.Millisecond, 2: 1010 * time.Millisecond} {
		synctest.Test(t, func(t *testing.T) {
			s := NewScheduler(cores, Budget{})
			for range 40 {
				go func() {
					for a := s.Open(); t.Context().Err() == nil; {
						workFor(t.Context(), a, false, 4)
					}
				}()
			}
			time.Sleep(time.Second)
			if took := work(t.Context(), s, true, 1000); took > most {
				t.Errorf("on %d cores the host's second of work took %v", cores, took)
			}
			t.Cleanup(func() { time.Sleep(time.Second) })
		})
	}
}

func TestManyRequestsWinAVisitorNoLargerShare(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := NewScheduler(1, Budget{})
		greedy := s.Open()
		for range 32 {
			go workFor(t.Context(), greedy, false, 1e6)
		}
		time.Sleep(5 * time.Second)
		if took := work(t.Context(), s, false, 1000); took > 2100*time.Millisecond {
			t.Errorf("another visitor's second of work took %v", took)
		}
		if took := workFor(t.Context(), greedy, false, 4); took > 10*time.Millisecond {
			t.Errorf("its own short run took %v", took)
		}
		t.Cleanup(func() { time.Sleep(time.Second) })
	})
}

func TestTheHostsMapsDoNotStarveVisitors(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := NewScheduler(2, Budget{})
		for range 4 {
			go work(t.Context(), s, true, 1e6)
		}
		time.Sleep(time.Second)
		if took := work(t.Context(), s, false, 100); took > 500*time.Millisecond {
			t.Error(took)
		}
		t.Cleanup(func() { time.Sleep(time.Second) })
	})
}

func TestNoVisitorTakesTheOthersMemory(t *testing.T) {
	s := NewScheduler(1, Budget{Host: 5000, Visitors: 1000, Assured: 10})
	take := func(host bool, bytes int) (context.Context, func()) {
		ctx, end := s.Open().Begin(t.Context(), flag(host))
		_ = Charge(ctx, bytes)
		return ctx, end
	}
	if ctx, _ := take(false, 251); !errors.Is(context.Cause(ctx), ErrBudget) {
		t.Fatal("a visitor got more than a quarter")
	}
	_, end := take(false, 250)
	for bytes := 250; bytes > 10; bytes-- {
		take(false, bytes)
	}
	visitor, _ := take(false, 10)
	host, _ := take(true, 5000)
	if visitor.Err() != nil || host.Err() != nil || s.Held() > 6000 {
		t.Fatal(context.Cause(visitor), context.Cause(host), s.Held())
	}
	before := s.Held()
	if end(); s.Held() != before-250 {
		t.Fatal(before, s.Held())
	}
}

func TestMemoryCountsUntilTheWorkHasStopped(t *testing.T) {
	s := NewScheduler(1, Budget{Host: 100})
	outer, cancel := context.WithCancel(t.Context())
	ctx, end := s.Open().Begin(outer, flag(true))
	part, refund := Scope(ctx)
	if err := errors.Join(Charge(ctx, 30), Charge(part, 70)); err != nil {
		t.Fatal(err)
	}
	refund()
	if cancel(); s.Held() != 30 {
		t.Fatal(s.Held())
	}
	if end(); s.Held() != 0 {
		t.Fatal(s.Held())
	}
}

func TestOnceOutlivesACancelAndKeepsTheHostWaitingForNoVisitor(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := NewScheduler(2, Budget{})
		var once Once[string]
		results := make(chan string, 4)
		ask := func(ctx context.Context, host bool, name string, takes time.Duration) {
			ctx, end := s.Open().Begin(ctx, flag(host))
			defer end()
			results <- name + " got " + once.Do(ctx, func() string {
				select {
				case <-time.After(takes):
					return name
				case <-ctx.Done():
					return "nothing"
				}
			})
		}
		brief, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		go ask(brief, false, "first", time.Hour)
		synctest.Wait()
		go ask(t.Context(), false, "second", time.Hour)
		time.Sleep(time.Minute)
		ask(t.Context(), true, "host", time.Second)
		ask(t.Context(), false, "third", time.Hour)
		if got := []string{<-results, <-results, <-results, <-results}; !slices.Equal(got, []string{"first got nothing", "host got host", "third got host", "second got host"}) {
			t.Error(got)
		}
	})
}
