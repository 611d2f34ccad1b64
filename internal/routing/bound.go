package routing

import (
	"fmt"
	"math"
)

// bound is a link that cannot carry every flow. A limit is priced by an augmented Lagrangian.
// A time that has an edge is continued by its tangent from a knee, which moves toward the edge while the flow is past it.
type bound struct {
	*Link
	link                int32
	multiplier, penalty float64
	mildest             float64 // penalty
	knee                float64
	miss, earlierMiss   float64
}

const (
	firstKnee = 0.9
	// steepest bounds how far a penalty grows.
	steepest = 1e12
)

func (s *Assignment) findBounds() {
	for a := range s.g.Links {
		switch link := &s.g.Links[a]; {
		case link.Impassable:
		case link.Most() == 0:
			s.closed = append(s.closed, a)
		case !math.IsInf(link.Most(), 1):
			s.bounds[a] = &bound{Link: link, link: int32(a), knee: firstKnee * link.Edge}
			s.bounded = append(s.bounded, s.bounds[a])
		}
	}
}

// price is max(0, μ + ρ(v − limit)).
func (b *bound) price(flow float64) float64 {
	if b.penalty == 0 {
		return 0
	}
	return max(0, b.multiplier+b.penalty*(flow-b.Limit))
}

// at returns the time with the price, and its slope.
func (b *bound) at(flow float64) (cost, slope float64) {
	if cost, slope = b.Time.At(min(flow, b.knee)); flow > b.knee {
		slope = max(0, slope)
		cost += slope * (flow - b.knee)
	}
	if price := b.price(flow); price > 0 {
		return cost + price, slope + b.penalty
	}
	return cost, slope
}

// missAt is the share of the limit by which the flow is over it, or under it though it has a price.
func (b *bound) missAt(flow float64) float64 {
	if flow > b.Limit || b.price(flow) > 0 {
		return math.Abs(flow-b.Limit) / b.Limit
	}
	return 0
}

// moveMultipliers sets each to its price, and returns the largest miss.
func (s *Assignment) moveMultipliers() (miss float64) {
	for _, b := range s.bounded {
		flow := s.Flows[b.link]
		miss, b.multiplier = max(miss, b.missAt(flow)), b.price(flow)
		s.setFlow(b.link, flow)
	}
	return miss
}

// tightenBounds stiffens a penalty whose limit lags behind the routes, and softens one that only slows the sweeps.
func (s *Assignment) tightenBounds() {
	for _, b := range s.bounded {
		flow := s.Flows[b.link]
		switch {
		case math.IsInf(b.Limit, 1):
		case b.miss > max(s.Gap, 1e4*rounding) && b.miss > b.earlierMiss/4 && b.penalty > 0:
			b.penalty = min(3*b.penalty, steepest*b.mildest)
		case b.miss < s.Gap:
			b.penalty /= 2
		}
		if b.miss > 0 && b.mildest == 0 {
			b.mildest = s.firstPenalty(b)
		}
		b.penalty, b.earlierMiss = max(b.penalty, b.mildest), b.miss
		if flow > b.knee && b.knee < b.Limit && s.Gap < 0.01 {
			b.knee = min(b.Edge-(b.Edge-b.knee)/4, b.Brink())
		}
		s.setFlow(b.link, flow)
	}
}

// firstPenalty makes twice the limit cost a part of what a trip does on the empty roads, or failing that on the full ones.
func (s *Assignment) firstPenalty(b *bound) float64 {
	free := 0.0
	for a, flow := range s.Flows {
		if flow > 0 {
			free += flow * (s.g.Links[a].Time.Value(0) + s.g.Links[a].Toll)
		}
	}
	trip := max(free, 1e-6*s.spent) / s.g.Demand()
	if trip == 0 {
		trip = 1
	}
	return 0.1 * trip / b.Limit
}

// reviewBounds reads off the prices and the misses, and finds out if the bounds cannot be kept.
func (s *Assignment) reviewBounds() error {
	var outgrown *bound
	for _, b := range s.bounded {
		flow := s.Flows[b.link]
		s.Prices[b.link], b.miss = b.price(flow), b.missAt(flow)
		if s.Miss = max(s.Miss, b.miss); flow > b.knee {
			s.Miss = max(s.Miss, min(1, (flow-b.knee)/(b.Edge-b.knee)))
		}
		if flow > b.knee && b.knee == b.Brink() && b.knee < b.Limit && s.Gap < 1e-6 {
			outgrown = b
		}
	}
	if s.steps%4 == 0 && s.Miss > s.Gap || outgrown != nil {
		if err := s.proveOverload(); err != nil {
			return err
		}
	}
	if outgrown != nil {
		return fmt.Errorf("link %d draws more traffic than %.6g, where its time ends", outgrown.link+1, outgrown.Edge)
	}
	return nil
}

// priceClosures gives each closed link the least price at which it would stay empty if it were open.
// They are opened in turn, so that the prices also hold together.
func (s *Assignment) priceClosures() error {
	if len(s.closed) == 0 {
		return nil
	}
	before, after := s.g.NewTree(), s.tree
	for _, a := range s.closed {
		if err := s.interrupted(); err != nil {
			return err
		}
		link := &s.g.Links[a]
		before.growBack(link.From, s.Costs)
		after.Grow(link.To, s.Costs)
		own := link.Time.Value(0) + link.Toll
		worth := own
		for o, origin := range s.g.Origins {
			if !s.g.Passes(origin.Node, link.From) {
				continue
			}
			for i, trip := range origin.Trips {
				if saved := s.pairs[o][i].least - before.Cost[origin.Node] - after.Cost[trip.To]; saved > worth && s.g.Passes(trip.To, link.To) {
					worth = saved
				}
			}
		}
		s.Prices[a], s.Costs[a] = worth-own, worth
	}
	return nil
}
