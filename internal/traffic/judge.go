package traffic

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"fejer/internal/fair"
	"fejer/internal/problem"
	"fejer/internal/vec"
)

const (
	// gapFactor times the tolerance bounds the relative gap.
	gapFactor = 100
	// mostUnserved is the share of a trip's own demand by which its flow may be off.
	mostUnserved = 1e-3
	// rounding is the share of a sum that its rounding may explain.
	rounding = 1e-13
)

// judge holds a point to Wardrop's conditions, in the file's units.
func (g *graph) judge(ctx context.Context, f form, w []float64, tolerance float64) problem.Nearness {
	load, costs := g.load(ctx, f.link, w)
	flaw := cmp.Or(g.timeFlaw(load), g.balanceFlaw(load.Flows))
	if flaw == "" && !(load.Gap <= max(gapFactor*tolerance, rounding)) {
		flaw = fmt.Sprintf("the relative gap is %.2g", load.Gap)
	}
	if flaw == "" {
		flaw = f.tripFlaw(ctx, w, load.Flows, costs, math.Sqrt(max(tolerance, rounding)))
	}
	return problem.Nearness{Distance: load.Gap, Flaw: flaw}
}

func (g *graph) timeFlaw(load problem.Load) string {
	for a, time := range load.Times {
		switch link := &g.Links[a]; {
		case link.Impassable:
		case !vec.Finite(time) || time < min(0, link.Time.Value(0)) || time+link.Toll < 0:
			return fmt.Sprintf("the time of link %d is %.3g", a+1, time)
		case load.Flows[a] > link.Brink()*(1-rounding):
			return fmt.Sprintf("link %d is filled to %.6g, where its time ends", a+1, link.Edge)
		}
	}
	return ""
}

// balanceFlaw holds the total flows at each node to the smallest trip that starts or ends there, or else to what passes.
func (g *graph) balanceFlaw(flows []float64) string {
	surplus, passing := make([]float64, g.Nodes), make([]float64, g.Nodes)
	smallest := slices.Repeat([]float64{math.Inf(1)}, g.Nodes)
	for a, flow := range flows {
		from, to := g.Links[a].From, g.Links[a].To
		surplus[from], passing[from] = surplus[from]-flow, passing[from]+flow
		surplus[to], passing[to] = surplus[to]+flow, passing[to]+flow
	}
	for _, o := range g.Origins {
		surplus[o.Node] += o.Demand
		for _, trip := range o.Trips {
			surplus[trip.To] -= trip.Demand
			smallest[o.Node], smallest[trip.To] = min(smallest[o.Node], trip.Demand), min(smallest[trip.To], trip.Demand)
		}
	}
	smallestOfAll := slices.Min(smallest)
	for node, off := range surplus {
		scale := smallest[node]
		if math.IsInf(scale, 1) {
			scale = max(smallestOfAll, passing[node]/2)
		}
		if !(math.Abs(off) <= mostUnserved*scale+rounding*passing[node]) {
			return fmt.Sprintf("the flows at node %s miss its trips by %.2g", g.network.Nodes[node].Name, math.Abs(off))
		}
	}
	return ""
}

// tripFlaw follows each origin's flow to its trips, taking the travellers who leave a node as a fair sample of those who came.
func (f *full) tripFlaw(ctx context.Context, w, flows, costs []float64, mostExcess float64) string {
	own := func(column int) float64 { return max(0, w[column]) * f.travellers(column) }
	reported := make([]float64, len(flows)) // the share of Σx that v carries
	for _, s := range f.shares {
		for i, a := range s.links {
			reported[a] += own(s.column + i)
		}
	}
	for a, sum := range reported {
		if sum > 0 {
			reported[a] = min(1, flows[a]/sum)
		}
	}
	tree, nodes := f.NewTree(), make([]arrivals, f.Nodes)
	var used []stream
	for o, s := range f.shares {
		if err := fair.Interrupted(ctx); err != nil {
			return "the check of the trips was interrupted"
		}
		origin := f.Origins[o]
		tree.Grow(origin.Node, costs)
		clear(nodes)
		used = used[:0]
		for i, a := range s.links {
			if from, to, flow := f.Links[a].From, f.Links[a].To, own(s.column+i); flow > 0 {
				used = append(used, stream{from, to, flow, reported[a], tree.Cost[from] + costs[a] - tree.Cost[to]})
				nodes[from].out, nodes[to].in = nodes[from].out+flow, nodes[to].in+flow
			}
		}
		noise := rounding * f.timeUnit // what is lost in the cost of the origin's dearest trip
		for _, trip := range origin.Trips {
			nodes[trip.To].out, noise = nodes[trip.To].out+trip.Demand, max(noise, rounding*tree.Cost[trip.To])
		}
		slices.SortFunc(used, func(a, b stream) int { return cmp.Or(cmp.Compare(tree.Cost[a.to], tree.Cost[b.to]), a.to-b.to) })
		nodes[origin.Node].genuine = 1
		trace(nodes, used)
		for _, trip := range origin.Trips {
			end, least := nodes[trip.To], tree.Cost[trip.To]
			off := max(1-end.genuine, (math.Abs(end.in-end.out)-rounding*end.in)/trip.Demand)
			name := func() string {
				return "the trip from " + f.network.Nodes[origin.Node].Name + " to " + f.network.Nodes[trip.To].Name
			}
			switch {
			case !(off <= mostUnserved):
				return fmt.Sprintf("the flow of %s is off by %.2g%% of its demand", name(), 100*off)
			case end.excess > mostExcess*least+noise:
				return fmt.Sprintf("%s costs %.6g where it could cost %.6g", name(), least+end.excess, least)
			}
		}
	}
	return ""
}

// stream is an origin's flow on a link. Its detour is what taking the link adds to the least cost of reaching its end.
type stream struct {
	from, to               int
	flow, reported, detour float64
}

// arrivals describes an origin's travellers at a node: the share of them that came all the way, and their mean detour.
type arrivals struct{ in, out, genuine, excess float64 }

// trace takes streams that are grouped by their ends. One pass does if they are in order, but ties and loops need more.
func trace(nodes []arrivals, streams []stream) {
	for pass, changed := 0, true; changed && pass < 100; pass++ {
		changed = false
		var genuine, excess float64
		for i, s := range streams {
			genuine += s.flow * s.reported * nodes[s.from].genuine
			excess += s.flow * (nodes[s.from].excess + s.detour)
			if i+1 < len(streams) && streams[i+1].to == s.to {
				continue
			}
			end := &nodes[s.to]
			genuine, excess = genuine/max(end.in, end.out), excess/end.in
			changed = changed || genuine > end.genuine+1e-9 || excess > end.excess*(1+1e-3)
			end.genuine, end.excess, genuine, excess = genuine, excess, 0, 0
		}
	}
}
