package routing

import "math"

// Trips that share a steep link can trade places on it only a little in each sweep, and then each sweep repeats the last.
// A leap goes on in that direction for as long as it pays.
const (
	sweepsPerLeap = 6
	watchedSweeps = 2
)

func (s *Assignment) watch() {
	for _, p := range s.choices {
		for i := range p.routes {
			p.routes[i].drift = p.routes[i].flow
		}
	}
}

// leap repeats what the routes' flows have done since watch, as many times as lowers the objective most.
func (s *Assignment) leap() {
	clear(s.drifts)
	farthest := math.Inf(1)
	for _, p := range s.choices {
		farthest = min(farthest, s.findDrift(p.routes))
	}
	s.leave = s.leave[:0]
	for a, drift := range s.drifts {
		if drift != 0 {
			s.leave = append(s.leave, int32(a))
		}
	}
	if len(s.leave) == 0 || math.IsInf(farthest, 1) {
		return
	}
	at := 0.0
	goTo := func(length float64) (pays bool) {
		slope := 0.0
		for _, a := range s.leave {
			s.setFlow(a, s.Flows[a]+(length-at)*s.drifts[a])
			slope += s.Costs[a] * s.drifts[a]
		}
		at, s.Evaluations = length, s.Evaluations+len(s.leave)
		return slope < 0
	}
	best := 0.0
	for length := 1.0; best < farthest && goTo(min(length, farthest)); length *= 2 {
		best = at
	}
	goTo(best)
	for _, p := range s.choices {
		for i := range p.routes {
			p.routes[i].flow = max(0, p.routes[i].flow+best*p.routes[i].drift)
		}
	}
}

// findDrift notes how a pair's flows have moved, and returns how many times they could move so again.
// A pair that is about to empty a route stays out, as it would hold all others back.
func (s *Assignment) findDrift(routes []route) (room float64) {
	room, sum, fullest := math.Inf(1), 0.0, &routes[0]
	for i := range routes {
		r := &routes[i]
		r.drift = r.flow - r.drift
		if sum += r.drift; r.flow > fullest.flow {
			fullest = r
		}
	}
	fullest.drift -= sum // or the leap would magnify its rounding
	for _, r := range routes {
		if r.drift < 0 {
			room = min(room, r.flow/-r.drift)
		}
	}
	for i := range routes {
		if r := &routes[i]; room < 2 {
			r.drift = 0
		} else if r.drift != 0 {
			for _, a := range r.part {
				s.drifts[a] += r.drift
			}
		}
	}
	if room < 2 {
		return math.Inf(1)
	}
	return room
}
