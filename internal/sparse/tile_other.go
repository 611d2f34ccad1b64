//go:build !amd64

package sparse

var hasTiles = false

func multiplyTile(*[32]float64, *float64, *float64, int) {
	panic("sparse: this processor has no tiles")
}
