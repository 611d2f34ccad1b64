package library

import (
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fejer/internal/problem"
	"fejer/internal/problemfile"
	"fejer/internal/solve"
	"fejer/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// The published optima of problems from Maros and Mészáros, "A repository of convex quadratic programming problems".
var optima = map[string]float64{
	"TAME":     0,
	"HS21":     -99.96,
	"ZECEVIC2": -4.125,
	"HS35":     0.11111111,
	"HS76":     -4.6818182,
	"HS268":    5.7310705e-07,
	"GENHS28":  0.92717369,
	"LOTSCHD":  2398.4159,
	"QAFIRO":   -1.5907818,
	"HS118":    664.82045,
	"QADLITTL": 480318.86,
	"QPCBLEND": -0.0078425409,
	"QSCAGR7":  26865949,
	"QSC205":   -0.0058139518,
	"QSHARE2B": 11703.692,
	"CVXQP2_S": 8120.9405,
	"CVXQP1_S": 11590.718,
	"QRECIPE":  -266.616,
	"QPCBOEI2": 8171962.3,
	"DUALC1":   6155.2508,
	"DPKLO1":   0.37009622,
	"PRIMALC1": -6155.2508,
	"QSCTAP1":  1415.8611,
	"QISRAEL":  25347838,
	"GOULDQP2": 0.00018427534,
	"DUAL1":    0.035012966,
	"VALUES":   -1.3966211,
	"MOSARQP2": -1597.4821,
	"PRIMAL1":  -0.035012965,
	"CVXQP1_M": 1087511.6,
	"AUG3DQP":  675.23767,
	"CONT-050": -4.5638509,
	"QBANDM":   16352.342,
	"QSCFXM1":  16882692,
	"QGROW7":   -42798714,
	"QSHIP04S": 2424993.7,
	"QCAPRI":   66793293,
}

func publicProgramme(t testing.TB, name string) *problem.Problem {
	folder := os.Getenv("FEJER_QPS")
	if folder == "" {
		t.Skip("skipped: FEJER_QPS does not name a folder of public programmes")
	}
	return must(readSource(t.Context(), filepath.Join(folder, name+".QPS"))).Base
}

func minimum(t testing.TB, p *problem.Problem) (*solve.Result, float64) {
	o := solve.Options{Tolerance: solve.DefaultTolerance, MaxSteps: 100_000, ResultOnly: true}
	result := must(must(solve.Prepare(t.Context(), p, o)).Run(t.Context(), nil))
	objective, _ := p.Objective(result.Solution)
	if result.Status != solve.Converged {
		t.Fatal(result.Message)
	}
	return result, objective
}

func TestPublicProgrammes(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: too slow for a short run")
	}
	for name, want := range optima {
		if _, got := minimum(t, publicProgramme(t, name)); !(math.Abs(got-want) <= 1e-5*max(1, math.Abs(want))) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func BenchmarkProgrammes(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(optima)) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				p := publicProgramme(b, name)
				b.StartTimer()
				result, _ := minimum(b, p)
				b.ReportMetric(float64(result.Iterations), "steps")
			}
		})
	}
}

// Minimize 4 + x − 2y + x² + xy + y², with 1 ≤ x + y ≤ 3, x − y ≥ −2, x free and y ≤ 5. It is 9/4 at (−1/2, 3/2), where both rows bind.
const tinyQPS = `* A comment.
NAME          TINY
ROWS
 N  COST
 L  SUM
 G  GAP
COLUMNS
    X         COST      1.0            SUM       1.0
    X         GAP       1.0
    Y         COST      -2.0           SUM       1.0
    Y         GAP       -1.0
RHS
    RHS       COST      -4.0           SUM       3.0
    RHS       GAP       -2.0
RANGES
    RNG       SUM       2.0
BOUNDS
 FR BND       X
 UP BND       Y         5.0
QUADOBJ
    X         X         2.0
    X         Y         1.0
    Y         Y         2.0
ENDATA
`

func TestEveryWayToWriteAProgrammeGivesTheSame(t *testing.T) {
	for _, edit := range [][]string{
		{},
		{"\n", "\r\n", "* A", "\ufeff* A"},
		{"    RHS   ", "          ", "RNG", "   ", "BND", "   "},
		{"COST", "C ST", "    X  ", "    X 1", "       X\n", "       X 1\n", "X         2.0", "X 1       2.0"},
		{"\n    ", "\n", "\n ", "\n", "      ", "\t"},
		{"QUADOBJ", "QMATRIX", "    Y         Y  ", "    Y         X         1.0\n    Y         Y  "},
		{"QUADOBJ", "QSECTION      COST", "2.0\n", "0.2D+01\n", " FR BND       X", " MI BND       X         0\n UP BND       X         1e30"},
		{" L  SUM", " E  SUM\n N  SPARE", "SUM       2.0", "SUM       -2.0", "ROWS", "OBJSENSE\n    MIN\nrows"},
		{" L  SUM", " G  SUM", "SUM       3.0", "SUM       1.0", "NAME          TINY\n", ""},
	} {
		text := strings.NewReplacer(edit...).Replace(tinyQPS)
		source, err := ParseSource(t.Context(), "", []byte(text))
		if err != nil {
			t.Fatalf("%v in\n%s", err, text)
		}
		if result, got := minimum(t, source.Base); math.Abs(got-2.25) > 1e-5 || !floats.EqualApprox(result.Solution[:2], []float64{-0.5, 1.5}, 1e-3) {
			t.Errorf("%v at %v from\n%s", got, result.Solution, text)
		}
	}
	linear, _, _ := strings.Cut(strings.Replace(tinyQPS, "ROWS", "OBJSENSE MAX\nROWS", 1), "QUADOBJ")
	if _, got := minimum(t, must(ParseSource(t.Context(), "", []byte(linear+"ENDATA"))).Base); math.Abs(got-7) > 1e-5 {
		t.Errorf("the maximum of the linear part is %v", got)
	}
}

func TestMistakesInAProgrammeNameTheirLine(t *testing.T) {
	for _, c := range [][3]string{
		{"    Y         COST", "    M         'MARKER'                 'INTORG'\n    Y         COST", "line 10: integer variables"},
		{" UP BND", " BV BND", "line 19: integer variables"},
		{"GAP       1.0", "GAPP      1.0", `line 9: no row is named "GAPP"`},
		{"5.0", "5,0", "line 19: \"5,0\" is not a number: write decimals with a point"},
		{"3.0", "nan", "line 13: \"nan\" is not a finite number"},
		{" FR BND       X", " LO BND       Y         6", `line 19: the column "Y" has lower bound 6 and upper bound 5`},
		{"ENDATA", "    Y         X         1.0\nENDATA", "line 24: QUADOBJ lists one triangle"},
		{"QUADOBJ", "QCMATRIX      SUM", "line 20: the section \"QCMATRIX\" is not read"},
		{"ENDATA\n", "", "cut short"},
		{" G  GAP", " G  SUM", `line 6: two rows are named "SUM"`},
	} {
		if _, err := ParseSource(t.Context(), "", []byte(strings.Replace(tinyQPS, c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("got %v, want %q", err, c[2])
		}
	}
}

func FuzzQPS(f *testing.F) {
	f.Add(tinyQPS)
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := problemfile.ReadQPS(t.Context(), text); err == nil && (!vec.AllFinite(p.Start) || !vec.AllFinite(p.B)) {
			t.Fatal("a problem with data that is not finite was accepted")
		}
	})
}
