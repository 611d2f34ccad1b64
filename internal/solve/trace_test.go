package solve_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"fejer/internal/document"
	"fejer/internal/problem"
	"fejer/internal/problemfile"
	"fejer/internal/solve"
	"fejer/internal/solve/script"
	"fejer/internal/solve/step"
)

// trace is the first steps of a run, from an independent NumPy implementation.
type trace struct {
	Problem, Method string
	Params          step.Params
	Printed         bool
	Iterates        [][]float64
	Residuals       []float64
	Promised        []*float64
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(text string) *problem.Problem {
	return must(problemfile.Parse(context.Background(), []byte(text)))
}

func readMethod(id string, text []byte) (*step.Method, error) {
	doc, err := document.Parse(context.Background(), text)
	if err != nil {
		return nil, err
	}
	return script.Read(id, doc)
}

var ppdmAgain = must(readMethod("ppdm-again", must(os.ReadFile("testdata/ppdm-again.yaml"))))

func traceProblem(name string) *problem.Problem {
	return must(problemfile.Parse(context.Background(), must(os.ReadFile("testdata/problems/"+name+".json"))))
}

func solveWith(t testing.TB, p *problem.Problem, method string, params step.Params) *solve.Result {
	t.Helper()
	plan, err := solve.Prepare(t.Context(), p, solve.Options{Method: method, Params: params, Tolerance: solve.DefaultTolerance, MaxSteps: 100_000})
	if err != nil {
		t.Fatal(err)
	}
	return must(plan.Run(t.Context(), nil))
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}

func TestTraces(t *testing.T) {
	covered := map[string]bool{}
	for line := range bytes.Lines(slices.Concat(must(os.ReadFile("testdata/traces.jsonl")), must(os.ReadFile("testdata/textbook.jsonl")))) {
		var want trace
		if err := json.Unmarshal(line, &want); err != nil {
			t.Fatal(err)
		}
		if covered[want.Method] = true; want.Method == ppdmAgain.ID {
			inGo := want
			inGo.Method = "ppdm"
			t.Run(want.Problem+"/ppdm", func(t *testing.T) { checkTrace(t, inGo) })
		}
		t.Run(fmt.Sprintf("%s/%s/printed=%t", want.Problem, want.Method, want.Printed), func(t *testing.T) { checkTrace(t, want) })
	}
	for _, m := range beyondRoads {
		// A method that works on the whole problem has no published steps to follow, and is held to known solutions.
		if !covered[m.ID] && !m.Rescales {
			t.Errorf("%s has no trace", m.ID)
		}
	}
}

func checkTrace(t *testing.T, want trace) {
	o := solve.Options{Method: want.Method, Params: want.Params, Printed: want.Printed, MaxSteps: len(want.Iterates) - 1}
	if want.Method == ppdmAgain.ID {
		o.File = ppdmAgain
	}
	result := must(must(solve.Prepare(t.Context(), traceProblem(want.Problem), o)).Run(t.Context(), func(it *solve.Iterate) error {
		for i, w := range want.Iterates[it.K] {
			if math.Abs(it.W[i]-w) > 1e-7 {
				t.Fatalf("iterate %d is %v, want %v", it.K, it.W, want.Iterates[it.K])
			}
		}
		if math.Abs(it.Residual.Total-want.Residuals[it.K]) > 1e-7 {
			t.Fatalf("residual %d is %v, want %v", it.K, it.Residual.Total, want.Residuals[it.K])
		}
		if it.K == 0 {
			return nil
		}
		if promised := want.Promised[it.K-1]; (promised == nil) != math.IsNaN(it.Promised) || promised != nil && !near(it.Promised, *promised, 1e-7) {
			t.Fatalf("step %d promises %v, want %s", it.K, it.Promised, must(json.Marshal(promised)))
		}
		return nil
	}))
	if result.Iterations != o.MaxSteps {
		t.Fatalf("ended after %d steps: %s", result.Iterations, result.Message)
	}
}
