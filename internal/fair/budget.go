package fair

import (
	"context"
	"errors"
	"fmt"
)

// Budget bounds the bytes that running requests hold, by their own estimates.
type Budget struct {
	Host, Visitors int64
	// Assured is what each visitor may hold, whatever the others do.
	Assured int64
}

// A visitor may hold this share of what the others have left, so no number of them can take it all.
const visitorsPart = 4

// ErrBudget ends a request that needs more memory than its client may have.
var ErrBudget = errors.New("this needs more memory than is allowed")

// tab is what a part of a request has been charged. The scheduler's lock guards it.
type tab struct {
	*request
	asHost, asVisitor int64
}

type tabKey struct{}

// Scope returns a context whose charges are refunded together.
func Scope(ctx context.Context) (_ context.Context, refund func()) {
	turn := From(ctx)
	if turn == nil {
		return ctx, func() {}
	}
	t := &tab{request: turn.request}
	return context.WithValue(ctx, tabKey{}, t), func() {
		s := t.account.scheduler
		s.mu.Lock()
		defer s.mu.Unlock()
		t.book(-t.asHost, -t.asVisitor)
	}
}

func (t *tab) book(asHost, asVisitor int64) {
	s := t.account.scheduler
	t.asHost, s.bytes.host = t.asHost+asHost, s.bytes.host+asHost
	t.asVisitor, s.bytes.visitors, t.account.bytes = t.asVisitor+asVisitor, s.bytes.visitors+asVisitor, t.account.bytes+asVisitor
}

// Charge counts memory that is about to be taken, until the innermost scope ends. If that would pass the budget,
// it cancels the whole request with an ErrBudget, which it also returns.
func Charge(ctx context.Context, bytes int) error {
	t, _ := ctx.Value(tabKey{}).(*tab)
	if t == nil {
		return nil
	}
	err := t.charge(int64(bytes))
	if err != nil {
		t.cancel(err)
	}
	return err
}

func (t *tab) charge(bytes int64) error {
	s := t.account.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	if t.host.Load() {
		if s.bytes.host+bytes > s.budget.Host {
			return fmt.Errorf("%w: about %d MB with the other requests running, where the limit is %d MB", ErrBudget, (s.bytes.host+bytes)>>20, s.budget.Host>>20)
		}
		t.book(bytes, 0)
		return nil
	}
	others := s.bytes.visitors - t.account.bytes
	if most := max(s.budget.Assured, (s.budget.Visitors-others)/visitorsPart); t.account.bytes+bytes > most {
		return fmt.Errorf("%w: about %d MB, where a visitor may have %d MB just now", ErrBudget, (t.account.bytes+bytes)>>20, most>>20)
	}
	t.book(0, bytes)
	return nil
}

// Held returns the bytes that all running requests have been charged.
func (s *Scheduler) Held() int64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.bytes.host + s.bytes.visitors
}
