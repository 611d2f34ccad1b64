// Package examples embeds the gallery, the lessons and the methods that are files.
package examples

import "embed"

// Files holds problems/*.yaml, lessons/*.yaml and methods/*.yaml. A file's name without its ending is its id.
//
//go:embed problems lessons methods
var Files embed.FS
