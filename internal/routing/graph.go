// Package routing finds cheapest routes through a road network, and shifts traffic among them until it is in equilibrium.
package routing

import "math"

// Link is a one-way road.
type Link struct {
	From, To int
	Time     Time
	// Toll is a fixed charge, in units of time.
	Toll float64
	// Limit bounds the flow at a price. Edge is the flow at which Time ends. Either may be infinite.
	Limit, Edge float64
	// Impassable links are on no route at any price.
	Impassable bool
}

// edgeMargin is how near a flow may come to the edge of its time, as a share of that edge.
const edgeMargin = 1e-9

// Brink is the largest flow at which the time is taken.
func (l *Link) Brink() float64 { return l.Edge * (1 - edgeMargin) }

// Most is the largest flow that the link can carry.
func (l *Link) Most() float64 {
	if l.Impassable {
		return 0
	}
	return min(l.Limit, l.Brink())
}

// Origin is a node with the trips that start there, each to another node.
type Origin struct {
	Node   int
	Trips  []Trip
	Demand float64
}

// Trip is the demand from an origin to one node.
type Trip struct {
	To     int
	Demand float64
}

// Graph is a network with its demand. It is safe for concurrent use.
type Graph struct {
	Nodes   int
	Links   []Link
	Origins []Origin

	firstThrough int
	out, in      arcs
}

// arcs lists the links at each node: those of node i are all[first[i]:first[i+1]].
type arcs struct {
	first []int32
	all   []Arc
}

// Arc is a link with the node at its other end.
type Arc struct{ Node, Link int32 }

func (a *arcs) at(node int32) []Arc { return a.all[a.first[node]:a.first[node+1]] }

// NewGraph returns a graph in which no route passes through a node before firstThrough.
func NewGraph(nodes, firstThrough int, links []Link, origins []Origin) *Graph {
	g := &Graph{Nodes: nodes, Links: links, Origins: origins, firstThrough: firstThrough}
	g.out = g.index(func(l *Link) (int, int) { return l.From, l.To })
	g.in = g.index(func(l *Link) (int, int) { return l.To, l.From })
	return g
}

func (g *Graph) index(ends func(*Link) (near, far int)) arcs {
	each := func(visit func(near, far, link int)) {
		for a := range g.Links {
			if near, far := ends(&g.Links[a]); near != far && !g.Links[a].Impassable {
				visit(near, far, a)
			}
		}
	}
	next := make([]int32, g.Nodes+2)
	each(func(near, _, _ int) { next[near+2]++ })
	for i := 2; i < len(next); i++ {
		next[i] += next[i-1]
	}
	all := make([]Arc, next[g.Nodes+1])
	each(func(near, far, link int) {
		all[next[near+1]] = Arc{int32(far), int32(link)}
		next[near+1]++
	})
	return arcs{next[:g.Nodes+1], all}
}

// Into returns the links that end at a node.
func (g *Graph) Into(node int) []Arc { return g.in.at(int32(node)) }

// Passes reports whether a route that starts or ends at one node may go on through another.
func (g *Graph) Passes(end, node int) bool { return node == end || node >= g.firstThrough }

// Demand is the sum of all trips.
func (g *Graph) Demand() (sum float64) {
	for i := range g.Origins {
		sum += g.Origins[i].Demand
	}
	return sum
}

// LeastCost is what all the trips would cost if each took its cheapest route at these costs.
// It asks interrupted before each origin, and is NaN after an error from that.
func (g *Graph) LeastCost(costs []float64, interrupted func() error) (least float64) {
	tree := g.NewTree()
	for _, o := range g.Origins {
		if interrupted() != nil {
			return math.NaN()
		}
		tree.Grow(o.Node, costs)
		own := 0.0
		for _, trip := range o.Trips {
			own += trip.Demand * tree.Cost[trip.To]
		}
		least += own
	}
	return least
}

// Reach marks the nodes that a route from this one can end at, whatever the limits.
func (g *Graph) Reach(reached []bool, from int) {
	clear(reached)
	reached[from] = true
	for stack := append(make([]int32, 0, 64), int32(from)); len(stack) > 0; {
		here := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, arc := range g.out.at(here) {
			if !reached[arc.Node] && g.Passes(from, int(arc.Node)) {
				stack = append(stack, arc.Node)
			}
			reached[arc.Node] = true
		}
	}
}
