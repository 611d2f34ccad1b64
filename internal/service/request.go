package service

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"fejer/internal/explore"
	"fejer/internal/library"
	"fejer/internal/problem"
	"fejer/internal/solve"
)

const (
	defaultMaxSteps = 10_000
	// MaxSteps is the most steps that a request may ask for.
	MaxSteps       = 10_000_000
	maxCoordinates = 256
)

// Request is any message from a client. docs/protocol.md says which fields go with which type.
type Request struct {
	Type string          `json:"type"`
	ID   json.RawMessage `json:"id" ts:"number"`
	// Slot names the job that this one replaces. Jobs in different slots run side by side.
	Slot string `json:"slot"`

	Problem json.RawMessage     `json:"problem" ts:"string"`
	Method  string              `json:"method"`
	Params  map[string]*float64 `json:"params"`
	Printed bool                `json:"printed"`
	Start   json.RawMessage     `json:"start" ts:"Vec | Values"`
	Tol     *float64            `json:"tol"`
	MaxIter *int                `json:"maxIter"`
	Stop    string              `json:"stop"`
	// Promising makes the automatic choice that of a run with Check.
	Promising bool `json:"promising"`

	Check  bool  `json:"check"`
	Detail bool  `json:"detail"`
	Coords []int `json:"coords"`
	K      int   `json:"k"`

	Away   bool    `json:"away"`
	Link   string  `json:"link"`
	Source *string `json:"source"`

	Question string `json:"question"`
	Choice   int    `json:"choice"`
	Voter    string `json:"voter"`

	Seconds float64 `json:"seconds"`
	Seed    int     `json:"seed"`

	Formulas []string `json:"formulas"`

	Axes      []string  `json:"axes"`
	Points    []float64 `json:"points"`
	Signposts bool      `json:"signposts"`
	OnSets    bool      `json:"onSets"`

	X *explore.Axis `json:"x"`
	Y *explore.Axis `json:"y"`
	// Share is [i, n] to have only every n-th cell computed, from the i-th.
	Share [2]int `json:"share" ts:"[number, number]"`
	Cells int    `json:"cells"`
}

func parseRequest(data []byte) (*Request, error) {
	r := &Request{}
	err := json.Unmarshal(data, r)
	if len(r.ID) > 100 || len(r.Slot) > 100 {
		return &Request{}, errors.New("an id or a slot has at most 100 characters")
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		return r, fmt.Errorf("the field %.60q cannot hold this value (%.60s)", wrong.Field, wrong.Value)
	} else if err != nil {
		return r, fmt.Errorf("a message is one JSON object: %s", strings.TrimPrefix(err.Error(), "json: "))
	}
	return r, nil
}

// document returns the request's problem, and whether that is the text of a file and not a gallery id.
func (r *Request) document() (text string, isDocument bool) {
	if bytes.HasPrefix(r.Problem, []byte("{")) {
		return string(r.Problem), true
	}
	_ = json.Unmarshal(r.Problem, &text) // anything but a string leaves it empty
	return text, strings.Contains(text, "\n") || strings.HasPrefix(text, "{")
}

// bytes is about what the request holds while it is worked on: its long fields as sent, and decoded.
func (r *Request) bytes() int {
	bytes := 2*len(r.Method) + 3*len(r.Problem) + 5*len(r.Start) + 8*(len(r.Points)+len(r.Coords)) + 64*len(r.Params)
	for _, text := range r.Formulas {
		bytes += len(text)
	}
	return bytes
}

func (r *Request) settings(maxSteps int) (library.Settings, error) {
	s := library.Settings{Set: map[string]float64{}, Options: solve.Options{
		Method: r.Method, Printed: r.Printed, PaperStop: r.Stop == "paper", Tolerance: solve.DefaultTolerance, MaxSteps: maxSteps,
		Promising: r.Promising || r.Check && r.Type == "run",
	}}
	for name, value := range r.Params {
		if value == nil {
			return s, fmt.Errorf("the parameter %.60q must be a number", name)
		}
		s.Set[name] = *value
	}
	if r.Tol != nil {
		s.Tolerance = *r.Tol
	}
	if r.MaxIter != nil {
		s.MaxSteps = *r.MaxIter
	}
	switch {
	case r.Stop != "" && r.Stop != "residual" && r.Stop != "paper":
		return s, fmt.Errorf(`"stop" is "residual" or "paper", not %.60q`, r.Stop)
	case s.MaxSteps > MaxSteps:
		return s, fmt.Errorf(`"maxIter" is above the limit of %d steps`, MaxSteps)
	case len(r.Start) == 0:
	case r.Start[0] == '{' && json.Unmarshal(r.Start, &s.Move) == nil:
	case json.Unmarshal(r.Start, &s.Start) != nil:
		return s, errors.New(`"start" is a list of numbers, or an object of numbers by coordinate`)
	}
	return s, nil
}

func (r *Request) checkCoords(p *problem.Problem) error {
	if len(r.Coords) > maxCoordinates {
		return fmt.Errorf(`"coords" lists more than the limit of %d entries`, maxCoordinates)
	}
	for _, i := range r.Coords {
		if i < 0 || i >= p.N+p.M {
			return fmt.Errorf(`"coords" holds %d, but w has entries 0 to %d`, i, p.N+p.M-1)
		}
	}
	return nil
}
