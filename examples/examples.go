// Package examples embeds the gallery and the lessons. A new one is one more file here.
package examples

import "embed"

// Files holds problems/*.yaml and lessons/*.yaml. A file's name without its ending is its id.
//
//go:embed problems lessons
var Files embed.FS
