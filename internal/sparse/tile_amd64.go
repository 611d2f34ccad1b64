package sparse

import "golang.org/x/sys/cpu"

var hasTiles = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// multiplyTile sets out, by rows, to the product of a, which is 4 × width, and b, which is width × 8.
//
//go:noescape
func multiplyTile(out *[32]float64, a, b *float64, width int)
