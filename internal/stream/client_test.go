package stream

import (
	"encoding/json"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"fejer/internal/library"

	"github.com/gorilla/websocket"
	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type testServer struct {
	*Hub
	url string
}

func serve(t testing.TB, limits Limits) testServer { return serveRoom(t, limits, nil) }

func serveRoom(t testing.TB, limits Limits, sharing *Sharing) testServer {
	hub := NewHub(must(library.New()), limits, sharing)
	server := httptest.NewServer(hub)
	t.Cleanup(func() { hub.Close(); server.Close() })
	return testServer{hub, "ws" + strings.TrimPrefix(server.URL, "http")}
}

type client struct {
	testing.TB
	conn *websocket.Conn
}

func (s testServer) dial(t testing.TB) client {
	conn, response, err := websocket.DefaultDialer.Dial(s.url, nil)
	if err != nil {
		t.Fatal(err)
	}
	_ = response.Body.Close()
	t.Cleanup(func() { _ = conn.Close() })
	return client{t, conn}
}

type step struct {
	K        int
	W        []float64
	Residual float64
	Short    bool
}

type message struct {
	Type, Status, Message string
	ID, Iterations        int
	Steps                 []step
	Thinned               bool
	X                     map[string][]float64
	Broken                *int
	raw                   []byte
}

func (c client) send(text string) {
	c.Helper()
	if err := c.conn.WriteMessage(websocket.TextMessage, []byte(text)); err != nil {
		c.Fatal(err)
	}
}

// patience only keeps a broken test from hanging.
const patience = time.Minute

func (c client) next() message {
	c.Helper()
	_ = c.conn.SetReadDeadline(time.Now().Add(patience))
	_, data, err := c.conn.ReadMessage()
	if err != nil {
		c.Fatal(err)
	}
	m := message{raw: data}
	if !json.Valid(data) {
		c.Fatalf("not JSON: %.200s", data)
	}
	_ = json.Unmarshal(data, &m) // other types reuse some field names
	return m
}

// until reads to the first message with this id that is not a batch of steps, and returns the steps before it too.
func (c client) until(id int) (steps []step, last message) {
	c.Helper()
	for {
		if m := c.next(); m.ID == id && m.Type != "steps" {
			return steps, m
		} else if m.ID == id {
			steps = append(steps, m.Steps...)
		}
	}
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("never: %s", what)
		}
	}
}
