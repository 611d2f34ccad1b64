package stream

import (
	"context"
	"fmt"
	"time"

	"fejer/internal/document"
	"fejer/internal/library"
)

// Limits bound what clients can cost. Those for visitors apply in a shared server, to sockets without its token.
type Limits struct {
	Sockets int
	Jobs    int // at once, on one socket
	// Rate is messages a second on one socket, with a burst of as many again.
	Rate         float64
	MessageBytes int64
	// A client that takes no data for WriteWait, or answers no ping for PongWait, is dropped.
	WriteWait, PongWait time.Duration

	VisitorMessageBytes int64
	// VisitorLoad bounds the variables and multipliers of all the problems that visitors are solving at once.
	VisitorLoad int64
}

// DefaultLimits are far above what the page needs.
var DefaultLimits = Limits{
	Sockets:      1000,
	Jobs:         32,
	Rate:         1000,
	MessageBytes: document.MaxBytes + 8<<20, // a document grows when it is quoted
	WriteWait:    30 * time.Second,
	PongWait:     75 * time.Second,

	VisitorMessageBytes: 1 << 20,
	VisitorLoad:         1_000_000,
}

// admittedSource finds the request's problem. A visitor waits to parse a file, and is refused if visitors hold too much.
func (j *job) admittedSource() (*library.Source, error) {
	h := j.hub
	if j.host.Load() {
		return j.source(h.library)
	}
	if _, isDocument := j.document(); isDocument {
		select {
		case h.visitorParsing <- struct{}{}:
			defer func() { <-h.visitorParsing }()
		case <-j.ctx.Done():
			return nil, j.ctx.Err()
		}
	}
	source, err := j.source(h.library)
	if err != nil {
		return nil, err
	}
	size := int64(source.Base.N + source.Base.M)
	context.AfterFunc(j.ctx, func() { h.visitorLoad.Add(-size) })
	if h.visitorLoad.Add(size) > h.limits.VisitorLoad {
		return nil, fmt.Errorf("visitors together may work on %d variables at once, and this problem would pass that limit", h.limits.VisitorLoad)
	}
	return source, nil
}
