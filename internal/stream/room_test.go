package stream

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/gorilla/websocket"
)

var sharing = &Sharing{Token: "secret", Join: []string{"http://127.0.0.1:1"}}

func (s testServer) presenter(t testing.TB) client {
	c := testServer{s.Hub, s.url + "?token=" + sharing.Token}.dial(t)
	c.send(`{"type": "join"}`)
	return c
}

func (s testServer) follower(t testing.TB) client {
	c := s.dial(t)
	c.send(`{"type": "join"}`)
	return c
}

// sees reads until a message holds this text.
func (c client) sees(text string) []byte {
	c.Helper()
	for {
		if m := c.next(); bytes.Contains(m.raw, []byte(text)) {
			return m.raw
		}
	}
}

func TestFollowersSeeWhatIsShownEvenIfLate(t *testing.T) {
	server := serveRoom(t, DefaultLimits, sharing)
	presenter, early := server.presenter(t), server.follower(t)
	presenter.sees(`"following":1,"exploring":0,"join":["http://127.0.0.1:1"]`)
	presenter.send(`{"type": "show", "link": "k=1", "source": "text"}`)
	early.sees(`"link":"k=1","source":"text"`)
	presenter.send(`{"type": "show", "link": "k=2"}`)
	early.sees(`"link":"k=2"}`)

	// The presenter reloads, and the room is still there.
	_ = presenter.conn.Close()
	server.follower(t).sees(`"link":"k=2","source":"text"`)
	early.send(`{"type": "join", "away": true}`)
	server.presenter(t).sees(`"following":1,"exploring":1`)
}

func TestOnlyTheTokenPresents(t *testing.T) {
	server := serveRoom(t, DefaultLimits, sharing)
	for _, query := range []string{"", "?token=", "?token=secreT"} {
		c := testServer{server.Hub, server.url + query}.follower(t)
		if hello := c.sees(`"room"`); !bytes.Contains(hello, []byte(`"presenter":false`)) || bytes.Contains(hello, []byte("secret")) {
			t.Errorf("%s", hello)
		}
		c.send(`{"type": "show", "id": 1, "link": "hijacked"}`)
		c.sees("only the presenter can present")
	}
	if server.room.shown != 0 {
		t.Error("a visitor was shown to the room")
	}
	unshared := serve(t, DefaultLimits).follower(t)
	unshared.sees("--share")
}

func TestTheRoomsRunIsComputedOnce(t *testing.T) {
	server := serveRoom(t, DefaultLimits, sharing)
	const long = `{"type": "run", "id": %d, "problem": "two-discs", "method": "projection"}`
	presenter := server.presenter(t)
	presenter.send(fmt.Sprintf(long, 1))
	want, _ := presenter.until(1)
	for id := 2; id < 6; id++ {
		c := server.follower(t)
		c.send(fmt.Sprintf(long, id))
		if got, done := c.until(id); !bytes.Equal(must(json.Marshal(got)), must(json.Marshal(want))) || done.Status != "limit" {
			t.Fatalf("follower %d got %d steps and %s", id, len(got), done.raw)
		}
	}
	if started := server.service.Usage().Recorded; started != 1 {
		t.Fatalf("it was computed %d times", started)
	}
}

func TestASharedRunEndsWithItsLastReader(t *testing.T) {
	server := serveRoom(t, DefaultLimits, sharing)
	first, second := server.follower(t), server.follower(t)
	for _, c := range []client{first, second} {
		c.send(fmt.Sprintf(endless, 1, ""))
		c.sees(`"steps"`)
	}
	_ = first.conn.Close()
	if second.sees(`"k":100,`); runningJobs() != 1 {
		t.Fatal(runningJobs())
	}
	_ = second.conn.Close()
	eventually(t, "the run ends", func() bool { return runningJobs() == 0 && server.service.Usage().Bytes == 0 })
}

func TestVisitorsMeetTheirLimitsAndThePresenterDoesNot(t *testing.T) {
	limits := DefaultLimits
	limits.Sockets, limits.VisitorMessageBytes, limits.Memory.Visitors, limits.Memory.Assured = 2, 2000, 24<<20, 0
	server := serveRoom(t, limits, sharing)
	first, second := server.dial(t), server.dial(t)
	first.send(fmt.Sprintf(endless, 1, ""))
	first.sees(`"steps"`)
	for id := 2; id < 10; id++ {
		first.send(fmt.Sprintf(endless, id, fmt.Sprint(id)))
	}
	first.sees("where a visitor may have 6 MB")
	second.send(fmt.Sprintf(endless, 1, ""))
	second.sees(`"steps"`)
	second.send(strings.Repeat(" ", 3000))
	second.sees("limit of 2000 bytes")
	second.expectsAShortRun(2)

	_, response, err := websocket.DefaultDialer.Dial(server.url, nil)
	if _ = response.Body.Close(); err == nil || response.StatusCode != http.StatusServiceUnavailable {
		t.Fatal("a third visitor got in")
	}
	presenter := server.presenter(t)
	presenter.send(fmt.Sprintf(endless, 1, "") + strings.Repeat(" ", 3000))
	presenter.sees(`"steps"`)
	presenter.expectsAShortRun(2)
}

func TestAFloodIsRefusedInWords(t *testing.T) {
	limits := DefaultLimits
	limits.Rate = 5
	c := serve(t, limits).dial(t)
	for range 200 {
		c.send(`{"type": "cancel", "id": 1}`)
	}
	c.sees("more than the limit of 5 messages a second")
}

func TestEachDeviceHasOneVoteOnTheQuestionShown(t *testing.T) {
	server := serveRoom(t, DefaultLimits, sharing)
	presenter, first, second := server.presenter(t), server.follower(t), server.follower(t)
	vote := func(c client, question, voter string, choice int) {
		c.send(fmt.Sprintf(`{"type": "vote", "id": 1, "question": %q, "voter": %q, "choice": %d}`, question, voter, choice))
	}
	presenter.send(`{"type": "show", "link": "k=1", "question": "a/1"}`)
	first.sees("k=1")
	vote(first, "a/1", "one", 1)
	vote(second, "a/1", "two", 3)
	presenter.sees(`"votes":[1,0,1]`)
	vote(first, "a/1", "another name", 2)
	presenter.sees(`"votes":[0,1,1]`)
	vote(server.follower(t), "a/1", "two", 2)
	presenter.sees(`"votes":[0,2]`)
	vote(first, "a/1", "one", 1e9)
	first.sees("a choice from 1 to")

	presenter.send(`{"type": "show", "link": "k=2", "question": "a/2"}`)
	first.sees("k=2")
	vote(first, "a/1", "one", 1)
	first.sees("not on the presenter's screen")
	vote(first, "a/2", "one", 1)
	presenter.sees(`"votes":[1]`)
}
