package library

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAUsersFileKeepsItsIDAgainstALaterGallery(t *testing.T) {
	l, folder := must(New()), t.TempDir()
	add := func(name, text string) Added {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return must(l.Add(t.Context(), path))
	}
	const problem = "format: 1\ntitle: Mine\nblocks: [{size: 1}]"
	const lesson = "format: 1\nlesson: Mine\nsteps: [{text: a, problem: spiral, runs: [{method: ppdm}]}]"
	own := add("why-it-converges.yaml", lesson).Lesson
	for name, want := range map[string]string{"spiral.yaml": "spiral", "swirl.yaml": "swirl-2"} {
		if got := add(name, problem).Problem.ID; got != want {
			t.Errorf("%s is called %s", name, got)
		}
	}
	if own.ID != "why-it-converges" || own.Steps[0].Problem != "spiral" || add("prices.yaml", lesson).Lesson.ID != "prices-2" {
		t.Errorf("the user's lesson is %+v", own)
	}
	if shown := must(l.Find(l.Lessons[0].Steps[0].Problem)); shown.Base.About.Title != "Spiral" {
		t.Errorf("the gallery's lesson now shows %s", shown.Base.About.Title)
	}

	t.Chdir(folder)
	add("spiral", problem)
	if got := must(must(New()).Open(t.Context(), "spiral")).Base.About.Title; got != "Mine" {
		t.Errorf("the command line opens %s", got)
	}
}
