// Package examples embeds the gallery. A new problem is one more file here.
package examples

import "embed"

// Files holds problems/*.yaml. A file's name without its ending is its id.
//
//go:embed problems
var Files embed.FS
