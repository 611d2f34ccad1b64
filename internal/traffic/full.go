package traffic

import (
	"context"
	"math"
	"slices"

	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/routing"
	"fejer/internal/sparse"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// bytesPerFlow is what an origin's flow on a link takes while the problem is built.
const bytesPerFlow = 400

// full is the equilibrium as a structured VI. Block x holds the link flows of each origin and block v the total link
// flows, with the time function as its operator. The coupling is Σx = v on each link, then flow balance.
//
// It is stated in scaled units, in which the methods' Euclidean steps suit every network: see docs/networks.md.
type full struct {
	*graph
	shares             []share // by origin
	flows, variables   int     // the sizes of x, and of x and v
	rowUnit, colUnit   []float64
	flowUnit, timeUnit float64
}

// share is an origin's part of the problem: a column for each of its links, and a row for each of their nodes.
type share struct {
	column, row  int
	links, nodes []int
}

func (g *graph) fullProblem(ctx context.Context) (*problem.Problem, error) {
	if err := fair.Charge(ctx, bytesPerFlow*len(g.Origins)*len(g.Links)); err != nil {
		return nil, err
	}
	f := &full{graph: g}
	entries, b, err := f.coupling(ctx)
	if err != nil {
		return nil, err
	}
	// Finer units of flow suit larger networks. The rule is fitted to the public ones.
	fineness := max(3, math.Sqrt(float64(f.flows))/2.5)
	f.flowUnit = g.Demand() / float64(len(g.Origins)) / fineness
	f.timeUnit = g.typicalTime(ctx, f.flowUnit)
	f.rowUnit, f.colUnit = equilibrate(entries, len(b), f.variables)
	for i := range b {
		b[i] *= f.rowUnit[i] / f.flowUnit
	}
	if !vec.AllFinite(b) {
		return nil, errTooLarge
	}
	totals, err := g.totals(ctx, f.flows, func(a int) float64 { return f.colUnit[f.flows+a] }, f.flowUnit, f.timeUnit)
	if err != nil {
		return nil, err
	}
	p := problem.New([]problem.Block{originFlows(f.flows), totals}, entries, b)
	p.ResidualUnit = fineness * math.Sqrt(float64(p.N+p.M)) // root mean square, relative to an origin's demand
	p.About.Statement = []string{
		`x_{oa} \ge 0 \text{ is origin } o \text{'s flow on link } a`, `0 \le v_a \le \text{limit}_a,\ F(v)_a = t_a(v_a)`,
		`\textstyle\sum_o x_{oa} = v_a`, `\text{out} - \text{in} = \text{demand, at each node}`,
	}
	g.equip(p, f)
	return p, nil
}

func originFlows(size int) problem.Block {
	return problem.Block{Name: "x", Hi: size, Set: problem.Orthant(size), F: problem.Affine(nil, make([]float64, size))}
}

// coupling lays out the shares, and returns A and b in the file's units.
func (f *full) coupling(ctx context.Context) (entries []sparse.Entry, b []float64, err error) {
	b, rows := make([]float64, len(f.Links)), make([]int, f.Nodes)
	entries = make([]sparse.Entry, 0, (3*len(f.Origins)+1)*len(f.Links))
	for _, o := range f.Origins {
		if err := fair.Interrupted(ctx); err != nil {
			return nil, nil, err
		}
		s := share{column: f.flows, row: len(b), links: f.usefulLinks(o)}
		slices.Sort(s.links)
		row := func(node int) int {
			if rows[node] < s.row {
				rows[node], b, s.nodes = len(b), append(b, 0), append(s.nodes, node)
			}
			return rows[node]
		}
		for _, a := range s.links {
			entries = append(entries,
				sparse.Entry{Row: a, Col: f.flows, Value: 1},
				sparse.Entry{Row: row(f.Links[a].From), Col: f.flows, Value: 1},
				sparse.Entry{Row: row(f.Links[a].To), Col: f.flows, Value: -1})
			f.flows++
		}
		b[rows[o.Node]] = o.Demand
		for _, trip := range o.Trips {
			b[rows[trip.To]] -= trip.Demand
		}
		f.shares = append(f.shares, s)
	}
	for a := range f.Links {
		entries = append(entries, sparse.Entry{Row: a, Col: f.flows + a, Value: -1})
	}
	f.variables = f.flows + len(f.Links)
	return entries, b, nil
}

// typicalTime is the links' mean time at a flow. None counts for more than a whole trip, so a road that all avoid sets no scale.
func (g *graph) typicalTime(ctx context.Context, flow float64) (mean float64) {
	times := make([]float64, len(g.Links))
	for a := range g.Links {
		times[a] = max(0, g.Links[a].Time.Value(min(flow, g.Links[a].Edge/2)))
	}
	trip := g.LeastCost(times, func() error { return fair.Interrupted(ctx) }) / g.Demand()
	for _, time := range times {
		mean += min(time, trip) / float64(len(times))
	}
	if !(mean > 0) || !vec.Finite(mean) {
		return 1
	}
	return mean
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

// travellers is what a unit of a variable stands for.
func (f *full) travellers(column int) float64 { return f.colUnit[column] * f.flowUnit }

func (f *full) link(w []float64, a int) (flow, cost float64) {
	link := &f.Links[a]
	if flow = vec.Clamp(w[f.flows+a]*f.travellers(f.flows+a), 0, link.Most()); flow < atLimit*link.Limit {
		return flow, 0
	}
	// The multiplier of Σx = v is minus all that the link costs, of which the time is only part.
	return flow, -w[f.variables+a] * f.rowUnit[a] * f.timeUnit
}

func (f *full) write(ctx context.Context, w []float64, traffic *routing.Assignment) {
	own := make([]float64, len(f.Links))
	for o, s := range f.shares {
		clear(own)
		traffic.AddFlowsOf(o, own)
		for i, a := range s.links {
			w[s.column+i] = own[a] / f.travellers(s.column+i)
		}
	}
	for a, flow := range traffic.Flows {
		w[f.flows+a] = flow / f.travellers(f.flows+a)
	}
	f.multipliers(ctx, w[f.variables:], traffic.Costs)
}

// multipliers sets λ to minus the links' costs, and minus the cost from each origin to each of its nodes.
func (f *full) multipliers(ctx context.Context, lambda, costs []float64) {
	for a, cost := range costs {
		lambda[a] = -cost / (f.rowUnit[a] * f.timeUnit)
	}
	tree := f.NewTree()
	for o, s := range f.shares {
		if fair.Interrupted(ctx) != nil {
			return
		}
		tree.Grow(f.Origins[o].Node, costs)
		// Any constant may be added to an origin's costs. The one that makes λ shortest is where the other methods end.
		var sum, weights float64
		for i, node := range s.nodes {
			weight := 1 / (f.rowUnit[s.row+i] * f.rowUnit[s.row+i])
			sum, weights = sum+weight*tree.Cost[node], weights+weight
		}
		for i, node := range s.nodes {
			lambda[s.row+i] = (sum/weights - tree.Cost[node]) / (f.rowUnit[s.row+i] * f.timeUnit)
		}
	}
}

func (f *full) certify(ctx context.Context, weights []float64) []float64 {
	y := make([]float64, len(f.rowUnit))
	f.multipliers(ctx, y, weights)
	floats.Scale(1/vec.Norm(y), y)
	return y
}
