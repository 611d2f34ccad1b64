package traffic

import (
	"context"
	"errors"

	"fejer/internal/fair"
	"fejer/internal/formula"
	"fejer/internal/problem"
	"fejer/internal/routing"
	"fejer/internal/vec"
)

// mostStatedInFull is the most origins times links for which the matrices are built without being asked for.
const mostStatedInFull = 50_000

// Problem states the user equilibrium: in full if the network is small, and else by its links alone.
func (n *Network) Problem(ctx context.Context) (*problem.Problem, error) {
	if err := fair.Charge(ctx, n.bytes()); err != nil {
		return nil, err
	}
	g := newGraph(ctx, n)
	if err := g.checkRoutes(ctx); err != nil {
		return nil, err
	}
	if !vec.Finite(g.Demand()) {
		return nil, errTooLarge
	}
	if len(g.Origins)*len(g.Links) <= mostStatedInFull {
		return g.fullProblem(ctx)
	}
	return g.compactProblem(ctx)
}

var errTooLarge = errors.New("the demands or the times are too large to compute with")

// A form is a way to hold traffic in a point w.
type form interface {
	// link returns a link's flow, and what it costs in all if it is at its limit.
	link(w []float64, a int) (flow, cost float64)
	write(ctx context.Context, w []float64, traffic *routing.Assignment)
	certify(ctx context.Context, weights []float64) []float64
	// tripFlaw says what is wrong with the routes of a single trip, as far as w tells.
	tripFlaw(ctx context.Context, w, flows, costs []float64, mostExcess float64) string
}

// equip gives a problem all that makes it a network's.
func (g *graph) equip(p *problem.Problem, f form) {
	roads := g.roads(f.link)
	roads.Graph, roads.Write, roads.Certify, roads.Factors = g.Graph, f.write, f.certify, g.network.factors != nil
	p.About.Roads = roads
	p.Judge = func(ctx context.Context, w []float64, tolerance float64) problem.Nearness {
		return g.judge(ctx, f, w, tolerance)
	}
}

// totals returns the block of the links' total flows, from w[lo] on. An entry of it stands for flowUnit·unit(a) travellers.
func (g *graph) totals(ctx context.Context, lo int, unit func(a int) float64, flowUnit, timeUnit float64) (problem.Block, error) {
	n := len(g.Links)
	times, most := make([]*formula.Node, n), make([]float64, n)
	for a := range g.Links {
		link, travellers := &g.Links[a], unit(a)*flowUnit
		// Some methods look outside the box, where a time may be undefined or no longer monotone.
		flow := formula.Mul(formula.Number(travellers), formula.Call("max", formula.Variable("v", a), formula.Number(0)))
		if vec.Finite(link.Edge) {
			flow = formula.Call("min", flow, formula.Number(link.Brink()))
		}
		time := g.network.Links[a].timeAt(flow)
		times[a], most[a] = formula.Mul(formula.Number(unit(a)/timeUnit), formula.Sum(time, formula.Number(link.Toll))), link.Most()/travellers
	}
	operator, err := problem.FromFormulas(ctx, times, n)
	if err == nil && !vec.AllFinite(operator.Offset) {
		err = errTooLarge
	}
	return problem.Block{Name: "v", Lo: lo, Hi: lo + n, Set: problem.NewBox(make([]float64, n), most), F: operator}, err
}
