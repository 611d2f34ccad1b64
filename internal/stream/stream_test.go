package stream

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
)

const (
	shortRun = `{"type": "run", "id": %d, "problem": "two-discs", "method": "ppdm", "params": {"gamma": 1.2}}`
	// endless circles for ever on a problem wide enough to fill any buffer.
	endless = `{"type": "run", "id": %d, "slot": %q, "method": "projection", "maxIter": 10000000, "tol": 0,
		"problem": {"blocks": [{"size": 3000, "operator": {"offset": "1/3"}}]}}`
)

func runningJobs() int {
	stacks := make([]byte, 1<<22)
	return bytes.Count(stacks[:runtime.Stack(stacks, true)], []byte("service.(*job).do("))
}

func (c client) expectsAShortRun(id int) {
	c.Helper()
	c.send(fmt.Sprintf(shortRun, id))
	steps, done := c.until(id)
	if done.Status != "converged" || len(steps) != done.Iterations+1 || math.Abs(done.X["x"][0]-2.188358) > 1e-5 || steps[done.Iterations].Residual > 1e-6 {
		c.Fatalf("%d steps, then %s", len(steps), done.raw)
	}
}

func TestARunArrivesWholeUpToTenThousandSteps(t *testing.T) {
	c := serve(t, DefaultLimits).dial(t)
	c.expectsAShortRun(1)
	c.send(`{"type": "run", "id": 2, "problem": "two-discs", "method": "projection"}`)
	steps, done := c.until(2)
	for k, s := range steps {
		if s.K != k || len(s.W) != 6 {
			t.Fatalf("step %d is %+v", k, s)
		}
	}
	if len(steps) != 10_001 || done.Status != "limit" || done.Thinned {
		t.Fatalf("%d steps, then %s", len(steps), done.raw)
	}
}

func TestLongAndLargeRunsAreThinnedAndSaySo(t *testing.T) {
	c := serve(t, DefaultLimits).dial(t)
	for most, request := range map[int]string{
		20_000: `"problem": "rock-paper-scissors", "maxIter": 100001`,
		400:    `"problem": {"blocks": [{"size": 5000, "operator": {"offset": 1}}]}, "maxIter": 2001`,
	} {
		c.send(`{"type": "run", "id": 1, "method": "projection", ` + request + `}`)
		if steps, done := c.until(1); !done.Thinned || len(steps) > most || steps[len(steps)-1].K != done.Iterations {
			t.Errorf("%d steps, then %.200s", len(steps), done.raw)
		}
	}
}

func TestADivergingRunStaysValidJSON(t *testing.T) {
	c := serve(t, DefaultLimits).dial(t)
	c.send(`{"type": "run", "id": 1, "problem": "rotation", "method": "projection", "params": {"beta": 1e100}, "check": true}`)
	if _, done := c.until(1); done.Status != "diverged" || done.Broken != nil || !bytes.Contains(done.raw, []byte(`"broken":null`)) {
		t.Fatalf("%s", done.raw)
	}
}

func TestShortStepsAreMarked(t *testing.T) {
	c := serve(t, DefaultLimits).dial(t)
	c.send(`{"type": "run", "id": 1, "problem": "two-discs", "method": "ppdm", "printed": true, "params": {"beta": 0.2, "r": 0.2}, "check": true, "maxIter": 200}`)
	steps, done := c.until(1)
	marked := 0
	for _, s := range steps {
		if s.Short {
			marked++
		}
	}
	if marked == 0 || marked != *done.Broken {
		t.Fatalf("%d marked, %s", marked, done.raw)
	}
}

func TestBadMessagesGetAnErrorAndTheSocketLivesOn(t *testing.T) {
	limits := DefaultLimits
	limits.MessageBytes = 1000
	c := serve(t, limits).dial(t)
	for text, want := range map[string]string{
		`{"type": "run", `:         "one JSON object",
		`[1]`:                      "one JSON object",
		`{"type": "rnu", "id": 7}`: `did you mean "run"`,
		`{"type": "run", "id": 7}`: `"problem" must be`,
		`{"type": "run", "id": 7, "problem": "../../go.mod"}`:                                 "the gallery has no problem",
		`{"type": "run", "id": 7, "problem": {"blocks": 3}}`:                                  "blocks: expected a list",
		`{"type": "run", "id": 7, "params": {"beta": "x"}}`:                                   `"params`,
		`{"type": "run", "id": 7, "problem": "swirl", "tol": -1}`:                             "tolerance",
		`{"type": "run", "id": 7, "problem": "swirl", "params": {"beta": null}}`:              "must be a number",
		`{"type": "run", "id": 7, "problem": "swirl", "coords": [9]}`:                         "entries 0 to 2",
		`{"type": "run", "id": 7, "problem": "swirl", "start": {"y": 1}}`:                     `no coordinate "y"`,
		`{"type": "run", "id": 7, "problem": "two-discs", "method": "lqp1"}`:                  "does not apply",
		`{"type": "scene", "id": 7, "problem": "swirl", "axes": ["x1", "x1"]}`:                "cannot be an axis",
		`{"type": "explain", "id": 7, "problem": "swirl", "k": -1}`:                           "no step from iterate -1",
		`{"type": "map", "id": 7, "problem": "swirl", "method": "adm", "x": {"name": "tau"}}`: `"tau" is neither`,
		strings.Repeat(" ", 1500):                                                             "limit of 1000 bytes",
	} {
		c.send(text)
		if m := c.next(); m.Type != "error" || !strings.Contains(m.Message, want) || (m.ID == 7) != strings.Contains(text, `"id": 7`) {
			t.Errorf("%.60s: got %s, want %q", text, m.raw, want)
		}
	}
	if err := c.conn.WriteMessage(websocket.BinaryMessage, []byte{1}); err != nil || !strings.Contains(c.next().Message, "text frames") {
		t.Error("a binary frame was not refused", err)
	}
	c.expectsAShortRun(8)
}

func TestARunIsCancelled(t *testing.T) {
	for name, end := range map[string]func(client){
		"by a newer one":     func(c client) { c.expectsAShortRun(2) },
		"by a message":       func(c client) { c.send(`{"type": "cancel", "id": 1}`) },
		"by a closed socket": func(c client) { _ = c.conn.NetConn().Close() },
	} {
		t.Run(name, func(t *testing.T) {
			c := serve(t, DefaultLimits).dial(t)
			c.send(fmt.Sprintf(endless, 1, ""))
			if m := c.next(); m.Type != "steps" || runningJobs() != 1 {
				t.Fatalf("no steps while it computes: %.100s", m.raw)
			}
			end(c)
			eventually(t, "the run ends", func() bool { return runningJobs() == 0 })
		})
	}
}

func TestSlotsRunSideBySideUpToALimit(t *testing.T) {
	limits := DefaultLimits
	limits.Jobs = 2
	c := serve(t, limits).dial(t)
	c.send(fmt.Sprintf(endless, 1, "a"))
	c.expectsAShortRun(2)
	eventually(t, "only the first run is left", func() bool { return runningJobs() == 1 })
	c.send(fmt.Sprintf(endless, 3, "b"))
	c.send(fmt.Sprintf(endless, 4, "c"))
	if _, m := c.until(4); !strings.Contains(m.Message, "limit of 2 requests") {
		t.Fatalf("%s", m.raw)
	}
}

func TestAStalledReaderHoldsUpNoOneAndIsDropped(t *testing.T) {
	limits := DefaultLimits
	limits.WriteWait = time.Second
	server := serve(t, limits)
	stalled := server.dial(t)
	for i := range 4 {
		stalled.send(fmt.Sprintf(endless, i, fmt.Sprint(i)))
	}
	stalled.next()
	server.dial(t).expectsAShortRun(1)
	eventually(t, "its runs end", func() bool { return runningJobs() == 0 })
}

func TestAStormOfCancels(t *testing.T) {
	c := serve(t, DefaultLimits).dial(t)
	for i := range 200 {
		c.send(fmt.Sprintf(shortRun, i+10))
		c.send(fmt.Sprintf(`{"type": "cancel", "id": %d}`, i+10))
	}
	c.expectsAShortRun(1)
	eventually(t, "every run ends", func() bool { return runningJobs() == 0 })
}

func TestClosingTheHubClosesItsSockets(t *testing.T) {
	server := serve(t, DefaultLimits)
	c := server.dial(t)
	c.expectsAShortRun(1)
	server.Close()
	if _, _, err := c.conn.ReadMessage(); !websocket.IsCloseError(err, websocket.CloseGoingAway) {
		t.Fatal(err)
	}
}

func TestAMapStreamsEveryCell(t *testing.T) {
	c := serve(t, DefaultLimits).dial(t)
	c.send(`{"type": "map", "id": 1, "problem": "rotation", "method": "idm1", "cells": 16, "maxIter": 300,
		"x": {"name": "gamma", "lo": 0.1, "hi": 3}, "y": {"name": "r", "lo": 0.1, "hi": 10, "log": true}}`)
	statuses := map[any]int{}
	for m := c.next(); m.Type != "mapped"; m = c.next() {
		var batch struct{ Cells [][]any }
		if err := json.Unmarshal(m.raw, &batch); err != nil || m.Type == "error" {
			t.Fatalf("%s", m.raw)
		}
		for _, cell := range batch.Cells {
			statuses[cell[4]]++
		}
	}
	if len(statuses) != 3 || statuses["converged"]+statuses["limit"]+statuses["diverged"] != 256 {
		t.Fatal(statuses)
	}
}
