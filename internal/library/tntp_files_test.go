package library

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fejer/internal/problem"
	"fejer/internal/solve"

	"gonum.org/v1/gonum/floats"
)

// folderOf writes files, given as name and text in turn, and returns the path of the first.
func folderOf(t *testing.T, files ...string) string {
	folder := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		if err := os.WriteFile(filepath.Join(folder, file[0]), []byte(file[1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, files[0])
}

func loadOf(t *testing.T, source *Source, method string, set map[string]float64) problem.Load {
	t.Helper()
	plan := must(source.Prepare(t.Context(), Settings{Options: solve.Options{Method: method, Tolerance: 1e-9, MaxSteps: 5000}, Set: set}))
	result := must(plan.Run(t.Context(), nil))
	if result.Status != solve.Converged {
		t.Fatal(result.Message)
	}
	return plan.Problem.About.Roads.Load(result.Solution)
}

const (
	hundred  = "Origin 1\n2 : 100;\n"
	direct   = "1 2 100 1 10 0.15 4 0 500 1 ;\n"
	detour   = "1 3 100 1 6 0.15 4 0 0 1 ;\n3 2 100 1 6 0.15 4 0 0 1 ;\n"
	factored = "<TOLL FACTOR> 0.02\n<DISTANCE FACTOR> 0.04\n" + direct + detour
)

func TestWhatTheCollectionHolds(t *testing.T) {
	straight, round := []float64{100, 0, 0}, []float64{0, 100, 100}
	for name, c := range map[string]struct {
		net     string
		set     map[string]float64
		flows   []float64
		warning string
	}{
		"no factors":          {direct + detour, nil, straight, ""},
		"factors":             {factored, nil, round, ""},
		"a factor overridden": {factored, map[string]float64{"toll_factor": 0}, straight, ""},
		"a factor added":      {direct + detour, map[string]float64{"problem.toll_factor": 1}, round, ""},
		"distance wins":       {factored, map[string]float64{"distance_factor": 20}, straight, ""},
		"a toll in words":     {strings.Replace(direct, "500", "none", 1) + detour, nil, straight, ""},
		"ids with gaps":       {"<NUMBER OF NODES> 3\n" + direct + strings.ReplaceAll(detour, "3", "2146237932"), nil, straight, ""},
		"a zone with a gap":   {"<FIRST THRU NODE> 5004\n" + strings.ReplaceAll(factored, "3", "5003"), nil, straight, ""},
		"undeclared nodes":    {"<NUMBER OF NODES> 2\n" + direct + detour, nil, straight, "join 3 nodes"},
		"an endless time":     {strings.Replace(direct, " 10 ", " inf ", 1) + detour, nil, round, ""},
		"no capacity":         {strings.Replace(direct, " 100 ", " 0 ", 1) + detour, nil, round, "closed: 1 in all, the first on line 1"},
	} {
		t.Run(name, func(t *testing.T) {
			source := must(readSource(t.Context(), folderOf(t, "X_net.tntp", c.net, "X_trips.tntp", hundred)))
			for _, s := range []*Source{source, must(ParseSource(t.Context(), "", []byte(source.Text)))} {
				warnings := strings.Join(s.Base.About.Warnings, " ")
				if load := loadOf(t, s, "", c.set); !slices.Equal(load.Flows, c.flows) || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
					t.Errorf("%v %q", load.Flows, warnings)
				}
			}
			if load := loadOf(t, source, "idm1", c.set); !floats.EqualApprox(load.Flows, c.flows, 1e-5) {
				t.Errorf("idm1 finds %v", load.Flows)
			}
		})
	}
}

func TestFilesAreMatchedByTheirNames(t *testing.T) {
	const other = "Origin 1\n2 : 7;\n"
	for _, files := range [][]string{
		{"X_network_2016_01.tntp", direct, "X_trips_2016_01.tntp", hundred, "X_trips.tntp", other},
		{"X_net.tntp", direct, "X_trips_am.tntp", hundred, "X_flow.tntp", other},
		{"X_Net.tntp", direct, "X_Trips.tntp", hundred, "X_trips_pm.tntp", other, "X_Nodes.tntp", "1 0 0"},
		{"X_trips_am.tntp", hundred, "X_trips_pm.tntp", other, "X_net.tntp", direct},
		{"my_net_work_net.tntp.txt", direct, "my_net_work_trips.tntp.txt", hundred, "my_trips.tntp", other},
	} {
		if flows := loadOf(t, must(readSource(t.Context(), folderOf(t, files...))), "", nil).Flows; flows[0] != 100 {
			t.Errorf("%s: %v", files[0], flows)
		}
	}
	for want, files := range map[string][]string{
		"X_trips_am.tntp or X_trips_pm.tntp": {"X_net.tntp", direct, "X_trips_am.tntp", hundred, "X_trips_pm.tntp", other},
		"line 1: this is a trips file":       {"X_net.tntp", hundred, "X_trips.tntp", direct},
		"line 1: this is a file of links":    {"X_net.tntp", direct, "X_trips.tntp", direct},
		"--trips":                            {"roads.tntp", direct},
	} {
		if _, err := readSource(t.Context(), folderOf(t, files...)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	named := must(OpenNetwork(t.Context(), folderOf(t, "roads.tntp", direct), folderOf(t, "demand.txt", other)))
	if flows := loadOf(t, named, "", nil).Flows; flows[0] != 7 {
		t.Error(flows)
	}
}

// ladders is a network of separate pairs of roads, which take 1 + v and 2 + v, with 3 travellers for each pair.
func ladders(t *testing.T, pairs int) *Source {
	var net, trips strings.Builder
	for i := 1; i < 2*pairs; i += 2 {
		fmt.Fprintf(&net, "%d %d 1 1 1 1 1\n%[1]d %[2]d 2 1 2 1 1\n", i, i+1)
		fmt.Fprintf(&trips, "Origin %d\n%d : 3\n", i, i+1)
	}
	return must(readSource(t.Context(), folderOf(t, "X_net.tntp", net.String(), "X_trips.tntp", trips.String())))
}

func TestALargeNetworkGetsItsMatricesOnlyWhenAMethodNeedsThem(t *testing.T) {
	source := ladders(t, 160)
	if source.Base.M != 0 || !slices.Equal(source.Methods(), ladders(t, 2).Methods()) {
		t.Fatal(source.Base.M, source.Methods())
	}
	for _, method := range []string{"", "routes", "idm1"} {
		load := loadOf(t, source, method, map[string]float64{"limit.1": 1, "limit.3": 0})
		if !floats.EqualApprox(load.Flows[:6], []float64{1, 2, 0, 3, 2, 1}, 1e-6) || math.Abs(load.Tolls[0]-2) > 1e-5 || load.Tolls[2] < 4-1e-5 {
			t.Errorf("%q: %v %v", method, load.Flows[:6], load.Tolls[:6])
		}
	}

	huge := ladders(t, 1001)
	_, err := huge.Prepare(t.Context(), Settings{Options: solve.Options{Method: "idm1"}})
	if flows := loadOf(t, huge, "", nil).Flows; math.Abs(flows[2000]-2) > 1e-8 || !slices.Equal(huge.Methods(), []string{"routes"}) ||
		err == nil || !strings.Contains(err.Error(), "1001 origins times 2002 links") {
		t.Fatal(flows[2000], huge.Methods(), err)
	}
}
