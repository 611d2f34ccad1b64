// Package service answers requests: it runs each in a goroutine of its own, shares the cores and the memory among them,
// and sends their replies as frames. It knows nothing of how they travel.
package service

import (
	"context"
	"crypto/sha256"
	"runtime"
	"sync"

	"fejer/internal/fair"
	"fejer/internal/library"
)

// Service holds what all clients share.
type Service struct {
	library   *library.Library
	limits    Limits
	scheduler *fair.Scheduler

	recordings recordings

	ctx   context.Context
	tasks sync.WaitGroup
}

// New returns a service for the library's problems. Its work ends with ctx.
func New(ctx context.Context, lib *library.Library, limits Limits) *Service {
	s := &Service{ctx: ctx, library: lib, limits: limits, scheduler: fair.NewScheduler(runtime.NumCPU(), limits.Memory)}
	s.recordings.byKey = map[[sha256.Size]byte]*recording{}
	return s
}

// Wait returns once all work has stopped.
func (s *Service) Wait() { s.tasks.Wait() }

// Usage is what the service is doing, and has done.
type Usage struct {
	// Bytes is what running requests have been charged.
	Bytes int64
	// Recorded counts the shared requests that were computed and not replayed.
	Recorded int64
}

// Usage returns the present usage.
func (s *Service) Usage() Usage { return Usage{s.scheduler.Held(), s.recordings.started.Load()} }
