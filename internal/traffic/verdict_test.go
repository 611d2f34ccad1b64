package traffic

import (
	"math"
	"slices"
	"strings"
	"testing"

	"fejer/internal/problem"
	"fejer/internal/solve"
)

// roads builds a network from links written "from to time" and trips written "from to demand", each ended by a semicolon.
func roads(links, trips string) *problem.Problem {
	list := func(items, key string) (text string) {
		for item := range strings.SplitSeq(items, ";") {
			words := strings.SplitN(strings.TrimSpace(item), " ", 3)
			text += "    - {from: " + words[0] + ", to: " + words[1] + ", " + key + ": " + words[2] + "}\n"
		}
		return text
	}
	return build("roads:\n  links:\n"+list(links, "time")+"  trips:\n"+list(trips, "demand"), nil)
}

const motorways = "a b 10*(1+0.15*(v/20000)^4); a b 15*(1+0.15*(v/30000)^4); "

var awkward = []struct {
	name, links, trips string
	flows              []float64
}{
	{"an unused narrow lane", "a b 10*(1+0.15*(v/4000)^4); a b 30*(1+0.15*(v/4000)^4); a b 90*(1+0.15*(v/5)^4)", "a b 3000", []float64{3000, 0, 0}},
	{"an unused endless road", "a b 1+v; a b 2+v; a b 1e12", "a b 3", []float64{2, 1, 0}},
	{"a used narrow lane", "a b 17; a b 1+v^4", "a b 1e5", []float64{99998, 2}},
	{"an unused exponential road", "a b 1+v/1000; a b 2+v/1000; a b 5+exp(v)", "a b 3000", []float64{2000, 1000, 0}},

	{"a small trip apart", motorways + "c d 5; c d 6", "a b 60000; c d 0.05", []float64{29736.25, 30263.75, 0.05, 0}},
	{"a small trip that goes on", motorways + "b d 5; b d 6", "a b 60000; a d 0.05", []float64{29736.27, 30263.78, 0.05, 0}},
	{"a small trip that splits", "a b 1+v; c d 1+100*v; c d 2+100*v", "a b 1e6; c d 0.03", []float64{1e6, 0.02, 0.01}},
	{"a small trip that joins", "a b 1+v; c a 2; c a 1", "a b 1e5; c b 0.001", []float64{1e5, 0, 0.001}},

	{"queues", "a b 1/(10-v); a b 1/(5-v)", "a b 12", []float64{8.5, 3.5}},
	{"queues that are positive past the pole", "a b 1/(10-v)^2; a b 1/(5-v)^2", "a b 14.9", []float64{9.95, 4.95}},
	{"a pole behind a long drive", "a b 100+v+1/(10-v); a b 110.5+1/(30-v)", "a b 38.5", []float64{9.5, 29}},
	{"a logarithm's end", "a b -log(1-v/4); a b -log(1-v/8)", "a b 9", []float64{3, 6}},
}

func sameFlows(got, want []float64, share float64) bool {
	smallest := slices.Min(slices.DeleteFunc(slices.Clone(want), func(flow float64) bool { return flow == 0 }))
	for a := range want {
		if !(math.Abs(got[a]-want[a]) <= share*max(want[a], smallest)) {
			return false
		}
	}
	return true
}

func TestAwkwardNetworks(t *testing.T) {
	for _, c := range awkward {
		p := roads(c.links, c.trips)
		if result, load := run(t, p, "", 200); result.Status != solve.Converged || !sameFlows(load.Flows, c.flows, 1e-3) || p.NotMonotone(t.Context()) != nil {
			t.Errorf("%s: %v. %s", c.name, load.Flows, result.Message)
		}
		for _, method := range []string{"idm1", "ppdm", "odm", "extragradient"} {
			if result, load := run(t, p, method, 500); result.Status == solve.Converged && !sameFlows(load.Flows, c.flows, 1e-2) {
				t.Errorf("%s by %s: %v. %s", c.name, method, load.Flows, result.Message)
			}
		}
	}
}

func TestAnUnusedLinkSetsNoScale(t *testing.T) {
	for _, c := range awkward[:2] {
		if result, load := run(t, roads(c.links, c.trips), "idm1", 2000); result.Status != solve.Converged || !sameFlows(load.Flows, c.flows, 1e-3) {
			t.Errorf("%s: %v. %s", c.name, load.Flows, result.Message)
		}
	}
}

func TestTheJudgeSeesASmallTripOnTheWrongRoute(t *testing.T) {
	// The flows that are right for one network are wrong for its twin, though by too little to show in the gap.
	const trips = "a b 60000; c d 0.05"
	result, _ := run(t, roads(motorways+"c d 5; c d 6", trips), "", 100)
	got := roads(motorways+"c d 6; c d 5", trips).Judge(t.Context(), result.Solution, 1e-6)
	if got.Distance > 1e-5 || got.Flaw != "the trip from c to d costs 6 where it could cost 5" {
		t.Fatalf("%+v", got)
	}
}

func TestTripsThatDoNotFit(t *testing.T) {
	for _, c := range []struct {
		links, trips string
		status       solve.Status
		message      string
	}{
		{"a b 1/(10-v); a b 1/(5-v)", "a b 16", solve.Infeasible, "need a flow of 16 on links 1 and 2, where there is room for 15"},
		{"a b 1+v, limit: 3; a b 2, limit: 4; a b 1, limit: 0", "a b 7.001", solve.Infeasible, "on links 1, 2 and 3, where there is room for 7"},
		{"a b 1; b c 1, limit: 0", "a b 5; a c 2", solve.Infeasible, "need a flow of 2 on link 2, where there is room for 0"},
		{"a b 5-sqrt(4-v); a b 9", "a b 6", solve.Failed, "link 1 draws more traffic than 4, where its time ends"},
	} {
		p := roads(c.links, c.trips)
		result, _ := run(t, p, "", 200)
		if result.Status != c.status || !strings.Contains(result.Message, c.message) || c.status == solve.Infeasible && p.Certify(result.Certificate) == nil {
			t.Errorf("%s: %s %v", c.links, result.Message, result.Certificate)
		}
		if result, load := run(t, p, "idm1", 1000); result.Status == solve.Converged {
			t.Errorf("%s: idm1 ends at %v", c.links, load.Flows)
		}
	}
}
