package routing

import "math"

const (
	// A sweep costs far less than a search, so sweeps go on until only this share of the last gap is left among the known routes.
	sweptShare = 0.03
	mostSweeps = 60
	// While a limit is missed, the routes need be no more even than this share of the miss.
	missShare = 1e-3
	// The limits' multipliers move after this many sweeps.
	sweepsPerPrice = 3
	mostTrials     = 100
)

// balance shifts traffic among the known routes.
func (s *Assignment) balance() error {
	s.tightenBounds()
	enough := max(sweptShare*max(s.Gap, s.Miss*missShare), rounding)
	for sweep := 1; sweep <= mostSweeps; sweep++ {
		excess := 0.0
		for i, p := range s.choices {
			if i%256 == 0 {
				if err := s.interrupted(); err != nil {
					return err
				}
			}
			excess += s.even(p, enough)
		}
		s.Sweeps++
		settled := excess <= enough*s.spent
		if settled || sweep%sweepsPerPrice == 0 {
			if miss := s.moveMultipliers(); settled && (miss <= enough || sweep >= mostSweeps/4) {
				break
			}
		}
		switch sweep % sweepsPerLeap {
		case sweepsPerLeap - watchedSweeps - 1:
			s.watch()
		case sweepsPerLeap - 1:
			s.leap()
		}
	}
	return nil
}

// even shifts traffic to a pair's cheapest route from those that are dearer by more than a share of its cost.
// It returns what the travellers on them paid above the cheapest.
func (s *Assignment) even(p *pair, share float64) (excess float64) {
	routes, negligible := p.routes, share*p.least
	if len(routes) == 2 {
		from, to := &routes[0], &routes[1]
		difference := s.cost(from.part) - s.cost(to.part)
		if difference < 0 {
			from, to, difference = to, from, -difference
		}
		if excess = from.flow * difference; from.flow > 0 && difference > negligible {
			s.shift(from, to, from.part, to.part, difference)
		}
		return excess
	}
	var to *route
	least, dearest := math.Inf(1), 0.0
	for i := range routes {
		cost := s.cost(routes[i].part)
		if cost < least {
			to, least = &routes[i], cost
		}
		if routes[i].flow > 0 && cost > dearest {
			dearest = cost
		}
	}
	if dearest-least <= negligible {
		return 0
	}
	for i := range routes {
		from := &routes[i]
		if from == to || from.flow == 0 {
			continue
		}
		if difference := s.cost(from.part) - s.cost(to.part); difference > negligible {
			excess += from.flow * difference
			s.leave, s.join = s.without(s.leave[:0], from.part, to.part), s.without(s.join[:0], to.part, from.part)
			s.shift(from, to, s.leave, s.join, difference)
		}
	}
	return excess
}

// without appends the links that are not among the others.
func (s *Assignment) without(dst, links, others []int32) []int32 {
	s.mark(others, 1)
	for _, a := range links {
		if s.marks[a] == 0 {
			dst = append(dst, a)
		}
	}
	s.mark(others, 0)
	return dst
}

// shift moves traffic between two routes until the difference of their costs has fallen by about stretch times itself,
// or the dearer is empty. Newton's step nearly always does. A bracket guards it where a time is steep, flat or kinked.
func (s *Assignment) shift(from, to *route, leave, join []int32, difference float64) {
	goal, slack := (1-s.stretch)*difference, max(0.05, min(s.stretch, 2-s.stretch)/2)*difference
	moved, low, high := 0.0, 0.0, math.Inf(1)
	for range mostTrials {
		slope := 0.0
		for _, a := range leave {
			slope += s.slopes[a]
		}
		for _, a := range join {
			slope += s.slopes[a]
		}
		next := min(moved+(difference-goal)/slope, from.flow)
		if !(low < next && next < high) {
			next = min((low+high)/2, from.flow)
		}
		difference = s.add(leave, moved-next) - s.add(join, next-moved)
		stuck := next == moved
		if moved = next; stuck || math.Abs(difference-goal) <= slack || difference > goal && moved == from.flow {
			break
		}
		if difference > goal {
			low = moved
		} else {
			high = moved
		}
	}
	from.flow, to.flow = from.flow-moved, to.flow+moved
}

// add puts more flow on some links, and returns their cost.
func (s *Assignment) add(links []int32, flow float64) (cost float64) {
	for _, a := range links {
		s.setFlow(a, s.Flows[a]+flow)
		cost += s.Costs[a]
	}
	s.Evaluations += len(links)
	return cost
}
