package service

import (
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"fejer/internal/library"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newService(t testing.TB, limits Limits) *Service {
	s := New(t.Context(), must(library.New()), limits)
	t.Cleanup(s.Wait)
	return s
}

// caller is a client with no socket. Like a socket, it takes a frame only when it is ready for one.
type caller struct {
	testing.TB
	*Client
	frames chan Frame
}

func (s *Service) call(t testing.TB, host bool) caller {
	frames := make(chan Frame)
	return caller{t, s.Connect(t.Context(), host, func(ctx context.Context, _ json.RawMessage, f Frame) error {
		select {
		case frames <- f:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}), frames}
}

func (c caller) post(format string, args ...any) {
	c.Helper()
	if err := c.Handle(must(c.Decode(fmt.Appendf(nil, format, args...)))); err != nil {
		c.Fatal(err)
	}
}

// last reads past any steps, and fails unless the frame after them holds this text.
func (c caller) last(want string) {
	c.Helper()
	f := <-c.frames
	for f.Kind == "steps" {
		f = <-c.frames
	}
	if !strings.Contains(string(f.Body), want) {
		c.Fatalf("got %s %.300s, want %q", f.Kind, f.Body, want)
	}
}

func (c caller) expectsAShortRun() {
	c.Helper()
	c.post(`{"type": "run", "slot": "short", "problem": "two-discs", "method": "ppdm"}`)
	c.last(`"status":"converged"`)
}

func TestAPanicFailsOnlyItsOwnRequest(t *testing.T) {
	handlers["faulty"] = func(*job) error { panic("on purpose") }
	t.Cleanup(func() { delete(handlers, "faulty") })
	c := newService(t, DefaultLimits).call(t, true)
	c.post(`{"type": "faulty"}`)
	c.last("internal error")
	c.expectsAShortRun()
}

func TestTheServiceNeedsNoHTTP(t *testing.T) {
	if imports := string(must(exec.Command("go", "list", "-deps", ".").Output())); strings.Contains(imports, "\nnet/http\n") || !strings.Contains(imports, "fejer/internal/solve") {
		t.Fatal(imports)
	}
}

func TestRepliesAreWhatIsDeclared(t *testing.T) {
	c := newService(t, DefaultLimits).call(t, true)
	seen := map[string]bool{}
	for _, request := range []string{
		`"run", "problem": "grid-city", "detail": true, "maxIter": 300`,
		`"run", "problem": "general-vi", "detail": true, "check": true, "coords": [0]`,
		`"run", "problem": "two-discs", "method": "ppdm", "printed": true, "params": {"beta": 0.2, "r": 0.2}, "detail": true, "check": true, "maxIter": 200`,
		`"scene", "problem": "braess"`, `"field", "problem": "swirl", "points": [1, 2]`, `"explain", "problem": "swirl", "method": "ppdm", "check": true`,
		`"map", "problem": "swirl", "method": "adm", "cells": 2, "x": {"name": "beta", "lo": 1, "hi": 2}`, `"tune", "problem": "swirl", "method": "adm", "maxIter": 100`,
		`"tables"`, `"hunt", "method": "interior", "seconds": 600`, `"levels", "problem": "lasso", "points": [1, 2]`, `"method", "method": "tseng"`, `"source", "problem": "swirl"`, `"typeset", "formulas": ["x"]`, `"run", "problem": "blocks: 3\n"`,
	} {
		c.post(`{"type": %s}`, request)
		for partial := true; partial; {
			f := <-c.frames
			if f.Kind == "hunting" && !seen[f.Kind] { // one with a quick find then takes its place
				c.post(`{"type": "hunt", "method": "projection", "seconds": 600}`)
			}
			partial, seen[f.Kind] = slices.Contains([]string{"plan", "steps", "grid", "cells", "hunting"}, f.Kind), true
			// The blocks' names are the user's, and Blocks only writes them.
			body := regexp.MustCompile(`"x":\{[^}]*\},`).ReplaceAll(f.Body, nil)
			decoder := json.NewDecoder(strings.NewReader(fmt.Sprintf("{%q: %s}", f.Kind, body)))
			if decoder.DisallowUnknownFields(); decoder.Decode(new(Replies)) != nil {
				t.Fatalf("%s is not as declared: %.400s", f.Kind, f.Body)
			}
		}
	}
	if len(seen) != reflect.TypeFor[Replies]().NumField() {
		t.Fatalf("only %v were sent", seen)
	}
}
