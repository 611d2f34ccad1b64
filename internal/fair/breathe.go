//go:build !js

package fair

// breathe does nothing where goroutines are pre-empted.
func breathe() {}
