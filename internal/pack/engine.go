package pack

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// engine is the service as WebAssembly, with the script that the same Go needs to run it.
type engine struct{ wasm, support []byte }

// embedded is set in a release build.
var embedded fs.FS

// ErrNoEngine says what to do where the engine can be neither found nor built.
var ErrNoEngine = errors.New("this build of viz does not hold the solver for browsers. " +
	"Use a release archive's viz, or run this inside a checkout of Fejér with Go installed, where it is built")

func readEngine(folder fs.FS) (e engine, err error) {
	if e.wasm, err = fs.ReadFile(folder, "engine.wasm"); err == nil {
		e.support, err = fs.ReadFile(folder, "wasm_exec.js")
	}
	return e, err
}

func findEngine(ctx context.Context) (engine, error) {
	if embedded != nil {
		return readEngine(embedded)
	}
	folder, err := os.MkdirTemp("", "fejer-engine")
	if err != nil {
		return engine{}, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	if err := BuildEngine(ctx, folder); err != nil {
		return engine{}, err
	}
	return readEngine(os.DirFS(folder))
}

// BuildEngine writes the engine's two files into a folder, from the checkout that holds the working directory.
func BuildEngine(ctx context.Context, folder string) error {
	where, err := exec.CommandContext(ctx, "go", "env", "GOMOD", "GOROOT").Output()
	module, root, _ := strings.Cut(strings.TrimSpace(strings.ReplaceAll(string(where), "\r", "")), "\n")
	if declared, _ := os.ReadFile(module); err != nil || !bytes.HasPrefix(declared, []byte("module fejer")) {
		return ErrNoEngine
	}
	build := exec.CommandContext(ctx, "go", "build", "-buildvcs=false", "-trimpath", "-ldflags=-s -w", "-o", filepath.Join(folder, "engine.wasm"), "fejer/cmd/engine")
	build.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building the solver for browsers: %w\n%s", err, output)
	}
	support, err := os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, "wasm_exec.js"), support, 0o600)
}
