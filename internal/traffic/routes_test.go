package traffic

import (
	"math"
	"slices"
	"strings"
	"testing"

	"fejer/internal/audit"
	"fejer/internal/problem"
	"fejer/internal/solve"
	"fejer/internal/solve/step"

	"gonum.org/v1/gonum/floats"
)

func TestRoutesSolvesTheStructuredProblem(t *testing.T) {
	for _, limit := range []float64{0, 10, 25} {
		p := gallery("grid-city", map[string]float64{"limit": limit})
		plan := must(solve.Prepare(t.Context(), p, solve.Options{Tolerance: 1e-12, MaxSteps: 100}))
		result := must(plan.Run(t.Context(), nil))
		if residual := problem.NewMeter(p).Measure(result.W).Total; plan.Method.ID != "routes" || result.Status != solve.Converged || residual > 1e-10 {
			t.Errorf("at a limit of %g, %s leaves a residual of %g. %s", limit, plan.Method.ID, residual, result.Message)
		}
		if again := must(plan.Run(t.Context(), nil)); !slices.Equal(again.W, result.W) {
			t.Error("the same input gave other iterates")
		}
	}
}

func TestAClosedLinkIsEmptyAndHasTheLeastPrice(t *testing.T) {
	// The way round takes 16 and the closed ones 3 and 1 + 1 + 5. Nothing else leads to c or d.
	load := equilibrium(t, roads("a b 10+v; a b 3, limit: 0; a c 1, limit: 0; c d 1, limit: 0; d b 5; b a 1, limit: 0", "a b 6"))
	if !slices.Equal(load.Flows, []float64{6, 0, 0, 0, 0, 0}) || math.Abs(load.Tolls[1]-13) > 1e-9 ||
		math.Abs(load.Tolls[2]+load.Tolls[3]-9) > 1e-9 || load.Tolls[5] > 1e-9 || load.Gap > 1e-12 {
		t.Fatalf("%+v", load)
	}
}

func TestTripsTradePlacesOnASteepLink(t *testing.T) {
	// Both want the lane from x to y, which takes about 2. It saves those from c a little more, so they end up with all of it.
	p := roads("a x 0; c x 0; x y 1+v^4; y b 0; y d 0; a b 17; c d 17.001", "a b 1000; c d 1000")
	result := must(must(solve.Prepare(t.Context(), p, solve.Options{Tolerance: 1e-12, MaxSteps: 20})).Run(t.Context(), nil))
	if flows := p.About.Roads.Load(result.Solution).Flows; result.Status != solve.Converged || flows[0] != 0 || math.Abs(flows[1]-math.Pow(16.001, 0.25)) > 1e-8 {
		t.Fatal(flows, result.Message)
	}
}

func TestAnyStretchEndsCleanly(t *testing.T) {
	p := gallery("grid-city", nil)
	want := equilibrium(t, p).Flows
	for gamma, converges := range map[float64]bool{0: false, 0.3: true, 1.7: true, 2.5: false, 1e300: false} {
		o := solve.Options{Method: "routes", Params: step.Params{"gamma": gamma}, Tolerance: 1e-9, MaxSteps: 60}
		result := must(must(solve.Prepare(t.Context(), p, o)).Run(t.Context(), nil))
		if (result.Status == solve.Converged) != converges || converges && !floats.EqualApprox(p.About.Roads.Load(result.Solution).Flows, want, 1e-6) {
			t.Errorf("at γ = %g: %s", gamma, result.Message)
		}
	}
}

func TestAStepOfRoutesIsExplained(t *testing.T) {
	plan := must(solve.Prepare(t.Context(), gallery("grid-city", nil), solve.Options{Tolerance: 1e-6, MaxSteps: 100}))
	var iterates [][]float64
	must(plan.Run(t.Context(), func(it *solve.Iterate) error {
		iterates = append(iterates, slices.Clone(it.W))
		return nil
	}))
	anatomy := must(audit.Explain(t.Context(), plan, 2, true))
	var lines []string
	for _, phase := range anatomy.Phases {
		lines = append(lines, phase.Line)
	}
	if strings.Join(lines, " ") != "shift price search" || !slices.Equal(anatomy.Phases[0].From, iterates[2]) ||
		!slices.Equal(anatomy.Phases[2].To, iterates[3]) || anatomy.Plane == nil {
		t.Fatal(lines, anatomy.Plane)
	}
}

func TestThePapersMethodsKeepTheirPromiseToTheSolutionByRoutes(t *testing.T) {
	plan := must(solve.Prepare(t.Context(), gallery("grid-city", nil), solve.Options{Method: "idm1", Tolerance: 1e-6, MaxSteps: 2000}))
	result, verdict, _ := audit.Check(t.Context(), plan, nil, nil)
	if result.Status != solve.Converged || verdict.Checked != result.Iterations || verdict.Broken > 0 || verdict.Receded > 0 {
		t.Fatalf("%s %+v", result.Message, verdict)
	}
}
