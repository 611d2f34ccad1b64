package server

import (
	"bytes"
	"html/template"
	"maps"
	"slices"
	"strings"

	"fejer/web"
)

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
