package server

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"fejer/internal/library"
	"fejer/internal/stream"

	"github.com/gorilla/websocket"
)

func newNamedServer(t *testing.T, names ...string) *Server {
	c := Config{Library: must(library.New()), Limits: stream.DefaultLimits}
	for _, name := range names {
		c.Named = append(c.Named, must(ParseHost(name)))
	}
	s := must(New(c))
	t.Cleanup(s.hub.Close)
	return s
}

func TestHostsAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]string{
		"Lectern.LOCAL.":                  "http://lectern.local:8080",
		"lectern.local/":                  "http://lectern.local:8080",
		"lectern:9000":                    "http://lectern:9000",
		"fd00::1":                         "http://[fd00::1]:8080",
		"http://uni.example":              "http://uni.example",
		"HTTPS://Uni.example:443/":        "https://uni.example",
		"https://uni.example:8443/a/B":    "https://uni.example:8443/a/B/",
		"https://uni.example/a b/?x#k=3":  "https://uni.example/a%20b/",
		"https://[fd00::1]//course/fejer": "https://[fd00::1]/course/fejer/",
	} {
		if h, err := ParseHost(text); err != nil || h.URL(8080) != want {
			t.Errorf("%s: %s, %v; want %s", text, h.URL(8080), err, want)
		}
	}
}

func TestBadHostsAreExplained(t *testing.T) {
	for want, texts := range map[string][]string{
		"write one name": {"", ".", "*", "*.example", "a,b", "a b", "fejér.local", "ftp://a", "https://", "https://me@a", "a:b", ":80"},
		"1 to 65535":     {"a:0", "a:65536"},
		"--addr":         {"0.0.0.0", "::", "0.0.0.0:8080"},
		"https://":       {"uni.example/fejer"},
		"strip it":       {"https://a/ws", "https://a/static/dist/"},
	} {
		for _, text := range texts {
			if _, err := ParseHost(text); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: %v, want %q", text, err, want)
			}
		}
	}
}

func TestOnlyANamedHostIsAnswered(t *testing.T) {
	s := newNamedServer(t, "lectern.local", "https://uni.example/fejer/")
	for host, want := range map[string]int{
		"lectern.local:8080": 200, "LECTERN.local.": 200, "uni.example": 200, "localhost": 200,
		"lectern": 403, "a.lectern.local": 403, "lectern.local.example": 403, "localhost.": 403, "": 403,
	} {
		if r := get(s, host, "/healthz"); r.Code != want || want == 403 && !strings.Contains(r.Body.String(), "--host NAME") {
			t.Errorf("%s: %d %s, want %d", host, r.Code, r.Body, want)
		}
	}
}

// Only the headers carry these names; every socket is dialled on loopback.
func TestWhichPagesMayOpenASocket(t *testing.T) {
	const rewritten = "127.0.0.1:8080"
	for _, c := range []struct {
		named, host, origin string
		want                int
	}{
		{"", rewritten, "https://uni.example", 403},
		{"", "uni.example", "https://uni.example", 403},
		{"uni.example", "uni.example:8080", "http://uni.example:8080", 101},
		{"uni.example", "uni.example:8443", "https://uni.example:8443", 101},
		{"uni.example", "uni.example:8080", "http://uni.example:9000", 403},
		{"uni.example", "uni.example", "https://other.example", 403},
		{"uni.example", rewritten, "https://uni.example", 101},
		{"uni.example", rewritten, "https://uni.example.", 101},
		{"uni.example", rewritten, "http://uni.example", 403},
		{"uni.example", rewritten, "https://uni.example:8443", 403},
		{"uni.example", rewritten, "https://a.uni.example", 403},
		{"uni.example", rewritten, "http://127.0.0.1:9000", 403},
		{"uni.example", rewritten, "null", 403},
		{"uni.example", rewritten, "", 403},
		{"uni.example:8443", rewritten, "https://uni.example:8443", 101},
		{"uni.example:8443", "uni.example", "https://uni.example:8443", 101},
		{"uni.example:8443", rewritten, "https://uni.example", 403},
		{"http://uni.example", rewritten, "http://uni.example", 101},
		{"http://uni.example", rewritten, "https://uni.example", 403},
		{"https://uni.example/fejer/", "uni.example", "https://uni.example", 101},
		{"https://uni.example/fejer/", "uni.example", "http://uni.example", 403},
	} {
		server := httptest.NewServer(newNamedServer(t, strings.Fields(c.named)...))
		scheme, claimed, _ := strings.Cut(c.origin, "://")
		conn, response, _ := websocket.DefaultDialer.Dial("ws"+server.URL[4:]+"/ws", http.Header{
			"Host": {c.host}, "Origin": {c.origin},
			"X-Forwarded-Host": {claimed}, "X-Forwarded-Proto": {scheme}, "Forwarded": {"host=" + claimed},
		})
		if _ = response.Body.Close(); response.StatusCode != c.want {
			t.Errorf("%+v: %d", c, response.StatusCode)
		}
		if conn != nil {
			_ = conn.Close()
		}
		server.Close()
	}
}

func TestANamedPathIsServedBesideTheRoot(t *testing.T) {
	s := newNamedServer(t, "https://uni.example/course", "https://uni.example/course/fejér/")
	for path, want := range map[string]int{
		"/": 200, "/course/": 200, "/course/fej%C3%A9r/": 200, "/course/fej%c3%a9r/static/icon.svg": 200, "/course/ws": 400,
		"//static/icon.svg": 200, "/coursework/": 404, "/other/healthz": 404,
	} {
		if r := get(s, "uni.example", path); r.Code != want {
			t.Errorf("%s: %d, want %d", path, r.Code, want)
		}
	}
	if r := get(s, "uni.example", "/course?a=1"); r.Code != http.StatusFound || r.Header().Get("Location") != "/course/?a=1" {
		t.Error(r.Code, r.Header())
	}
}
