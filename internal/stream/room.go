package stream

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"fejer/internal/service"
)

// maxLink bounds what the presenter shows, apart from the problem's text. It has room for six method files.
const maxLink = 512 << 10

// room passes what the presenter has on screen to the followers. It outlives the presenter's socket.
type room struct {
	join []string // the addresses at which students reach it

	mu      sync.Mutex
	members map[*member]struct{}
	// The link is the page's state without the problem's text, which can be long and seldom changes.
	link, source string
	shown        int // counts the changes of link
	sourced      int // and of source
	poll         poll
}

// member is a socket in the room. It is only ever sent the latest state, so a slow phone falls no further behind.
type member struct {
	presenter bool
	away      bool // exploring on its own; guarded by room.mu
	changed   chan struct{}
}

func (m *member) nudge() {
	select {
	case m.changed <- struct{}{}:
	default:
	}
}

// nudge wakes the presenters or the followers. The caller holds mu.
func (r *room) nudge(presenters bool) {
	for m := range r.members {
		if m.presenter == presenters {
			m.nudge()
		}
	}
}

// Replies gives the body of each type of message that a room sends.
type Replies struct {
	Room Room `json:"room"`
	Show Show `json:"show"`
}

// Room tells a member its role, and a presenter the head count.
type Room struct {
	Presenter bool     `json:"presenter"`
	Following int      `json:"following"`
	Exploring int      `json:"exploring"`
	Join      []string `json:"join,omitempty"`
	Votes     []int    `json:"votes,omitempty"` // for each choice of the question on screen
}

// Show is what the presenter has on screen. Source is sent only when it changes.
type Show struct {
	Link   string  `json:"link"`
	Source *string `json:"source,omitempty"`
}

// attend keeps a member up to date until ctx ends.
func (r *room) attend(ctx context.Context, m *member, send func(service.Frame) error) {
	r.update(func() { r.members[m] = struct{}{} })
	defer r.update(func() { delete(r.members, m) })
	if !m.presenter && send(service.NewFrame("room", Room{})) != nil {
		return
	}
	shown, sourced := 0, 0
	for m.nudge(); ; {
		select {
		case <-ctx.Done():
			return
		case <-m.changed:
		}
		r.mu.Lock()
		var kind string
		var body any
		if m.presenter {
			kind, body = "room", r.headCount()
		} else if shown != r.shown {
			show := Show{Link: r.link}
			if sourced != r.sourced {
				show.Source = new(r.source)
			}
			kind, body, shown, sourced = "show", show, r.shown, r.sourced
		}
		r.mu.Unlock()
		if body != nil && send(service.NewFrame(kind, body)) != nil {
			return
		}
	}
}

// update changes who is in the room, and tells the presenters.
func (r *room) update(change func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change()
	r.nudge(true)
}

func (r *room) headCount() Room {
	count := Room{Presenter: true, Join: r.join, Votes: r.poll.tally()}
	for m := range r.members {
		switch {
		case m.presenter:
		case m.away:
			count.Exploring++
		default:
			count.Following++
		}
	}
	return count
}

func (r *room) show(link string, source *string, question string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.poll.ask(question) {
		r.nudge(true)
	}
	r.link = link
	r.shown++
	if source != nil && *source != r.source {
		r.source = *source
		r.sourced++
	}
	r.nudge(false)
}

var errNoRoom = errors.New("this server has no room; start it with --share")

// join enters the room, or says whether a follower is away. Only the socket's reader calls it.
func (s *socket) join(r *service.Request) error {
	room := s.hub.room
	if room == nil {
		return errNoRoom
	}
	if s.member == nil {
		m := &member{presenter: s.host, changed: make(chan struct{}, 1)}
		s.member = m
		s.tasks.Go(func() { room.attend(s.ctx, m, func(f service.Frame) error { return s.push(s.ctx, nil, f) }) })
	}
	room.update(func() { s.member.away = r.Away })
	s.client.SharesWork = s.host || !r.Away
	return nil
}

func (s *socket) show(r *service.Request) error {
	switch {
	case s.hub.room == nil:
		return errNoRoom
	case !s.host:
		return errors.New("only the presenter can present: open the link that viz printed, which carries the token")
	case len(r.Link)+len(r.Question) > maxLink:
		return fmt.Errorf("the link is longer than the limit of %d bytes", maxLink)
	}
	s.hub.room.show(r.Link, r.Source, r.Question)
	return nil
}
