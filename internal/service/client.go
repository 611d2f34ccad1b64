package service

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"fejer/internal/document"
)

// Sender passes a frame to a client, with the id of its request. It waits while the client is behind.
type Sender func(ctx context.Context, id json.RawMessage, f Frame) error

// Client is one source of requests, such as a socket. One goroutine at a time may call it.
type Client struct {
	// SharesWork is set while its requests may be the same as others', as in a room.
	SharesWork bool

	service *Service
	ctx     context.Context
	host    bool // or else a visitor
	send    Sender

	mu   sync.Mutex
	jobs map[string]*runningJob // by slot
}

// Connect returns a new client, whose requests end with ctx.
func (s *Service) Connect(ctx context.Context, host bool, send Sender) *Client {
	return &Client{service: s, ctx: ctx, host: host, send: send, jobs: map[string]*runningJob{}}
}

// Handle starts or cancels a request. The caller's own types of message are named only to suggest them for a slip.
func (c *Client) Handle(r *Request, otherTypes ...string) error {
	switch handle := handlers[r.Type]; {
	case r.Type == "cancel":
		c.cancelJob(r.ID)
		return nil
	case handle != nil:
		return c.start(r, handle)
	}
	known := slices.Concat(slices.Sorted(maps.Keys(handlers)), []string{"cancel"}, otherTypes)
	return fmt.Errorf("unknown message type %.60q%s", r.Type, document.Suggest(r.Type, known))
}

type runningJob struct {
	id     json.RawMessage
	cancel context.CancelFunc
}

func (c *Client) cancelJob(id json.RawMessage) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for slot, running := range c.jobs {
		if bytes.Equal(running.id, id) {
			running.cancel()
			delete(c.jobs, slot)
		}
	}
}

func (c *Client) start(r *Request, handle func(*job) error) error {
	slot := r.Type + "/" + r.Slot
	c.mu.Lock()
	defer c.mu.Unlock()
	if older := c.jobs[slot]; older != nil {
		older.cancel()
		delete(c.jobs, slot)
	}
	if len(c.jobs) >= c.service.limits.Jobs {
		return fmt.Errorf("this socket already has the limit of %d requests running", c.service.limits.Jobs)
	}
	ctx, cancel := context.WithCancel(c.ctx)
	running := &runningJob{id: r.ID, cancel: cancel}
	c.jobs[slot] = running
	j := &job{Request: r, ctx: ctx, service: c.service, host: new(atomic.Bool), send: func(f Frame) error { return c.send(ctx, r.ID, f) }}
	j.host.Store(c.host)
	shared := c.SharesWork && slices.Contains(sharedTypes, r.Type)
	c.service.tasks.Go(func() {
		if shared {
			c.service.replay(j, handle)
		} else {
			j.do(handle)
		}
		c.mu.Lock()
		defer c.mu.Unlock()
		if cancel(); c.jobs[slot] == running {
			delete(c.jobs, slot)
		}
	})
	return nil
}
