package server

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fejer/internal/library"
	"fejer/internal/stream"

	"github.com/gorilla/websocket"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newServer(t *testing.T, files ...string) *Server {
	lib := must(library.New())
	for _, file := range files {
		must(lib.Add(t.Context(), file))
	}
	s := must(New(Config{Library: lib, Limits: stream.DefaultLimits, Host: "lectern"}))
	t.Cleanup(s.hub.Close)
	return s
}

// get calls the handler directly, so a foreign host name is never looked up or dialled.
func get(s *Server, host, path string) *httptest.ResponseRecorder {
	response, request := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, path, nil)
	request.Host = host
	s.ServeHTTP(response, request)
	return response
}

func TestRoutes(t *testing.T) {
	s := newServer(t)
	for path, want := range map[string]int{
		"/": 200, "/healthz": 200, "/static/icon.svg": 200, "/static/": 404, "/static/../web.go": 404, "/static/%2e%2e/templates/index.html": 404, "/ws": 400,
	} {
		if r := get(s, "localhost:8080", path); r.Code != want || !strings.Contains(r.Header().Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%s: %d, want %d", path, r.Code, want)
		}
	}
}

func TestAForeignHostIsRefused(t *testing.T) {
	s := newServer(t)
	for host, want := range map[string]int{"127.0.0.1:1": 200, "[::1]:80": 200, "Lectern:8080": 200, "rebound.example": 403, "localhost.example:8080": 403} {
		if r := get(s, host, "/healthz"); r.Code != want {
			t.Errorf("%s: %d, want %d", host, r.Code, want)
		}
	}
}

func TestAForeignOriginIsRefused(t *testing.T) {
	server := httptest.NewServer(newServer(t))
	defer server.Close()
	for origin, want := range map[string]int{server.URL: 101, "http://other.example": 403, "http://127.0.0.1:1": 403, "null": 403} {
		conn, response, _ := websocket.DefaultDialer.Dial("ws"+server.URL[4:]+"/ws", http.Header{"Origin": {origin}})
		if _ = response.Body.Close(); response.StatusCode != want {
			t.Errorf("%s: %d, want %d", origin, response.StatusCode, want)
		}
		if conn != nil {
			_ = conn.Close()
		}
	}
}

func TestATitleCannotLeaveTheCatalog(t *testing.T) {
	file := filepath.Join(t.TempDir(), "mine.yaml")
	if err := os.WriteFile(file, []byte("title: </script><b>bold\nblocks: [{size: 1}]"), 0o600); err != nil {
		t.Fatal(err)
	}
	if page := get(newServer(t, file), "localhost", "/").Body.String(); strings.Contains(page, "<b>") || !strings.Contains(page, "bold") {
		t.Fatal("the title is missing, or is markup")
	}
}
