package stream

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"fejer/internal/service"

	"github.com/gorilla/websocket"
	"golang.org/x/time/rate"
)

// outboxFrames is how far jobs may run ahead of the client.
const outboxFrames = 4

type outgoing struct {
	service.Frame
	id json.RawMessage
}

// socket is one client. Only serve reads from the connection and only write writes to it, as gorilla/websocket requires.
type socket struct {
	hub    *Hub
	conn   *websocket.Conn
	ctx    context.Context
	cancel context.CancelFunc
	outbox chan outgoing
	tasks  sync.WaitGroup

	host bool
	// These belong to the reader.
	rate   *rate.Limiter
	member *member
	voter  string
	client *service.Client
}

func newSocket(h *Hub, conn *websocket.Conn, host bool) *socket {
	s := &socket{hub: h, host: host, rate: rate.NewLimiter(rate.Limit(h.limits.Rate), int(h.limits.Rate)), conn: conn, outbox: make(chan outgoing, outboxFrames)}
	s.ctx, s.cancel = context.WithCancel(h.ctx)
	s.client = h.service.Connect(s.ctx, host, s.push)
	return s
}

func (s *socket) serve() {
	s.tasks.Go(s.write)
	s.tasks.Go(func() {
		// Closing is what frees a blocked reader or writer. Both calls may be made alongside them.
		<-s.ctx.Done()
		_ = s.conn.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(websocket.CloseGoingAway, ""), time.Now().Add(200*time.Millisecond))
		_ = s.conn.Close()
	})
	defer s.tasks.Wait()
	defer s.cancel()

	limit := s.hub.limits.MessageBytes
	if !s.host {
		limit = s.hub.limits.VisitorMessageBytes
	}
	alive := func(string) error { return s.conn.SetReadDeadline(time.Now().Add(s.hub.limits.PongWait)) }
	s.conn.SetPongHandler(alive)
	// A message a little too long is refused in words. One far too long closes the socket, with code 1009.
	s.conn.SetReadLimit(2 * limit)
	for alive("") == nil {
		kind, reader, err := s.conn.NextReader()
		if err != nil {
			return
		}
		data, err := io.ReadAll(io.LimitReader(reader, limit+1))
		switch {
		case err != nil:
			return
		case int64(len(data)) > limit:
			s.refuse(nil, fmt.Errorf("the message is larger than the limit of %d bytes", limit))
		case kind != websocket.TextMessage:
			s.refuse(nil, errors.New("messages are JSON in text frames"))
		default:
			s.receive(data)
		}
	}
}

func (s *socket) receive(data []byte) {
	r, err := s.client.Decode(data)
	switch {
	case !s.rate.Allow():
		err = fmt.Errorf("more than the limit of %g messages a second", s.hub.limits.Rate)
		time.Sleep(time.Millisecond) // so that a flood of refusals cannot take a core either
	case err != nil:
	case r.Type == "join":
		err = s.join(r)
	case r.Type == "show":
		err = s.show(r)
	case r.Type == "vote":
		err = s.vote(r)
	default:
		err = s.client.Handle(r, "join", "show", "vote")
	}
	if err != nil {
		s.refuse(r.ID, err)
	}
}

func (s *socket) refuse(id json.RawMessage, err error) {
	_ = s.push(s.ctx, id, service.ErrorFrame(err))
}

// push queues a frame, waiting while the client is behind.
func (s *socket) push(ctx context.Context, id json.RawMessage, f service.Frame) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	select {
	case s.outbox <- outgoing{f, id}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *socket) write() {
	defer s.cancel()
	ping := time.NewTicker(s.hub.limits.PongWait / 3)
	defer ping.Stop()
	for {
		var err error
		select {
		case <-s.ctx.Done():
			return
		case <-ping.C:
			err = s.conn.WriteControl(websocket.PingMessage, nil, time.Now().Add(s.hub.limits.WriteWait))
		case out := <-s.outbox:
			err = s.writeFrame(out)
		}
		if err != nil {
			return
		}
	}
}

// writeFrame puts the type and the id in front of the body's own fields.
func (s *socket) writeFrame(out outgoing) error {
	if err := s.conn.SetWriteDeadline(time.Now().Add(s.hub.limits.WriteWait)); err != nil {
		return err
	}
	w, err := s.conn.NextWriter(websocket.TextMessage)
	if err != nil {
		return err
	}
	_, headErr := w.Write(out.Head(out.id))
	_, bodyErr := w.Write(out.Body[1:])
	return errors.Join(headErr, bodyErr, w.Close())
}
