package server

import (
	"bytes"
	"html/template"
	"maps"
	"slices"
	"strings"

	"fejer/internal/lesson"
	"fejer/internal/scene"
	"fejer/internal/solve/methods"
	"fejer/internal/solve/step"
	"fejer/web"
)

// catalog is all that the page needs before its first request. It travels inside the page, which saves a round trip.
type catalog struct {
	Version  string           `json:"version"`
	Shared   bool             `json:"shared"`
	Lessons  []*lesson.Lesson `json:"lessons"`
	Methods  []*step.Method   `json:"methods"`
	Problems []catalogProblem `json:"problems"`
}

type catalogProblem struct {
	ID          string             `json:"id"`
	Title       string             `json:"title"`
	Description string             `json:"description"`
	Method      string             `json:"method"`
	Params      map[string]float64 `json:"params"`
	// Network is set for roads alone, which are given more steps.
	Network bool   `json:"network"`
	File    string `json:"file,omitempty"`
}

func newCatalog(c Config) catalog {
	cat := catalog{Version: c.Version, Shared: c.Sharing != nil, Lessons: c.Library.Lessons, Methods: methods.All}
	for _, source := range c.Library.Problems {
		about := source.Base.About
		method, params := scene.FirstRun(source.Base)
		cat.Problems = append(cat.Problems, catalogProblem{source.ID, about.Title, about.Description, method, params, about.IsNetwork(), source.File})
	}
	return cat
}

func renderPage(c Config, all assets) (*asset, error) {
	t, err := template.ParseFS(web.Files, "templates/index.html")
	if err != nil {
		return nil, err
	}
	// The page needs these chunks at once. Naming them spares the browser from finding them one import at a time.
	preload := slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(name string) bool {
		chunk, inBundle := strings.CutPrefix(name, "dist/")
		main := all["dist/main.js"]
		return !inBundle || main == nil || !bytes.Contains(main.data, []byte(`from"./`+chunk+`"`)) && !bytes.Contains(main.data, []byte(`import"./`+chunk+`"`))
	})
	var page bytes.Buffer
	if err := t.Execute(&page, map[string]any{"Catalog": newCatalog(c), "Preload": preload}); err != nil {
		return nil, err
	}
	return newAsset("index.html", page.Bytes()), nil
}
