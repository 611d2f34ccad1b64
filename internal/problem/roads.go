package problem

import "context"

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
