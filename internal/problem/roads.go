package problem

import (
	"context"

	"fejer/internal/routing"
)

// Roads is a problem seen as a road network. Package traffic makes them.
type Roads struct {
	// Nodes may have to lay the network out, so it waits until it is asked.
	Nodes func(context.Context) []RoadNode
	Links []RoadLink
	// Load reads a point w as traffic, in the units of the file.
	Load func(w []float64) Load
	// Picture is set if the problem has blocks of its own, which the roads only illustrate.
	Picture bool
	// Bytes is about what the network takes in memory.
	Bytes int

	// The rest is for a problem that was built from its roads.
	Graph *routing.Graph
	// Write sets w to the point that stands for this traffic.
	Write func(ctx context.Context, w []float64, traffic *routing.Assignment)
	// Certify turns the weights of an overload into the problem's certificate of infeasibility.
	Certify func(ctx context.Context, weights []float64) []float64
	// Factors is set if the links have lengths and tolls that a factor turns into time.
	Factors bool
	// Full is set if w holds only the links' flows and prices, which is enough for a method that works on routes.
	Full *Expansion
}

// Expansion is a large network as a structured VI, which is built only for a method that needs it.
type Expansion struct {
	Build func(context.Context) (*Problem, error)
	// Outline has its kinds of blocks and coupling, but not its size, for a method to accept or refuse.
	Outline *Problem
	// Refusal is set if it is too large to build.
	Refusal string
}

// Expansion returns nil unless the problem is a network that is held by its links alone.
func (p *Problem) Expansion() *Expansion {
	if p.About.Roads == nil {
		return nil
	}
	return p.About.Roads.Full
}

// IsNetwork reports whether the problem was built from its roads, rather than only illustrated by them.
func (a About) IsNetwork() bool { return a.Roads != nil && !a.Roads.Picture }

// RoadNode is a junction.
type RoadNode struct {
	Name string  `json:"name"`
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
}

// RoadLink is a one-way road between two of the nodes. Limit may be infinite.
type RoadLink struct {
	From, To        int
	Label           string
	FreeTime, Limit float64
}

// Load is the traffic on each link.
type Load struct {
	Flows, Times []float64
	// Tolls holds the fixed toll, and the price of the limit where that binds.
	Tolls []float64
	// Objective is Beckmann's, the sum of the integrals of the links' costs.
	Objective float64
	// Gap is how far the cost of the flows is from that of everyone's cheapest route, relative to the larger.
	Gap float64
	// TripCost is the mean cost of a cheapest route.
	TripCost float64
}
