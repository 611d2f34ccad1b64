package library

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"testing"

	"fejer/internal/fair"
)

type weight int

func (w weight) Bytes() int { return int(w) }

func TestACacheIsBoundedInBytesAndKeepsTheHostsApart(t *testing.T) {
	c, made := newCache[string, weight](), 0
	visitor, end := fair.NewScheduler(1, fair.Budget{}).Open().Begin(t.Context(), new(atomic.Bool))
	defer end()
	get := func(ctx context.Context, key string, bytes int) {
		_, _, _ = c.get(ctx, key, func() (weight, error) { made++; return weight(bytes), nil })
	}
	for i := range 100 {
		get(t.Context(), fmt.Sprint(i), cacheBytes/10)
	}
	if c.host.bytes > cacheBytes || c.host.Len() != 10 {
		t.Fatal(c.host.bytes, c.host.Len())
	}
	get(t.Context(), "huge", 2*cacheBytes)
	for i := range 100 {
		get(visitor, fmt.Sprint("v", i), i*cacheBytes/50)
	}
	made = 0
	get(t.Context(), "huge", 0)
	if get(visitor, "huge", 0); made != 0 || c.host.Len() != 1 || c.visitors.bytes > cacheBytes || len(c.making) != 0 {
		t.Fatal(made, c.host.Len(), c.visitors.bytes, len(c.making))
	}
}

func TestACancelledReadingIsNotKept(t *testing.T) {
	l, text := must(New()), []byte("blocks: [{size: 2}]\n")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := l.Document(ctx, text); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	if first, again := must(l.Document(t.Context(), text)), must(l.Document(t.Context(), text)); first != again || first.Base.N != 2 {
		t.Fatal(first, again)
	}
}
