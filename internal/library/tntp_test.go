package library

import (
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"fejer/internal/problem"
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
	"Braess": 386.00000008, "SiouxFalls": 4231335.287107, "Anaheim": 1286032.171096, "EMA": 26160.345923, "friedrichshain-center": 618038.880728,
	"Barcelona": 1265654.922032, "ChicagoSketch": 16748438.6000,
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

func solveNetwork(t testing.TB, source *Source, tolerance float64, set map[string]float64) (*solve.Result, problem.Load) {
	plan := must(source.Prepare(t.Context(), Settings{Options: solve.Options{Tolerance: tolerance, MaxSteps: 200}, Set: set}))
	result := must(plan.Run(t.Context(), nil))
	load := plan.Problem.About.Roads.Load(result.Solution)
	if result.Status != solve.Converged || load.Gap > tolerance+1e-14 {
		t.Fatalf("%s The gap is %.1e.", result.Message, load.Gap)
	}
	return result, load
}

func TestPublicNetworks(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: too slow for a short run")
	}
	check := func(name string, set map[string]float64, want float64) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			_, load := solveNetwork(t, must(readSource(t.Context(), publicNetwork(t, name))), 1e-12, set)
			if math.Abs(load.Objective/want-1) > 1e-10 {
				t.Fatalf("the objective is %v, not %v", load.Objective, want)
			}
		})
	}
	for name, want := range objectives {
		check(name, nil, want)
	}
	check("ChicagoSketch", map[string]float64{"toll_factor": 0.02, "distance_factor": 0.04}, 17313018.738748)
}

func TestSiouxFallsWithOneNarrowLink(t *testing.T) {
	path := publicNetwork(t, "SiouxFalls")
	net := strings.Replace(string(must(os.ReadFile(path))), "\t10\t16\t4854.917717", "\t10\t16\t10", 1)
	source := must(OpenNetwork(t.Context(), folderOf(t, "X_net.tntp", net), strings.Replace(path, "_net", "_trips", 1)))
	if _, load := solveNetwork(t, source, solve.DefaultTolerance, nil); math.Abs(load.Objective-4.523e6) > 500 {
		t.Fatal(load.Objective)
	}
}

func BenchmarkNetworks(b *testing.B) {
	for _, name := range []string{"Braess", "SiouxFalls", "friedrichshain-center", "EMA", "Anaheim", "Barcelona", "ChicagoSketch"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				result, _ := solveNetwork(b, must(readSource(b.Context(), publicNetwork(b, name))), solve.DefaultTolerance, nil)
				b.ReportMetric(float64(result.Iterations), "steps")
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
