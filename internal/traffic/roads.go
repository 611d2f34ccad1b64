package traffic

import (
	"context"
	"math"

	"fejer/internal/fair"
	"fejer/internal/problem"
)

// atLimit is the share of its limit from which a link may have a price.
const atLimit = 0.999

// linkReader returns a link's flow at w, and its whole cost if it is at its limit.
type linkReader func(w []float64, link int) (flow, cost float64)

// roads describes the network for people.
func (g *graph) roads(read linkReader) *problem.Roads {
	var laidOut fair.Once[[]problem.RoadNode]
	roads := &problem.Roads{Bytes: g.network.bytes(), Nodes: func(ctx context.Context) []problem.RoadNode {
		return laidOut.Do(ctx, func() []problem.RoadNode { return newLayout(g.network).place(ctx) })
	}}
	for _, link := range g.network.Links {
		roads.Links = append(roads.Links, problem.RoadLink{From: link.From, To: link.To, Label: link.Label, FreeTime: link.Time.Value(0), Limit: link.Limit})
	}
	roads.Load = func(w []float64) problem.Load {
		load, _ := g.load(context.Background(), read, w)
		for a, flow := range load.Flows {
			load.Objective += g.Links[a].Time.Integral(flow) + g.Links[a].Toll*flow
		}
		return load
	}
	return roads
}

// load returns all of the traffic at w but its objective, and each link's whole cost.
func (g *graph) load(ctx context.Context, read linkReader, w []float64) (_ problem.Load, costs []float64) {
	n := len(g.Links)
	load := problem.Load{Flows: make([]float64, n), Times: make([]float64, n), Tolls: make([]float64, n)}
	costs, spent := make([]float64, n), 0.0
	for a := range g.Links {
		link := &g.Links[a]
		if link.Impassable {
			load.Times[a] = math.Inf(1)
			continue
		}
		flow, cost := read(w, a)
		load.Flows[a] = max(flow, 0)
		load.Times[a], load.Tolls[a] = link.Time.Value(load.Flows[a]), link.Toll
		if cost != 0 {
			load.Tolls[a] = max(load.Tolls[a], cost-load.Times[a])
		}
		spent += load.Flows[a] * (load.Times[a] + load.Tolls[a])
		costs[a] = max(0, load.Times[a]+load.Tolls[a])
	}
	least := g.LeastCost(costs, func() error { return fair.Interrupted(ctx) })
	load.TripCost = least / g.Demand()
	if larger := max(spent, least); larger != 0 {
		load.Gap = math.Abs(spent-least) / larger
	}
	return load, costs
}
