// Command engine builds the solver for browsers into the folder that a release build embeds.
package main

import (
	"cmp"
	"context"
	"log"
	"os"

	"fejer/internal/pack"
)

func main() {
	const folder = "internal/pack/built"
	if err := cmp.Or(os.MkdirAll(folder, 0o750), pack.BuildEngine(context.Background(), folder)); err != nil {
		log.Fatal(err)
	}
}
