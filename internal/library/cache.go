package library

import (
	"cmp"
	"context"
	"sync"

	"fejer/internal/fair"

	"github.com/hashicorp/golang-lru/v2/simplelru"
)

const (
	// cacheBytes bounds each half of a cache. The host's half always keeps its newest entry, however large.
	cacheBytes   = 64 << 20
	cacheEntries = 256
)

type sized interface{ Bytes() int }

// cache keeps what is dear to make, and has it made once for all who ask at the same time.
// What visitors ask for is kept apart, so that they cannot push out the host's.
type cache[K comparable, V sized] struct {
	mu             sync.Mutex
	host, visitors half[K, V]
	making         map[K]*making[V]
}

type entry[V any] struct {
	value V
	bytes int
}

type half[K comparable, V sized] struct {
	*simplelru.LRU[K, entry[V]]
	bytes int
}

type making[V any] struct {
	fair.Once[made[V]]
	askers int
}

type made[V any] struct {
	entry[V]
	err error
}

func newCache[K comparable, V sized]() *cache[K, V] {
	c := &cache[K, V]{making: map[K]*making[V]{}}
	for _, h := range []*half[K, V]{&c.host, &c.visitors} {
		h.LRU, _ = simplelru.NewLRU(cacheEntries, func(_ K, e entry[V]) { h.bytes -= e.bytes }) // it fails only for a size below 1
	}
	return c
}

// get returns the key's value, and the bytes that it holds.
func (c *cache[K, V]) get(ctx context.Context, key K, create func() (V, error)) (V, int, error) {
	c.mu.Lock()
	known, ok := c.host.Get(key)
	if !ok {
		known, ok = c.visitors.Get(key)
	}
	if ok {
		defer c.mu.Unlock()
		c.keep(ctx, key, known)
		return known.value, known.bytes, nil
	}
	m := cmp.Or(c.making[key], new(making[V]))
	c.making[key] = m
	m.askers++
	c.mu.Unlock()

	var result made[V]
	defer func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		if m.askers--; m.askers == 0 {
			delete(c.making, key)
		}
		if result.bytes > 0 {
			c.keep(ctx, key, result.entry)
		}
	}()
	result = m.Do(ctx, func() (result made[V]) {
		if result.value, result.err = create(); result.err == nil {
			result.bytes = result.value.Bytes()
		}
		return result
	})
	return result.value, result.bytes, result.err
}

func (c *cache[K, V]) keep(ctx context.Context, key K, e entry[V]) {
	h, least := &c.host, 1
	if fair.IsVisitor(ctx) {
		h, least = &c.visitors, 0
	}
	if c.host.Contains(key) || h.Contains(key) || least == 0 && e.bytes > cacheBytes {
		return
	}
	h.Add(key, e)
	for h.bytes += e.bytes; h.bytes > cacheBytes && h.Len() > least; {
		h.RemoveOldest()
	}
}
