// Package web embeds the page: its template, its icon and the bundle built from web/src.
package web

import "embed"

// Files holds templates/ and static/.
//
//go:embed templates static
var Files embed.FS
