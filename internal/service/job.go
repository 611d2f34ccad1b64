package service

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"sync/atomic"

	"fejer/internal/fair"
	"fejer/internal/library"
	"fejer/internal/problem"
	"fejer/internal/solve"
)

// job is one request being worked on, in its own goroutine.
type job struct {
	*Request
	ctx     context.Context
	service *Service
	account *fair.Account
	host    *atomic.Bool // or else a visitor's
	// send blocks while the client is behind, which is what bounds the memory that a slow reader costs.
	send func(Frame) error
}

// handlers do the work of each type of request.
var handlers = map[string]func(*job) error{
	"run":     (*job).run,
	"scene":   (*job).scene,
	"field":   (*job).field,
	"levels":  (*job).levels,
	"explain": (*job).explain,
	"map":     (*job).parameterMap,
	"hunt":    (*job).hunt,
	"tune":    (*job).tune,
	"source":  (*job).sourceText,
	"method":  (*job).method,
	"typeset": (*job).typeset,
	"tables":  (*job).tables,
}

// do runs the job. A panic fails this job alone.
func (j *job) do(handle func(*job) error) {
	wanted := j.ctx
	ctx, end := j.account.Begin(wanted, j.host)
	defer end()
	j.ctx = ctx
	defer func() {
		if failure := recover(); failure != nil {
			slog.Error("a request failed", "type", j.Type, "panic", failure, "stack", string(debug.Stack()))
			_ = j.send(ErrorFrame(fmt.Errorf("internal error: %v", failure)))
		}
	}()
	err := cmp.Or(fair.Charge(ctx, j.bytes()), fair.Interrupted(ctx))
	if err == nil {
		err = handle(j)
	}
	if err != nil && wanted.Err() == nil {
		_ = j.send(ErrorFrame(cmp.Or(context.Cause(ctx), err)))
	}
}

// reply sends nothing once the request has ended, as what was computed by then may be unfinished.
func (j *job) reply(kind string, body any) error {
	if j.ctx.Err() != nil {
		return context.Cause(j.ctx)
	}
	return j.send(NewFrame(kind, body))
}

// source finds the request's problem. It is never a path.
func (j *job) source() (*library.Source, error) {
	switch text, isDocument := j.document(); {
	case isDocument:
		return j.service.library.Document(j.ctx, []byte(text))
	case text == "":
		return nil, errors.New(`"problem" must be a gallery id or a problem document`)
	default:
		return j.service.library.Get(j.ctx, text)
	}
}

func (j *job) open(maxSteps int) (*library.Source, library.Settings, error) {
	source, err := j.source()
	if err != nil {
		return nil, library.Settings{}, err
	}
	settings, err := j.settings(maxSteps)
	if err == nil {
		err = library.Resolve(j.ctx, &settings.Options, j.service.library.Method)
	}
	return source, settings, err
}

func (j *job) problem() (*problem.Problem, solve.Options, error) {
	source, settings, err := j.open(defaultMaxSteps)
	if err != nil {
		return nil, solve.Options{}, err
	}
	p, o, err := source.Apply(j.ctx, settings)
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
