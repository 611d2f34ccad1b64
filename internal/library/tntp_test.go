package library

import (
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"fejer/internal/solve"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// The Beckmann objectives of networks from Transportation Networks for Research, which may not be shipped.
var objectives = map[string]float64{
	"Braess": 386, "SiouxFalls": 4231335.287107, "Anaheim": 1286032.171096, "EMA": 26160.345923, "friedrichshain-center": 618038.880728,
}

func publicNetwork(t testing.TB, name string) (path string) {
	folder := os.Getenv("FEJER_TNTP")
	if folder == "" {
		t.Skip("skipped: FEJER_TNTP does not name a folder of public networks")
	}
	err := filepath.WalkDir(folder, func(at string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == name+"_net.tntp" {
			path = at
		}
		return err
	})
	if path == "" {
		t.Fatalf("FEJER_TNTP has no %s_net.tntp (%v)", name, err)
	}
	return path
}

func solveNetwork(t testing.TB, name string) (result *solve.Result, objectiveError float64) {
	p := must(readSource(t.Context(), publicNetwork(t, name))).Base
	result = must(must(solve.Prepare(t.Context(), p, solve.Options{Tolerance: solve.DefaultTolerance, MaxSteps: 100_000})).Run(t.Context(), nil))
	objectiveError = math.Abs(p.About.Roads.Load(result.Solution).Objective/objectives[name] - 1)
	if result.Status != solve.Converged || objectiveError > 1e-4 {
		t.Fatalf("%s The objective is off by %.1e.", result.Message, objectiveError)
	}
	return result, objectiveError
}

func TestPublicNetworks(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: too slow for a short run")
	}
	for name := range objectives {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			solveNetwork(t, name)
		})
	}
}

func BenchmarkNetworks(b *testing.B) {
	for _, name := range []string{"Braess", "SiouxFalls", "friedrichshain-center", "EMA", "Anaheim"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				result, objectiveError := solveNetwork(b, name)
				b.ReportMetric(float64(result.Iterations), "steps")
				b.ReportMetric(1e6*objectiveError, "ppm-off")
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
		})
	}
}

func TestANetworkIsFoundByAnyOfItsFilesAndTravelsAsText(t *testing.T) {
	folder := t.TempDir()
	write := func(name, text string) string {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(folder, name)
	}
	net := write("Town_net.tntp", "\ufeff1 2 1 1 1 1 1 ;\r\n")
	if _, err := readSource(t.Context(), net); err == nil || !strings.Contains(err.Error(), "Town_trips.tntp") {
		t.Fatal(err)
	}
	source := must(readSource(t.Context(), write("town_TRIPS.tntp", "Origin 1\n2 : 3;")))
	again := must(ParseSource(t.Context(), "", []byte(source.Text)))
	limited, _, err := again.Apply(t.Context(), Settings{Set: map[string]float64{"limit.1": 5}})
	if err != nil || again.Base.N != 2 || again.Base.About.Title != "town" || limited.About.Roads.Links[0].Limit != 5 {
		t.Fatal(err, again.Base)
	}
}
