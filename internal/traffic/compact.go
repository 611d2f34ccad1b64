package traffic

import (
	"context"
	"fmt"

	"fejer/internal/problem"
	"fejer/internal/problemfile"
	"fejer/internal/routing"
	"fejer/internal/sparse"
)

// compact holds only each link's flow and then each link's price, in the file's units. It has no coupling, so it is
// the equilibrium only to a method that keeps the trips itself. The others are given the full problem.
type compact struct{ *graph }

func (g *graph) compactProblem(ctx context.Context) (*problem.Problem, error) {
	n := len(g.Links)
	totals, err := g.compactTotals(ctx)
	if err != nil {
		return nil, err
	}
	prices := problem.Block{Name: "price", Lo: n, Hi: 2 * n, Set: problem.Orthant(n), F: problem.Affine(nil, make([]float64, n))}
	p := problem.New([]problem.Block{totals, prices}, nil, nil)
	p.About.Statement = []string{
		`0 \le v_a \le \text{limit}_a \text{ is the flow on link } a`, `\text{price}_a \ge 0, \text{ and } 0 \text{ below the limit}`,
		`\text{each trip takes only its cheapest routes}`,
	}
	g.equip(p, compact{g})

	totals.Lo, totals.Hi = 1, 1+n
	expansion := &problem.Expansion{
		Outline: problem.New([]problem.Block{originFlows(1), totals}, []sparse.Entry{{Value: 1}, {Col: 1, Value: -1}}, []float64{0}),
		Build:   g.fullProblem,
	}
	if len(g.Origins)*n > problemfile.MaxVariables {
		expansion.Refusal = fmt.Sprintf("%d origins times %d links is more than its limit of %d variables", len(g.Origins), n, problemfile.MaxVariables)
	}
	p.About.Roads.Full = expansion
	return p, nil
}

// compactTotals leaves the times out of its operator unless they are formulas, whose monotonicity is to be checked.
func (g *graph) compactTotals(ctx context.Context) (problem.Block, error) {
	if g.network.Links[0].Formula != nil {
		return g.totals(ctx, 0, func(int) float64 { return 1 }, 1, 1)
	}
	n := len(g.Links)
	most := make([]float64, n)
	for a := range most {
		most[a] = g.Links[a].Most()
	}
	return problem.Block{Name: "v", Hi: n, Set: problem.NewBox(make([]float64, n), most), F: problem.Affine(nil, make([]float64, n))}, nil
}

func (c compact) link(w []float64, a int) (flow, cost float64) {
	link, price := &c.Links[a], w[len(c.Links)+a]
	if flow = min(max(0, w[a]), link.Most()); flow < atLimit*link.Limit || price == 0 {
		return flow, 0
	}
	return flow, link.Time.Value(flow) + link.Toll + price
}

func (c compact) write(_ context.Context, w []float64, traffic *routing.Assignment) {
	copy(w, traffic.Flows)
	copy(w[len(c.Links):], traffic.Prices)
}

func (compact) certify(_ context.Context, weights []float64) []float64 { return weights }

// tripFlaw finds none: the method that holds the routes has each trip's gap in its residual.
func (compact) tripFlaw(context.Context, []float64, []float64, []float64, float64) string { return "" }
