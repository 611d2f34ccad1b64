//go:build release

package pack

import (
	"embed"
	"io/fs"
)

// scripts/release builds this folder.
//
//go:embed built
var built embed.FS

func init() { embedded, _ = fs.Sub(built, "built") }
