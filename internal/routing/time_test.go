package routing

import (
	"math"
	"testing"

	"fejer/internal/formula"
)

func TestWhereATimeEnds(t *testing.T) {
	never := math.Inf(1)
	for text, want := range map[string]float64{
		"1/(10-v)": 10, "1/(10-v)^2": 10, "1000+v+1/(37.3-v)": 37.3, "2+v/(1-v/0.003)": 0.003, "1+tan(v)": math.Pi / 2, "1/(100-v)": 100,
		"5-sqrt(4-v)": 4, "1-log(1-v/8)": 8, "30-v": 30,
		"1/(500-v)": never, "1+v^4": never, "exp(9*v)": never, "1+sqrt(v)": never, "2+tanh(v-9)": never, "2+sin(v)": never,
		"2+sign(v-3)": never, "1+max(0,1e6*(v-7))": never, "1+1/(1+v)": never,
	} {
		node, err := formula.Parse(text, func(name string) (*formula.Node, error) { return formula.Variable(name, 0), nil })
		if err != nil {
			t.Fatal(err)
		}
		time := Time{Formula: node.Simplify().Compile()}
		if got := time.Edge(0, 100); got != want && !(math.Abs(got/want-1) < 1e-11) {
			t.Errorf("%s ends at %v, not %v", text, got, want)
		}
	}
}
