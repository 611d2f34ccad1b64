// Package traffic turns road networks into problems, and reads them from TNTP files and problem files.
package traffic

import (
	"context"
	"errors"
	"math"

	"fejer/internal/fair"
	"fejer/internal/formula"
	"fejer/internal/routing"
)

// Network is a road network with its demand. Nodes are counted from 0.
type Network struct {
	Nodes []Node
	Links []Link
	Trips []Trip
	// No route passes through a node before FirstThrough: those are zones only.
	FirstThrough int
	// Warnings say what was assumed in reading it.
	Warnings []string

	factors *factors                             // of a TNTP file
	refuse  func(trip int, message string) error // places an error where the trip was read
}

// bytes is about what the network takes in memory, with its graph and its compiled times.
func (n *Network) bytes() int { return 150*len(n.Nodes) + 1500*len(n.Links) + 80*len(n.Trips) }

// Node is a junction or a zone.
type Node struct {
	Name   string
	X, Y   float64
	Placed bool
}

// Link is a one-way road. Its Edge is found when the problem is built.
type Link struct {
	routing.Link
	Label string
	// Formula is Time in variable 0, the link's flow, if the file gives it so.
	Formula *formula.Node

	length, fee float64 // the columns that a TNTP file's factors multiply
}

// Trip is the demand from one node to another.
type Trip struct {
	From, To int
	Demand   float64
}

// bpr returns the link whose time is free·(1 + b·(flow/capacity)^power).
func bpr(from, to int, free, b, capacity, power float64) Link {
	time := routing.Time{Free: free, Rise: free * b, Capacity: capacity, Power: power}
	if power == 0 {
		time = routing.Time{Free: free * (1 + b)}
	}
	return Link{Link: routing.Link{From: from, To: to, Time: time, Limit: math.Inf(1)}}
}

// timeAt returns the link's time as a formula, given one for its flow.
func (l *Link) timeAt(flow *formula.Node) *formula.Node {
	time := &l.Time
	switch {
	case l.Formula != nil:
		return l.Formula.Substitute(func(*formula.Node) *formula.Node { return flow })
	case time.Rise == 0:
		return formula.Number(time.Free)
	}
	ratio := formula.Mul(formula.Number(1/time.Capacity), flow)
	return formula.Sum(formula.Number(time.Free), formula.Mul(formula.Number(time.Rise), formula.Pow(ratio, formula.Number(time.Power))))
}

// graph is a network that is ready to be searched.
type graph struct {
	*routing.Graph
	network *Network
}

func newGraph(ctx context.Context, n *Network) *graph {
	origins := n.origins()
	demand := 0.0
	for _, o := range origins {
		demand += o.Demand
	}
	links := make([]routing.Link, len(n.Links))
	for a := range links {
		link := &links[a]
		if *link = n.Links[a].Link; link.Time.Formula == nil || fair.Interrupted(ctx) != nil {
			link.Edge = math.Inf(1)
		} else {
			link.Edge = link.Time.Edge(max(-link.Toll, min(0, link.Time.Value(0))), demand)
		}
	}
	return &graph{routing.NewGraph(len(n.Nodes), n.FirstThrough, links, origins), n}
}

// origins groups the trips that go anywhere, adding up those between the same nodes.
func (n *Network) origins() (origins []routing.Origin) {
	position := make([]int, len(n.Nodes)) // counted from 1
	for _, trip := range n.Trips {
		if trip.From == trip.To || trip.Demand == 0 {
			continue
		}
		if position[trip.From] == 0 {
			origins = append(origins, routing.Origin{Node: trip.From})
			position[trip.From] = len(origins)
		}
		o := &origins[position[trip.From]-1]
		o.Trips, o.Demand = append(o.Trips, routing.Trip{To: trip.To, Demand: trip.Demand}), o.Demand+trip.Demand
	}
	clear(position)
	for i := range origins {
		merged := origins[i].Trips[:0]
		for _, trip := range origins[i].Trips {
			if at := position[trip.To]; at > 0 {
				merged[at-1].Demand += trip.Demand
			} else {
				merged = append(merged, trip)
				position[trip.To] = len(merged)
			}
		}
		for _, trip := range merged {
			position[trip.To] = 0
		}
		origins[i].Trips = merged
	}
	return origins
}

// checkRoutes fails on a trip that has no route, whatever the limits.
func (g *graph) checkRoutes(ctx context.Context) error {
	if len(g.Origins) == 0 {
		return errors.New("the network has no trips between different nodes")
	}
	reached := make([]bool, g.Nodes)
	for _, o := range g.Origins {
		if err := fair.Interrupted(ctx); err != nil {
			return err
		}
		g.Reach(reached, o.Node)
		for _, trip := range o.Trips {
			if !reached[trip.To] {
				return g.network.noRoute(o.Node, trip.To)
			}
		}
	}
	return nil
}

func (n *Network) noRoute(from, to int) error {
	i := 0
	for n.Trips[i].From != from || n.Trips[i].To != to || n.Trips[i].Demand == 0 {
		i++
	}
	return n.refuse(i, "no route leads from "+n.Nodes[from].Name+" to "+n.Nodes[to].Name)
}

// usefulLinks returns the links that lie on some route of the origin's trips.
func (g *graph) usefulLinks(o routing.Origin) (links []int) {
	reached, leads := make([]bool, g.Nodes), make([]bool, g.Nodes)
	g.Reach(reached, o.Node)
	leads[o.Node] = true // and no route returns to it
	var queue []int
	mark := func(node int) {
		if !leads[node] {
			leads[node], queue = true, append(queue, node)
		}
	}
	for _, trip := range o.Trips {
		mark(trip.To)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, arc := range g.Into(queue[0]) {
			if from := int(arc.Node); reached[from] && g.Passes(o.Node, from) {
				links = append(links, int(arc.Link))
				mark(from)
			}
		}
	}
	return links
}
