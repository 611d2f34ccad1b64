package stream

import (
	"time"

	"fejer/internal/document"
	"fejer/internal/service"
)

// Limits bound what clients can cost. Those for visitors apply in a shared server, to sockets without its token.
type Limits struct {
	service.Limits
	Sockets int
	// Rate is messages a second on one socket, with a burst of as many again.
	Rate         float64
	MessageBytes int64
	// A client that takes no data for WriteWait, or answers no ping for PongWait, is dropped.
	WriteWait, PongWait time.Duration

	VisitorMessageBytes int64
}

// DefaultLimits are far above what the page needs.
var DefaultLimits = Limits{
	Sockets:      1000,
	Limits:       service.DefaultLimits,
	Rate:         1000,
	MessageBytes: document.MaxBytes + 8<<20, // a document grows when it is quoted
	WriteWait:    30 * time.Second,
	PongWait:     75 * time.Second,

	VisitorMessageBytes: 1 << 20,
}
