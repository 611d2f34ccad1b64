package traffic

import (
	"context"
	"math"

	"fejer/internal/fair"
	"fejer/internal/formula"
	"fejer/internal/problem"
)

// roads describes the network for people. read returns a link's flow at w, and its whole cost if it is at its limit.
func (g *graph) roads(read func(w []float64, link int) (flow, cost float64)) *problem.Roads {
	var laidOut fair.Once[[]problem.RoadNode]
	roads := &problem.Roads{Bytes: g.bytes(), Nodes: func(ctx context.Context) []problem.RoadNode {
		return laidOut.Do(ctx, func() []problem.RoadNode { return g.layOut(ctx) })
	}}
	times := make([]*formula.Program, len(g.Links))
	for a, link := range g.Links {
		times[a] = link.Time.Compile()
		roads.Links = append(roads.Links, problem.RoadLink{
			From: link.From, To: link.To, Label: link.Label, FreeTime: times[a].Value([]float64{0}), Limit: link.Limit,
		})
	}
	roads.Load = func(w []float64) problem.Load {
		n := len(g.Links)
		load := problem.Load{Flows: make([]float64, n), Times: make([]float64, n), Tolls: make([]float64, n)}
		costs, spent := make([]float64, n), 0.0
		for a := range g.Links {
			flow, cost := read(w, a)
			load.Flows[a] = max(flow, 0)
			load.Times[a] = times[a].Value(load.Flows[a:])
			load.Tolls[a] = g.Links[a].Toll
			if cost != 0 {
				load.Tolls[a] = max(load.Tolls[a], cost-load.Times[a])
			}
			costs[a] = load.Times[a] + load.Tolls[a]
			spent += load.Flows[a] * costs[a]
			load.Objective += g.Links[a].beckmann(times[a], load.Flows[a])
		}
		least, demand := g.leastCost(costs)
		load.TripCost = least / demand
		if larger := max(spent, least); larger > 0 {
			load.Gap = math.Abs(spent-least) / larger
		}
		return load
	}
	return roads
}

// leastCost is what all the trips would cost if each took its cheapest route at these costs.
func (g *graph) leastCost(costs []float64) (least, demand float64) {
	cheapest := make([]float64, len(g.Nodes))
	for _, o := range g.origins {
		g.cheapest(cheapest, o.node, costs)
		for _, trip := range o.trips {
			least += trip.Demand * cheapest[trip.To]
		}
		demand += o.demand
	}
	return least, demand
}
