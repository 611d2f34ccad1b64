package stream

import (
	"cmp"
	"errors"
	"fmt"

	"fejer/internal/service"
)

const (
	maxChoices = 100
	maxVoters  = 5000
	maxVoterID = 64
)

// poll is the votes on the question that the presenter has on screen. They are forgotten when it leaves the screen.
type poll struct {
	question string
	choices  map[string]int // by voter, counted from 1
}

func (p *poll) ask(question string) (changed bool) {
	if changed = question != p.question; changed {
		*p = poll{question, map[string]int{}}
	}
	return changed
}

// tally counts the votes for each choice, as far as the last that has any.
func (p *poll) tally() (counts []int) {
	for _, choice := range p.choices {
		for len(counts) < choice {
			counts = append(counts, 0)
		}
		counts[choice-1]++
	}
	return counts
}

// vote replaces any earlier vote of the same device. A socket speaks for the first voter that it names.
func (s *socket) vote(r *service.Request) error {
	switch {
	case s.hub.room == nil:
		return errNoRoom
	case r.Voter == "" || len(r.Voter) > maxVoterID || r.Choice < 1 || r.Choice > maxChoices:
		return fmt.Errorf("a vote needs a voter of up to %d bytes and a choice from 1 to %d", maxVoterID, maxChoices)
	}
	s.voter = cmp.Or(s.voter, r.Voter)
	var err error
	s.hub.room.update(func() {
		switch p := &s.hub.room.poll; {
		case p.question == "" || r.Question != p.question:
			err = errors.New("that question is not on the presenter's screen")
		case len(p.choices) >= maxVoters && p.choices[s.voter] == 0:
			err = fmt.Errorf("the question already has the limit of %d votes", maxVoters)
		default:
			p.choices[s.voter] = r.Choice
		}
	})
	return err
}
