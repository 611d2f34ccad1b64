package routing

import (
	"math"
	"slices"
)

// rounding is the share by which two costs may differ and be the same.
const rounding = 1e-15

// search gives each trip the cheapest route if it lacks it, drops the empty ones, and measures the gaps.
func (s *Assignment) search() error {
	s.Standing, s.choices = Standing{}, s.choices[:0]
	excess := 0.0
	for o, origin := range s.g.Origins {
		if err := s.pause(); err != nil {
			return err
		}
		s.growFrom(o)
		for i, trip := range origin.Trips {
			p := &s.pairs[o][i]
			p.least = s.tree.Cost[trip.To]
			if over := s.renew(p, trip.To); over > 0 {
				excess, s.WorstGap = excess+over, max(s.WorstGap, over/(over+trip.Demand*p.least))
			}
			s.spent += trip.Demand * p.least
			if len(p.routes) > 1 {
				s.choices = append(s.choices, p)
			}
		}
	}
	if s.spent += excess; excess > 0 {
		s.Gap = excess / s.spent
	}
	return nil
}

// renew updates a pair's routes, and returns what its travellers pay above the least.
func (s *Assignment) renew(p *pair, to int) (excess float64) {
	kept, cheapest := 0, math.Inf(1)
	for i := range p.routes {
		r := &p.routes[i]
		if r.flow == 0 {
			s.held -= bytesPerRoute + 8*len(r.links)
			continue
		}
		cost := s.cost(r.links)
		if excess += r.flow * (cost - p.least); cost < cheapest {
			cheapest = cost
		}
		if kept != i {
			p.routes[kept] = *r
		}
		kept++
	}
	s.Routes += kept
	lacks := cheapest > p.least*(1+rounding)
	if kept == len(p.routes) && !lacks {
		return excess
	}
	clear(p.routes[kept:])
	if p.routes = p.routes[:kept]; lacks {
		p.routes = append(p.routes, route{links: s.cheapestRoute(to)})
		s.held += bytesPerRoute
		s.Found++
	}
	if len(p.routes) > 1 {
		s.setApart(p.routes)
	}
	return excess
}

// setApart finds the parts in which routes differ, as a shift among them changes nothing elsewhere.
func (s *Assignment) setApart(routes []route) {
	for _, r := range routes {
		for _, a := range r.links {
			s.marks[a]++
		}
	}
	for i := range routes {
		r := &routes[i]
		s.route = s.route[:0]
		for _, a := range r.links {
			if int(s.marks[a]) < len(routes) {
				s.route = append(s.route, a)
			}
		}
		r.part = append(slices.Grow(r.part[:0], len(s.route)), s.route...)
	}
	for _, r := range routes {
		s.mark(r.links, 0)
	}
}

func (s *Assignment) mark(links []int32, value int32) {
	for _, a := range links {
		s.marks[a] = value
	}
}
