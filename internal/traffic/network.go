// Package traffic turns road networks into problems, and reads them from TNTP files and problem files.
package traffic

import (
	"container/heap"
	"math"

	"fejer/internal/formula"

	"gonum.org/v1/gonum/integrate/quad"
)

// Network is a road network with its demand. Nodes are counted from 0.
type Network struct {
	Nodes []Node
	Links []Link
	Trips []Trip
	// No route passes through a node before FirstThrough: those are zones only.
	FirstThrough int
}

// bytes is about what the network takes in memory, with its graph and its compiled times.
func (n *Network) bytes() int { return 150*len(n.Nodes) + 1500*len(n.Links) + 150*len(n.Trips) }

// Node is a junction or a zone.
type Node struct {
	Name   string
	X, Y   float64
	Placed bool
}

// Link is a one-way road.
type Link struct {
	From, To int
	Label    string
	// Time is a formula in variable 0, the link's flow.
	Time *formula.Node
	// Toll is a fixed charge, in units of time. Limit is a hard bound on the flow, and may be infinite.
	Toll, Limit float64

	integral func(flow float64) float64 // of Time from 0, if it has a closed form
}

// Trip is the demand from one node to another.
type Trip struct {
	From, To int
	Demand   float64

	refuse func(message string) error // places an error where the trip was read
}

// bpr returns the link whose time is free·(1 + b·(flow/capacity)^power).
func bpr(from, to int, free, b, capacity, power float64) Link {
	link := Link{From: from, To: to, Limit: math.Inf(1), Time: formula.Number(free)}
	link.integral = func(flow float64) float64 { return free * flow }
	if free*b != 0 {
		ratio := formula.Mul(formula.Number(1/capacity), formula.Variable("v", 0))
		link.Time = formula.Sum(link.Time, formula.Mul(formula.Number(free*b), formula.Pow(ratio, formula.Number(power))))
		link.integral = func(flow float64) float64 { return free * flow * (1 + b*math.Pow(flow/capacity, power)/(power+1)) }
	}
	return link
}

// beckmann is the link's term of the objective that an equilibrium minimizes.
func (l *Link) beckmann(time *formula.Program, flow float64) float64 {
	if flow == 0 {
		return 0
	}
	if l.integral != nil {
		return l.integral(flow) + l.Toll*flow
	}
	return quad.Fixed(func(v float64) float64 { return time.Value([]float64{v}) }, 0, flow, 24, quad.Legendre{}, 0) + l.Toll*flow
}

// graph is a network's links by node, and its trips by origin.
type graph struct {
	*Network
	out, in [][]int
	origins []origin
}

type origin struct {
	node   int
	trips  []Trip
	demand float64
}

func newGraph(n *Network) *graph {
	g := &graph{Network: n, out: make([][]int, len(n.Nodes)), in: make([][]int, len(n.Nodes))}
	for a, link := range n.Links {
		g.out[link.From], g.in[link.To] = append(g.out[link.From], a), append(g.in[link.To], a)
	}
	position := map[int]int{}
	for _, trip := range n.Trips {
		if trip.From == trip.To || trip.Demand == 0 {
			continue
		}
		if _, seen := position[trip.From]; !seen {
			position[trip.From], g.origins = len(g.origins), append(g.origins, origin{node: trip.From})
		}
		o := &g.origins[position[trip.From]]
		o.trips, o.demand = append(o.trips, trip), o.demand+trip.Demand
	}
	return g
}

// open reports whether a route from this origin may use the link.
func (g *graph) open(from int, link *Link) bool {
	return link.To != from && link.To != link.From && (link.From == from || link.From >= g.FirstThrough)
}

type visit struct {
	node int
	cost float64
}

type frontier []visit

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].cost < f[j].cost }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(v any)        { *f = append(*f, v.(visit)) }
func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// cheapest sets dst to the cost of the cheapest route from a node to each other, by Dijkstra's method.
func (g *graph) cheapest(dst []float64, from int, costs []float64) {
	for i := range dst {
		dst[i] = math.Inf(1)
	}
	dst[from] = 0
	for next := (frontier{{from, 0}}); len(next) > 0; {
		here := heap.Pop(&next).(visit)
		for _, a := range g.out[here.node] {
			link := &g.Links[a]
			if cost := here.cost + max(0, costs[a]); here.cost == dst[here.node] && cost < dst[link.To] && g.open(from, link) {
				dst[link.To] = cost
				heap.Push(&next, visit{link.To, cost})
			}
		}
	}
}

// usefulLinks returns the links that lie on some route of the origin's trips. It fails on a trip that has none.
func (g *graph) usefulLinks(o origin) ([]int, error) {
	reach := make([]float64, len(g.Nodes))
	g.cheapest(reach, o.node, make([]float64, len(g.Links)))
	leads := make([]bool, len(g.Nodes))
	var queue, links []int
	mark := func(node int) {
		if !leads[node] {
			leads[node], queue = true, append(queue, node)
		}
	}
	for _, trip := range o.trips {
		if reach[trip.To] != 0 {
			return nil, trip.refuse("no route leads from " + g.Nodes[trip.From].Name + " to " + g.Nodes[trip.To].Name)
		}
		mark(trip.To)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, a := range g.in[queue[0]] {
			if link := &g.Links[a]; reach[link.From] == 0 && g.open(o.node, link) {
				links = append(links, a)
				mark(link.From)
			}
		}
	}
	return links, nil
}
