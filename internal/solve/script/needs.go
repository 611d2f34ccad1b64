package script

import (
	"maps"
	"math"
	"slices"
	"strings"

	"fejer/internal/document"
	"fejer/internal/problem"
)

// refusals say, for each need, why a problem does not meet it.
var refusals = map[string]func(*problem.Problem) string{
	"coupling": func(p *problem.Problem) string { return unless(p.M > 0, "it needs a coupling constraint") },
	"consensus": func(p *problem.Problem) string {
		return unless(isConsensus(p), "it needs two blocks of one size that the coupling makes equal, up to signs and a shift")
	},
	"simplices": func(p *problem.Problem) string {
		other := slices.ContainsFunc(p.Parts, func(b problem.Block) bool { _, ok := b.Set.(*problem.Simplex); return !ok })
		return unless(!other && p.M == 0, "it needs every set to be a simplex, and no coupling")
	},
	"no operator": func(p *problem.Problem) string {
		some := slices.ContainsFunc(p.Blocks, func(b problem.Block) bool { return !b.F.IsZero() })
		return unless(!some, "it only finds a point of the sets, and takes no operator")
	},
	"no term":      func(*problem.Problem) string { return "" }, // see step.Method.NoTerm
	"start inside": func(*problem.Problem) string { return "" },
}

func unless(met bool, reason string) string {
	if met {
		return ""
	}
	return reason
}

// isConsensus allows the rows in any order.
func isConsensus(p *problem.Problem) bool {
	n := p.Blocks[0].Size()
	if len(p.Blocks) != 2 || p.N != 2*n || p.M != n || p.A.Nonzeros() != 2*n {
		return false
	}
	for i := range n {
		cols, values := p.A.Row(i)
		if len(cols) != 2 || int(cols[0]) >= n || int(cols[1]) < n || math.Abs(values[0]) != 1 || math.Abs(values[1]) != 1 {
			return false
		}
	}
	for j := range p.N {
		if rows, _ := p.AT.Row(j); len(rows) != 1 {
			return false
		}
	}
	return true
}

func readNeeds(v *document.Value) (needs []string) {
	for _, item := range v.ItemsOrOne() {
		need := strings.Join(strings.Fields(strings.NewReplacer("-", " ", "_", " ").Replace(item.Word())), " ")
		if refusals[need] == nil {
			item.Fail("unknown need %.60q%s", item.Text(), document.Suggest(need, slices.Sorted(maps.Keys(refusals))))
		}
		needs = append(needs, need)
	}
	return needs
}

func refusal(needs []string, p *problem.Problem) string {
	for _, need := range needs {
		if reason := refusals[need](p); reason != "" {
			return reason
		}
	}
	// A kink that is left in its formula is an operator.
	if slices.Contains(needs, "no operator") && slices.Contains(needs, "no term") && p.HasTerm() {
		return "it does not take a term with kinks"
	}
	return ""
}
