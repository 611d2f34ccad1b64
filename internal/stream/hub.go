// Package stream serves the websocket: a goroutine for each request, which pushes results while it computes.
package stream

import (
	"context"
	"net/http"
	"sync"
	"time"

	"fejer/internal/document"
	"fejer/internal/library"

	"github.com/gorilla/websocket"
)

// Limits bound what clients can cost.
type Limits struct {
	MessageBytes int64
	Jobs         int // at once, on one socket
	// A client that takes no data for WriteWait, or answers no ping for PongWait, is dropped.
	WriteWait, PongWait time.Duration
}

// DefaultLimits are far above what the page needs.
var DefaultLimits = Limits{
	MessageBytes: document.MaxBytes + 8<<20, // a document grows when it is quoted
	Jobs:         32,
	WriteWait:    30 * time.Second,
	PongWait:     75 * time.Second,
}

// Hub holds the open sockets.
type Hub struct {
	library *library.Library
	limits  Limits

	ctx     context.Context
	stop    context.CancelFunc
	mu      sync.Mutex // orders sockets.Go before the Wait in Close
	sockets sync.WaitGroup
}

// NewHub returns a hub that serves the library's problems.
func NewHub(lib *library.Library, limits Limits) *Hub {
	h := &Hub{library: lib, limits: limits}
	h.ctx, h.stop = context.WithCancel(context.Background())
	return h
}

// With no CheckOrigin, the upgrader refuses a page from any other origin.
var upgrader = websocket.Upgrader{WriteBufferSize: 16 << 10, WriteBufferPool: &sync.Pool{}, HandshakeTimeout: 10 * time.Second}

// ServeHTTP upgrades a request to a socket and serves it until it closes.
func (h *Hub) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	h.mu.Lock()
	if h.ctx.Err() != nil {
		h.mu.Unlock()
		http.Error(w, "the server is stopping", http.StatusServiceUnavailable)
		return
	}
	h.sockets.Add(1)
	h.mu.Unlock()
	defer h.sockets.Done()
	conn, err := upgrader.Upgrade(w, r, nil)
	if err != nil {
		return // Upgrade has already replied
	}
	newSocket(h, conn).serve()
}

// Close ends every socket and waits for its goroutines. An http.Server's Shutdown does not see hijacked connections.
func (h *Hub) Close() {
	h.mu.Lock()
	h.stop()
	h.mu.Unlock()
	h.sockets.Wait()
}
