package traffic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"fejer/internal/fair"
	"fejer/internal/formula"
	"fejer/internal/problem"
	"fejer/internal/problemfile"
	"fejer/internal/sparse"
	"fejer/internal/vec"
)

// bytesPerFlow is what an origin's flow on a link takes while the problem is built.
const bytesPerFlow = 400

// Problem states the user equilibrium as a structured VI. Block x holds the link flows of each origin and block v the
// total link flows, with the time function as its operator. The coupling is Σx = v on each link, then flow balance.
//
// It is stated in scaled units, in which the methods' Euclidean steps suit every network: see docs/networks.md.
func (n *Network) Problem(ctx context.Context) (*problem.Problem, error) {
	if err := fair.Charge(ctx, n.bytes()); err != nil {
		return nil, err
	}
	g := newGraph(n)
	if len(g.origins) == 0 {
		return nil, errors.New("the network has no trips between different nodes")
	}
	if len(g.origins)*len(n.Links) > problemfile.MaxVariables {
		return nil, fmt.Errorf("%d origins times %d links is more than the limit of %d variables", len(g.origins), len(n.Links), problemfile.MaxVariables)
	}
	if err := fair.Charge(ctx, bytesPerFlow*len(g.origins)*len(n.Links)); err != nil {
		return nil, err
	}
	entries, b, flows, err := g.coupling(ctx)
	if err != nil {
		return nil, err
	}
	// Finer units of flow suit larger networks. The rule is fitted to the public ones.
	share := max(3, math.Sqrt(float64(flows))/2.5)
	flowUnit, timeUnit := g.units(share)
	rowUnit, colUnit := equilibrate(entries, len(b), flows+len(n.Links))
	for i := range b {
		b[i] *= rowUnit[i] / flowUnit
	}

	times, limits := make([]*formula.Node, len(n.Links)), make([]float64, len(n.Links))
	for a, link := range n.Links {
		unit := colUnit[flows+a]
		// Some methods look below zero flow, where a power is undefined or no longer monotone.
		flow := formula.Mul(formula.Number(unit*flowUnit), formula.Call("max", formula.Variable("v", a), formula.Number(0)))
		cost := formula.Sum(link.Time.Substitute(func(*formula.Node) *formula.Node { return flow }), formula.Number(link.Toll))
		times[a], limits[a] = formula.Mul(formula.Number(unit/timeUnit), cost), link.Limit/(unit*flowUnit)
	}
	operator, err := problem.FromFormulas(ctx, times, len(times))
	if err != nil {
		return nil, err
	}
	if !vec.AllFinite(b) || !vec.AllFinite(operator.Offset) {
		return nil, errors.New("the demands or the times are too large to compute with")
	}
	p := problem.New([]problem.Block{
		{Name: "x", Hi: flows, Set: problem.Orthant(flows), F: problem.Affine(nil, make([]float64, flows))},
		{Name: "v", Lo: flows, Hi: flows + len(n.Links), Set: problem.NewBox(make([]float64, len(limits)), limits), F: operator},
	}, entries, b)
	p.Advice = &problem.Advice{Method: "idm1", Params: map[string]float64{"beta": 1, "r": 1, "gamma": 1.5}}
	p.ResidualUnit = share * math.Sqrt(float64(p.N+p.M)) // root mean square, relative to an origin's demand
	p.About.Statement = []string{
		`x_{oa} \ge 0 \text{ is origin } o \text{'s flow on link } a`, `0 \le v_a \le \text{limit}_a,\ F(v)_a = t_a(v_a)`,
		`\textstyle\sum_o x_{oa} = v_a`, `\text{out} - \text{in} = \text{demand, at each node}`,
	}
	p.About.Roads = g.roads(func(w []float64, a int) (flow, price float64) {
		scaled := vec.Clamp(w[flows+a], 0, limits[a])
		if scaled < 0.999*limits[a] {
			return scaled * colUnit[flows+a] * flowUnit, 0
		}
		// The multiplier of Σx = v is minus all that the link costs, of which the time is only part.
		return scaled * colUnit[flows+a] * flowUnit, -w[p.N+a] * rowUnit[a] * timeUnit
	})
	return p, nil
}

// coupling returns A and b in the file's units, and the size of block x.
func (g *graph) coupling(ctx context.Context) (entries []sparse.Entry, b []float64, flows int, err error) {
	b = make([]float64, len(g.Links))
	for _, o := range g.origins {
		links, err := g.usefulLinks(o)
		if err = cmp.Or(err, fair.Interrupted(ctx)); err != nil {
			return nil, nil, 0, err
		}
		slices.Sort(links)
		rows := map[int]int{}
		row := func(node int) int {
			if _, seen := rows[node]; !seen {
				rows[node], b = len(b), append(b, 0)
			}
			return rows[node]
		}
		for _, a := range links {
			entries = append(entries,
				sparse.Entry{Row: a, Col: flows, Value: 1},
				sparse.Entry{Row: row(g.Links[a].From), Col: flows, Value: 1},
				sparse.Entry{Row: row(g.Links[a].To), Col: flows, Value: -1})
			flows++
		}
		b[rows[o.node]] = o.demand
		for _, trip := range o.trips {
			b[rows[trip.To]] -= trip.Demand
		}
	}
	for a := range g.Links {
		entries = append(entries, sparse.Entry{Row: a, Col: flows + a, Value: -1})
	}
	return entries, b, flows, nil
}

// units returns an origin's mean demand divided by share, and the mean time of a link at that flow.
func (g *graph) units(share float64) (flow, time float64) {
	for _, o := range g.origins {
		flow += o.demand / float64(len(g.origins)) / share
	}
	for _, link := range g.Links {
		time += link.Time.Compile().Value([]float64{flow}) / float64(len(g.Links))
	}
	if !(time > 0) || !vec.Finite(time) {
		time = 1
	}
	return flow, time
}

// equilibrate divides each row and column of a ±1 matrix by the root of its count of entries, which makes ‖A‖ ≤ 1.
func equilibrate(entries []sparse.Entry, rows, cols int) (rowUnit, colUnit []float64) {
	rowUnit, colUnit = make([]float64, rows), make([]float64, cols)
	for _, e := range entries {
		rowUnit[e.Row]++
		colUnit[e.Col]++
	}
	for _, units := range [][]float64{rowUnit, colUnit} {
		for i, count := range units {
			units[i] = 1 / math.Sqrt(count)
		}
	}
	for i, e := range entries {
		entries[i].Value *= rowUnit[e.Row] * colUnit[e.Col]
	}
	return rowUnit, colUnit
}
