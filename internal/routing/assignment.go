package routing

import (
	"context"
	"errors"
	"math"
	"slices"

	"fejer/internal/fair"
	"fejer/internal/vec"
)

// Assignment is traffic on its way to equilibrium: each trip's routes, with their flows. It is for one goroutine.
type Assignment struct {
	// Flows, and the Prices of the limits, are by link. Costs add up time, toll and price.
	Flows, Prices, Costs []float64
	Standing
	// Work so far.
	Evaluations, Sweeps int

	g       *Graph
	ctx     context.Context
	stretch float64
	tree    *Tree
	slopes  []float64
	drifts  []float64
	pairs   [][]pair // by origin, as its trips
	orders  []order  // by origin, unless there are too many
	choices []*pair  // those with several routes
	bounds  []*bound // by link; nil for most
	bounded []*bound
	closed  []int
	steps   int

	marks         []int32 // by link, and zero between uses
	route         []int32
	leave, join   []int32
	held, charged int // bytes
}

// Standing says how far the traffic is from equilibrium.
type Standing struct {
	// Gap is the share of all cost that would be saved if each traveller could have the cheapest route at today's costs.
	Gap float64
	// WorstGap is the largest such share of any one trip.
	WorstGap float64
	// Miss is the largest share by which a flow passes its limit, or falls short of a limit that has a price.
	Miss float64
	// Routes counts those in use, and Found the new ones that the last search added.
	Routes, Found int

	spent float64
}

// pair is a trip with its routes.
type pair struct {
	routes []route
	least  float64 // the cost of its cheapest route at the last search
}

type route struct {
	flow float64
	// drift is the flow when a watch began, and then its change.
	drift float64
	// part is what is left of links without those that all the routes of the pair share.
	links, part []int32
}

const (
	bytesPerLink  = 64
	bytesPerPair  = 48
	bytesPerRoute = 96
	// largestCost stands in for a time that overflows, so that traffic can still be moved off it.
	largestCost = 1e100
)

// ErrOverflow means that the costs cannot be added up.
var ErrOverflow = errors.New("the times are too large to compute with")

// NewAssignment returns an empty network. Each shift of traffic goes stretch times as far as would even out two routes.
func NewAssignment(ctx context.Context, g *Graph, stretch float64) *Assignment {
	n := len(g.Links)
	s := &Assignment{
		g: g, ctx: ctx, stretch: stretch, tree: g.NewTree(), Standing: Standing{Gap: 1}, held: bytesPerLink * (n + g.Nodes),
		Flows: make([]float64, n), Prices: make([]float64, n), Costs: make([]float64, n), slopes: make([]float64, n),
		drifts: make([]float64, n), marks: make([]int32, n), bounds: make([]*bound, n),
	}
	if g.keepsOrders() {
		s.orders, s.held = make([]order, len(g.Origins)), s.held+2*g.Nodes*len(g.Origins)
	}
	s.findBounds()
	return s
}

// Step loads the network if it is empty, and else shifts traffic among the known routes. It then looks for cheaper ones.
func (s *Assignment) Step() error {
	move := s.balance
	if s.steps++; s.steps == 1 {
		move = s.load
	}
	if err := move(); err != nil {
		return err
	}
	s.addUp()
	if err := s.search(); err != nil {
		return err
	}
	if !vec.Finite(s.spent) {
		return ErrOverflow
	}
	if err := s.priceClosures(); err != nil {
		return err
	}
	return s.reviewBounds()
}

func (s *Assignment) interrupted() error { return fair.Interrupted(s.ctx) }

// pause gives way to other work, and charges for the memory taken since the last pause.
func (s *Assignment) pause() error {
	if more := s.held - s.charged; more > 0 {
		s.charged = s.held
		if err := fair.Charge(s.ctx, more); err != nil {
			return err
		}
	}
	return s.interrupted()
}

// setFlow keeps a link's cost and slope in step with its flow.
func (s *Assignment) setFlow(a int32, flow float64) {
	if flow < 0 { // by rounding
		flow = 0
	}
	link := &s.g.Links[a]
	var cost, slope float64
	if b := s.bounds[a]; b == nil {
		cost, slope = link.Time.At(flow)
	} else {
		cost, slope = b.at(flow)
	}
	if cost += link.Toll; !(cost < largestCost) {
		cost = largestCost
	} else if cost < 0 {
		cost = 0
	}
	s.Flows[a], s.Costs[a], s.slopes[a] = flow, cost, slope
}

func (s *Assignment) refresh() {
	for a, flow := range s.Flows {
		s.setFlow(int32(a), flow)
	}
	s.Evaluations += len(s.Flows)
	for _, a := range s.closed {
		s.Costs[a] = math.Inf(1)
	}
}

// load sends each origin's trips by the routes that are cheapest after those of the origins before it.
func (s *Assignment) load() error {
	s.refresh()
	for at, o := range s.g.Origins {
		s.held += (bytesPerPair + bytesPerRoute) * len(o.Trips)
		if err := s.pause(); err != nil {
			return err
		}
		s.growFrom(at)
		pairs, routes := make([]pair, len(o.Trips)), make([]route, len(o.Trips))
		for i, trip := range o.Trips {
			if math.IsInf(s.tree.Cost[trip.To], 1) {
				return s.cutOff()
			}
			routes[i] = route{flow: trip.Demand, links: s.cheapestRoute(trip.To)}
			pairs[i].routes = routes[i : i+1 : i+1]
			for _, a := range routes[i].links {
				s.Flows[a] += trip.Demand
				s.marks[a] = 1
			}
		}
		for a, mark := range s.marks {
			if mark != 0 {
				s.setFlow(int32(a), s.Flows[a])
				s.Evaluations++
			}
		}
		clear(s.marks)
		s.pairs = append(s.pairs, pairs)
	}
	return nil
}

func (s *Assignment) growFrom(origin int) {
	if node := s.g.Origins[origin].Node; s.orders == nil {
		s.tree.Grow(node, s.Costs)
	} else {
		s.orders[origin] = s.tree.regrow(node, s.Costs, s.orders[origin])
	}
}

func (s *Assignment) cheapestRoute(to int) []int32 {
	s.route = s.tree.appendRoute(s.route[:0], to)
	s.held += 8 * len(s.route)
	return slices.Clone(s.route)
}

// addUp takes the links' flows afresh from the routes, since every shift leaves a little rounding in them.
func (s *Assignment) addUp() {
	clear(s.Flows)
	for o := range s.pairs {
		s.AddFlowsOf(o, s.Flows)
	}
	s.refresh()
}

// AddFlowsOf adds one origin's flow on each link to dst.
func (s *Assignment) AddFlowsOf(origin int, dst []float64) {
	for _, p := range s.pairs[origin] {
		for i := range p.routes {
			flow := p.routes[i].flow
			for _, a := range p.routes[i].links {
				dst[a] += flow
			}
		}
	}
}

func (s *Assignment) cost(links []int32) (sum float64) {
	costs := s.Costs
	for _, a := range links {
		sum += costs[a]
	}
	return sum
}
