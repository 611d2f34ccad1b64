// Package stream carries requests and replies over websockets, and keeps the room.
package stream

import (
	"context"
	"crypto/subtle"
	"fmt"
	"net/http"
	"sync"
	"time"

	"fejer/internal/library"
	"fejer/internal/service"

	"github.com/gorilla/websocket"
)

// Sharing opens a server to a room. A socket with the token is the host's, and any other a visitor's.
type Sharing struct {
	Token string
	Join  []string
}

// Hub holds the open sockets and what they share.
type Hub struct {
	service *service.Service
	limits  Limits
	token   string
	room    *room // nil unless shared

	ctx   context.Context
	stop  context.CancelFunc
	tasks sync.WaitGroup
	mu    sync.Mutex // guards open, and orders a socket's start before the Wait in Close
	open  map[bool]int
}

// NewHub returns a hub that serves the library's problems. With no sharing, every socket is the host's.
func NewHub(lib *library.Library, limits Limits, sharing *Sharing) *Hub {
	h := &Hub{limits: limits, open: map[bool]int{}}
	h.ctx, h.stop = context.WithCancel(context.Background())
	h.service = service.New(h.ctx, lib, limits.Limits)
	if sharing != nil {
		h.token, h.room = sharing.Token, &room{join: sharing.Join, members: map[*member]struct{}{}}
	}
	return h
}

// With no CheckOrigin, the upgrader refuses a page from any other origin.
var upgrader = websocket.Upgrader{WriteBufferSize: 16 << 10, WriteBufferPool: &sync.Pool{}, HandshakeTimeout: 10 * time.Second}

// ServeHTTP upgrades a request to a socket and serves it until it closes.
func (h *Hub) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	host := h.room == nil || subtle.ConstantTimeCompare([]byte(r.URL.Query().Get("token")), []byte(h.token)) == 1
	if err := h.admit(host); err != nil {
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
		return
	}
	defer h.dismiss(host)
	conn, err := upgrader.Upgrade(w, r, nil)
	if err != nil {
		return // Upgrade has already replied
	}
	newSocket(h, conn, host).serve()
}

// admit counts the host's sockets apart from the visitors', so a full room cannot lock the presenter out.
func (h *Hub) admit(host bool) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	switch {
	case h.ctx.Err() != nil:
		return fmt.Errorf("the server is stopping")
	case h.open[host] >= h.limits.Sockets:
		return fmt.Errorf("the server already has the limit of %d sockets open", h.limits.Sockets)
	}
	h.open[host]++
	h.tasks.Add(1)
	return nil
}

func (h *Hub) dismiss(host bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.open[host]--
	h.tasks.Done()
}

// closeWait keeps Ctrl-C prompt even if some work is between two looks at its context.
const closeWait = 400 * time.Millisecond

// Close ends every socket and waits for its goroutines. An http.Server's Shutdown does not see hijacked connections.
func (h *Hub) Close() {
	h.mu.Lock()
	h.stop()
	h.mu.Unlock()
	stopped := make(chan struct{})
	go func() {
		h.tasks.Wait()
		h.service.Wait()
		close(stopped)
	}()
	select {
	case <-stopped:
	case <-time.After(closeWait):
	}
}
