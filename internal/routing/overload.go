package routing

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Overload proves that the trips cannot be served: with these weights as the links' lengths, they must travel
// Needed in all, and the links have room for less.
type Overload struct {
	Weights      []float64
	Needed, Room float64
}

func (o *Overload) Error() string {
	var links []string
	plain := true
	for a, weight := range o.Weights {
		if weight > 0 {
			links, plain = append(links, strconv.Itoa(a+1)), plain && weight == 1
		}
	}
	who := fmt.Sprintf("%d links", len(links))
	switch last := len(links) - 1; {
	case last == 0:
		who = "link " + links[0]
	case last < 6:
		who = "links " + strings.Join(links[:last], ", ") + " and " + links[last]
	}
	if plain {
		return fmt.Sprintf("the trips need a flow of %.8g on %s, where there is room for %.8g", o.Needed, who, o.Room)
	}
	return "the trips need more room than there is on " + who
}

// cutOff is the error of a trip whose every route is closed.
func (s *Assignment) cutOff() error {
	weights := make([]float64, len(s.Flows))
	for _, a := range s.closed {
		weights[a] = 1
	}
	if err := s.checkWeights(weights); err != nil {
		return err
	}
	return ErrOverflow
}

// proveOverload tries the weights that an overload leaves behind: which links are too full, and how fast their costs climb.
func (s *Assignment) proveOverload() error {
	for _, weigh := range []func(b *bound, flow float64) float64{
		func(b *bound, flow float64) float64 {
			if flow > b.Most() {
				return 1
			}
			return 0
		},
		func(b *bound, flow float64) float64 { return b.penalty * max(0, flow-b.Limit) },
		func(b *bound, _ float64) float64 { return s.Costs[b.link] },
	} {
		weights, over := make([]float64, len(s.Flows)), 0.0
		for _, b := range s.bounded {
			weights[b.link] = weigh(b, s.Flows[b.link])
			over += weights[b.link] * (s.Flows[b.link] - b.Most())
		}
		if !(over > 0) {
			continue // the present flows would refute it
		}
		// No route through a closed link may be shorter than an open one.
		heaviest := slices.Max(weights)
		for _, a := range s.closed {
			if weights[a] = heaviest; heaviest != 1 {
				weights[a] *= float64(len(s.bounded))
			}
		}
		if err := s.checkWeights(weights); err != nil {
			return err
		}
	}
	return nil
}

func (s *Assignment) checkWeights(weights []float64) error {
	proof := &Overload{Weights: weights, Needed: s.g.LeastCost(weights, s.interrupted)}
	for _, b := range s.bounded {
		proof.Room += weights[b.link] * min(b.Limit, b.Edge)
	}
	if proof.Needed > proof.Room*(1+1e-10) {
		return proof
	}
	return s.interrupted()
}
