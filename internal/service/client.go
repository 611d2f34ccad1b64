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
	"fejer/internal/fair"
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
	account *fair.Account

	mu   sync.Mutex
	jobs map[string]*runningJob // by slot
	// stopping holds the jobs that have been cancelled but are still at work.
	stopping []*runningJob
}

// Connect returns a new client, whose requests end with ctx.
func (s *Service) Connect(ctx context.Context, host bool, send Sender) *Client {
	return &Client{service: s, ctx: ctx, host: host, send: send, account: s.scheduler.Open(), jobs: map[string]*runningJob{}}
}

// quickToDecode is the longest message that is decoded without waiting for a core, so that a cancel never waits.
const quickToDecode = 4 << 10

// Decode reads a message. It returns what it could even with an error, so that the error can carry the request's id.
func (c *Client) Decode(data []byte) (*Request, error) {
	if len(data) > quickToDecode {
		ctx, end := c.account.Begin(c.ctx, c.role())
		defer end()
		if err := fair.Interrupted(ctx); err != nil {
			return &Request{}, err
		}
	}
	return parseRequest(data)
}

func (c *Client) role() *atomic.Bool {
	host := new(atomic.Bool)
	host.Store(c.host)
	return host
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
	id      json.RawMessage
	cancel  context.CancelFunc
	stopped chan struct{}
}

func (c *Client) cancelJob(id json.RawMessage) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for slot, running := range c.jobs {
		if bytes.Equal(running.id, id) {
			c.vacate(slot)
		}
	}
}

// vacate cancels the job in a slot, if there is one. The caller holds mu.
func (c *Client) vacate(slot string) {
	if running := c.jobs[slot]; running != nil {
		running.cancel()
		delete(c.jobs, slot)
		c.stopping = append(c.stopping, running)
	}
}

func (c *Client) start(r *Request, handle func(*job) error) error {
	slot := r.Type + "/" + r.Slot
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.vacate(slot); len(c.jobs) >= c.service.limits.Jobs {
		return fmt.Errorf("this socket already has the limit of %d requests running", c.service.limits.Jobs)
	}
	ctx, cancel := context.WithCancel(c.ctx)
	running, ahead := &runningJob{r.ID, cancel, make(chan struct{})}, slices.Clone(c.stopping)
	c.jobs[slot] = running
	j := &job{Request: r, ctx: ctx, service: c.service, account: c.account, host: c.role()}
	j.send = func(f Frame) error { return c.send(ctx, r.ID, f) }
	shared := c.SharesWork && slices.Contains(sharedTypes, r.Type)
	c.service.tasks.Go(func() {
		defer c.finish(slot, running)
		// Cancelled work goes first, so that a drag cannot pile it up, nor be refused for the memory that it still holds.
		for _, other := range ahead {
			select {
			case <-other.stopped:
			case <-ctx.Done():
				return
			}
		}
		if shared {
			c.service.replay(j, handle)
		} else {
			j.do(handle)
		}
	})
	return nil
}

func (c *Client) finish(slot string, running *runningJob) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if running.cancel(); c.jobs[slot] == running {
		delete(c.jobs, slot)
	}
	c.stopping = slices.DeleteFunc(c.stopping, func(other *runningJob) bool { return other == running })
	close(running.stopped)
}
