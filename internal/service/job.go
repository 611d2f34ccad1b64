package service

import (
	"context"
	"fmt"
	"log/slog"
	"runtime/debug"
	"sync/atomic"

	"fejer/internal/library"
	"fejer/internal/problem"
	"fejer/internal/solve"
)

// job is one request being worked on, in its own goroutine.
type job struct {
	*Request
	ctx     context.Context
	service *Service
	host    *atomic.Bool // or else a visitor's
	// send blocks while the client is behind, which is what bounds the memory that a slow reader costs.
	send func(Frame) error
}

// handlers do the work of each type of request.
var handlers = map[string]func(*job) error{
	"run":     (*job).run,
	"scene":   (*job).scene,
	"field":   (*job).field,
	"explain": (*job).explain,
	"map":     (*job).parameterMap,
	"tune":    (*job).tune,
	"source":  (*job).sourceText,
	"typeset": (*job).typeset,
	"tables":  (*job).tables,
}

// do runs the job. A panic fails this job alone.
func (j *job) do(handle func(*job) error) {
	ctx, cancel := context.WithCancel(j.ctx)
	defer cancel()
	ctx, turn := j.service.scheduler.Begin(ctx, j.host)
	defer turn.Rest()
	j.ctx = ctx
	turn.Pace()
	defer func() {
		if failure := recover(); failure != nil {
			slog.Error("a request failed", "type", j.Type, "panic", failure, "stack", string(debug.Stack()))
			_ = j.send(ErrorFrame(fmt.Errorf("internal error: %v", failure)))
		}
	}()
	if err := handle(j); err != nil && j.ctx.Err() == nil {
		_ = j.send(ErrorFrame(err))
	}
}

func (j *job) reply(kind string, body any) error { return j.send(NewFrame(kind, body)) }

func (j *job) open(maxSteps int) (*library.Source, library.Settings, error) {
	source, err := j.admittedSource()
	if err != nil {
		return nil, library.Settings{}, err
	}
	settings, err := j.settings(maxSteps)
	return source, settings, err
}

func (j *job) problem() (*problem.Problem, solve.Options, error) {
	source, settings, err := j.open(defaultMaxSteps)
	if err != nil {
		return nil, solve.Options{}, err
	}
	p, o, err := source.Apply(settings)
	if err != nil {
		return nil, o, err
	}
	return p, o, j.checkCoords(p)
}

func (j *job) plan() (*solve.Plan, error) {
	p, o, err := j.problem()
	if err != nil {
		return nil, err
	}
	return solve.Prepare(j.ctx, p, o)
}
