// Package web embeds the page: its template, its icon and the bundle built from web/src.
package web

import (
	"embed"
	"encoding/base64"
	"html/template"
)

// Files holds templates/ and static/.
//
//go:embed templates static
var Files embed.FS

// Icon returns the icon as an address that holds it. From any other, Chromium fetches it again each time that the page's fragment changes.
func Icon() template.URL {
	icon, _ := Files.ReadFile("static/icon.svg")
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(icon))
}
