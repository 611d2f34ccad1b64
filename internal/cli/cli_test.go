package cli

import (
	"bufio"
	"context"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func viz(t *testing.T, line string) (status int, stdout, stderr string) {
	var out, errs strings.Builder
	status = Run(t.Context(), "test", strings.Fields(line), &out, &errs)
	return status, out.String(), errs.String()
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %.300s", err, text)
	}
	return value
}

type summary struct {
	Status, Method string
	Params         map[string]float64
	Iterations     int
	Residual       float64
	X              map[string][]float64
	Lambda         []float64
	Broken         *int
}

func write(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSolvePrintsOneObject(t *testing.T) {
	status, out, _ := viz(t, "solve --format json --set capacity=4 duopoly --method=idm1 -set gamma=3/2 --check")
	s := decode[summary](t, out)
	if status != 0 || s.Status != "converged" || s.Params["gamma"] != 1.5 || s.Residual > 1e-6 || *s.Broken != 0 ||
		math.Abs(s.X["x"][0]-2.5) > 1e-5 || math.Abs(s.Lambda[0]+3.5) > 1e-5 || len(s.X["slack"]) != 1 {
		t.Fatal(status, out)
	}
}

func TestASharedNameBelongsToTheMethod(t *testing.T) {
	steps := func(flags string) (int, float64) {
		_, out, _ := viz(t, "solve arctan5 --format json "+flags)
		s := decode[summary](t, out)
		return s.Iterations, s.Params["rho"]
	}
	_, methods := steps("--method lqp1 --set rho=0.5")
	_, untouched := steps("--method lqp1 --set problem.rho=0.5")
	bare, _ := steps("--method odm --set beta=1 --set rho=20")
	prefixed, _ := steps("--method odm --set beta=1 --set problem.rho=20")
	usual, _ := steps("--method odm --set beta=1")
	if methods != 0.5 || untouched == 0.5 || bare != prefixed || bare == usual {
		t.Fatal(methods, untouched, bare, prefixed, usual)
	}
}

func TestEveryIterateAsLinesAndAsCSV(t *testing.T) {
	const run = "solve rotation --method projection --set beta=0.5 --start x1=2 --start x2=0 --max-iter 2 --format "
	status, out, _ := viz(t, run+"jsonl")
	lines := strings.Split(strings.TrimSpace(out), "\n")
	if status != 1 || len(lines) != 4 || lines[0] != `{"k":0,"w":[2,0],"residual":2}` || !strings.Contains(lines[2], `"w":[1.5,2]`) ||
		decode[summary](t, lines[3]).Status != "limit" || !strings.Contains(lines[3], `"lambda":[]`) {
		t.Error(status, out)
	}
	if _, out, _ = viz(t, run+"csv"); !strings.HasPrefix(out, "k,x1,x2,residual\n0,2,0,2\n") || !strings.HasSuffix(out, "2,1.5,2,2.5\n") {
		t.Error(out)
	}
}

func TestExitStatusesAndTheirWords(t *testing.T) {
	bad := write(t, "bad.yaml", "blocks:\n  - size: 2\n    sett: orthant\n")
	for _, c := range []struct {
		line   string
		status int
		want   string
	}{
		{"solve duopoly", 0, "prices     0."},
		{"solve three-blocks --method adm --check", 1, "theorem is for two blocks"},
		{"solve " + write(t, "no.yaml", "blocks: [{size: 1}]\nconstraints: [x <= 0, x >= 1e-4]"), 1, "infeasible"},
		{"solve " + bad, 2, bad + `: line 3, blocks[1].sett: unknown key "sett"; did you mean "set"?`},
		{"solve two-disks", 2, `did you mean "two-discs"?`},
		{"solve missing.yaml", 2, "missing.yaml: "},
		{"solve", 2, "name one problem"},
		{"solve swirl --set gamma=1,5", 2, "comma"},
		{"solve swirl --set gama=1", 2, `did you mean "gamma"?`},
		{"solve swirl --format xml", 2, "--format is text or"},
		{"solve swirl --tol", 2, "--tol"},
		{"map swirl --method adm --x beta=0:1:log", 2, "must start above 0"},
		{"map swirl --method adm --x beta=1", 2, "NAME=LO:HI"},
		{"slove", 2, `did you mean "solve"?`},
		{"--addr 8080", 2, "HOST:PORT"},
		{"--help", 0, "--no-open"},
		{"help solve", 0, "stretch of the step; needs 0 < γ < 2"},
		{"--version", 0, "viz test"},
		{"tables", 0, "published"},
	} {
		status, out, errs := viz(t, c.line)
		if c.status == exitBadInput {
			out = errs
		}
		if status != c.status || !strings.Contains(out, c.want) {
			t.Errorf("viz %s: status %d, %s", c.line, status, out)
		}
	}
}

func TestMapPrintsAGrid(t *testing.T) {
	_, out, _ := viz(t, "map two-discs --method ppdm --x beta=0.1:10:log --y gamma=1:2 --cells 3")
	rows := must(csv.NewReader(strings.NewReader(out)).ReadAll())
	_, single, _ := viz(t, "solve two-discs --method ppdm --set beta=1 --set gamma=1.5 --format json")
	if len(rows) != 10 || !slices.Equal(rows[0], []string{"beta", "gamma", "iterations", "status"}) ||
		rows[5][0] != "1" || rows[5][1] != "1.5" || decode[int](t, rows[5][2]) != decode[summary](t, single).Iterations {
		t.Fatal(out)
	}
}

func TestListSaysWhatApplies(t *testing.T) {
	_, out, _ := viz(t, "list --format json")
	all := decode[map[string][]listed](t, out)
	general := all["problems"][slices.IndexFunc(all["problems"], func(p listed) bool { return p.ID == "general-vi" })]
	if len(all["methods"]) != 28 || all["problems"][0].ID != "two-discs" || !slices.Equal(general.Methods, []string{"appa"}) || all["lessons"] == nil {
		t.Fatal(out)
	}
}

func TestServeUntilInterrupted(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	reader, writer := io.Pipe()
	exited := make(chan int)
	file := write(t, "swirl.yaml", "blocks: [{size: 2}]")
	go func() {
		exited <- Run(ctx, "test", []string{"--addr", "127.0.0.1:0", "--no-open", file}, writer, io.Discard)
	}()
	line := must(bufio.NewReader(reader).ReadString('\n'))
	address, state, _ := strings.Cut(strings.TrimSpace(line[strings.Index(line, "http://"):]), "/#")
	response, err := http.Get(address + "/healthz")
	if err != nil {
		t.Fatal(err)
	}
	if _ = response.Body.Close(); response.StatusCode != http.StatusOK || state != "problem=swirl-2" {
		t.Error(line, response.Status)
	}
	if status, _, errs := viz(t, "--no-open --addr "+strings.TrimPrefix(address, "http://")); status != 2 || !strings.Contains(errs, "choose another port") {
		t.Error(status, errs)
	}
	if interrupt(); <-exited != 0 {
		t.Error("it did not stop cleanly")
	}
}

func TestTheDefaultPortGivesWay(t *testing.T) {
	busy := must(net.Listen("tcp", "127.0.0.1:0"))
	defer func() { _ = busy.Close() }()
	var errs strings.Builder
	next := must((&app{stderr: &errs}).listen(busy.Addr().String(), true))
	if _ = next.Close(); next.Addr().String() == busy.Addr().String() || !strings.Contains(errs.String(), "is in use") {
		t.Fatal(next.Addr(), errs.String())
	}
}

// Nothing listens here: only the addresses are worked out.
func TestARoomOffersAnAddressThatIsNotTheWildcard(t *testing.T) {
	links := joinURLs(&net.TCPAddr{IP: net.IPv4zero, Port: 8080})
	if len(links) == 0 || slices.ContainsFunc(links, func(link string) bool {
		return strings.Contains(link, "//0.0.0.0") || !strings.HasSuffix(link, ":8080")
	}) {
		t.Error(links)
	}
	if links := joinURLs(&net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: 9}); !slices.Equal(links, []string{"http://127.0.0.1:9"}) {
		t.Error(links)
	}
}

// onWrite calls back at each write.
type onWrite func([]byte)

func (f onWrite) Write(data []byte) (int, error) {
	f(data)
	return len(data), nil
}

func TestAnInterruptedSolveSaysWhereItHadGot(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var out strings.Builder
	status := Run(ctx, "test", strings.Fields("solve two-discs --method projection --max-iter 1000000000 --format jsonl"),
		onWrite(func(data []byte) { out.Write(data); interrupt() }), io.Discard)
	lines := strings.Split(strings.TrimSpace(out.String()), "\n")
	last, s := decode[struct{ K int }](t, lines[len(lines)-2]), decode[summary](t, lines[len(lines)-1])
	if status != exitInterrupted || s.Status != "limit" || s.Iterations != last.K || last.K == 0 || len(s.X["x"]) != 2 ||
		!strings.Contains(lines[len(lines)-1], `"interrupted":true`) {
		t.Fatal(status, lines[len(lines)-1])
	}
}

func TestTheAddressComesBeforeALessonsClaimsAreChecked(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	lesson := write(t, "mine.yaml", "lesson: Mine\nsteps: [{text: a, problem: rotation, runs: [{method: projection}], claims: [{status: converged}]}]")
	said := make(chan string, 10)
	say := onWrite(func(data []byte) { said <- string(data) })
	exited := make(chan int)
	go func() { exited <- Run(ctx, "test", []string{"--addr", "127.0.0.1:0", "--no-open", lesson}, say, say) }()
	if first, second := <-said, <-said; !strings.Contains(first, "#lesson=mine") || !strings.Contains(second, "ends as diverged, not converged") {
		t.Error(first, second)
	}
	interrupt()
	<-exited
}

func TestWhatWasGuessedInReadingIsSaid(t *testing.T) {
	_, out, errs := viz(t, "solve --format json "+write(t, "cp1251.yaml", "title: \xd0\xe0\xe2\xed\xee\nblocks: [{size: 1}]"))
	if !strings.Contains(errs, "Windows-1252") || !strings.Contains(decode[struct{ Warnings []string }](t, out).Warnings[0], "Windows-1252") {
		t.Fatal(out, errs)
	}
}

func TestACheckedRunChoosesAMethodWithATheorem(t *testing.T) {
	for _, id := range []string{"two-discs", "rotation", "cournot5", "braess", "grid-city", "general-vi"} {
		status, out, _ := viz(t, "solve "+id+" --check --format json")
		got := decode[struct {
			Broken  *int
			Checked int
		}](t, out)
		if status != 0 || got.Broken == nil || *got.Broken != 0 || got.Checked == 0 {
			t.Errorf("%s: %.600s", id, out)
		}
	}
}

func TestAnUnknownMethodToShowIsAWarning(t *testing.T) {
	status, out, _ := viz(t, "solve "+write(t, "a.yaml", "blocks: [{size: 1}]\nshow: {method: ppmd}"))
	if status != 0 || !strings.Contains(out, `show.method is ignored: unknown method "ppmd"; did you mean "ppdm"?`) {
		t.Fatal(status, out)
	}
}
