package service

import (
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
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
	if err := c.Handle(must(ParseRequest(fmt.Appendf(nil, format, args...)))); err != nil {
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
