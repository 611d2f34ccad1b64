package server

import (
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"fejer/internal/library"
	"fejer/internal/stream"
)

func TestOnlyThePresenterLearnsTheFolders(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("exam-answers", 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("exam-answers/mine.yaml", []byte("blocks: [{size: 1}]"), 0o600); err != nil {
		t.Fatal(err)
	}
	lib := must(library.New())
	must(lib.Add(t.Context(), "exam-answers/mine.yaml"))
	s := must(New(Config{Library: lib, Limits: stream.DefaultLimits, Sharing: &stream.Sharing{Token: "secret"}}))
	t.Cleanup(s.hub.Close)
	if page := get(s, "localhost", "/").Body.String(); strings.Contains(page, "exam-answers") || !strings.Contains(page, `"file":"mine.yaml"`) {
		t.Error("the page has the folder, or lacks the file's name")
	}
	for token, want := range map[string]string{"": "{}", "stale": "{}", "secret": `{"mine":"exam-answers/mine.yaml"}`} {
		response, request := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "http://localhost/files", nil)
		request.Header.Set(tokenHeader, token)
		if s.ServeHTTP(response, request); strings.TrimSpace(response.Body.String()) != want {
			t.Errorf("token %q: %s, want %s", token, response.Body, want)
		}
	}
}
