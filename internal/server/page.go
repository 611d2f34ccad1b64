package server

import (
	"bytes"
	"html/template"
	"maps"
	"slices"
	"strings"

	"fejer/web"

	"github.com/labstack/echo/v4"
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
	if err := t.Execute(&page, map[string]any{"Catalog": newCatalog(c), "Preload": preload, "Icon": web.Icon()}); err != nil {
		return nil, err
	}
	return newAsset("index.html", page.Bytes()), nil
}

// withSlashScript answers "?slash" with the script that adds a missing slash to the page's address.
// Until it is added, a bare query is the only relative address that still leads here, and the policy allows no inline script.
func withSlashScript(page, script *asset) echo.HandlerFunc {
	return func(c echo.Context) error {
		if c.QueryParams().Has("slash") {
			return script.serve(c)
		}
		return page.serve(c)
	}
}
