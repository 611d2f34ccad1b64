package service

import (
	"context"
	"math"
	"slices"
	"strconv"
	"time"

	"fejer/internal/audit"
	"fejer/internal/problem"
	"fejer/internal/report"
	"fejer/internal/scene"
	"fejer/internal/solve"
	"fejer/internal/vec"
)

const (
	// A batch goes out when it is this old or this large. A short run is one batch, and so appears all at once.
	batchAge   = 12 * time.Millisecond
	batchBytes = 96 << 10

	// A run arrives whole up to wholeSteps steps, or wholeNumbers entries of w if that comes first.
	wholeSteps   = 10_000
	wholeNumbers = 640_000
)

func (j *job) run() error {
	plan, err := j.plan()
	if err != nil {
		return err
	}
	if j.Detail {
		if err := j.reply("plan", describePlan(j.ctx, plan)); err != nil {
			return err
		}
	}
	b := newBatcher(j, plan.Problem)
	var result *solve.Result
	var verdict *audit.Verdict
	if j.Check {
		result, verdict, err = audit.Check(j.ctx, plan, b.observe, b.audited)
	} else {
		result, err = plan.Run(j.ctx, b.observe)
	}
	if err != nil {
		return err
	}
	if err := b.finish(result); err != nil {
		return err
	}
	summary := report.Summarize(j.ctx, plan, result, verdict)
	var solution report.Numbers
	if j.Coords != nil {
		summary.X, summary.Lambda, solution = nil, nil, scene.Pick(nil, result.Solution, j.Coords)
	}
	return j.reply("done", Done{summary, solution, b.thinned})
}

// thinner keeps the first steps of a run, and then ever fewer: each doubling of k adds a quarter as many again.
type thinner struct{ whole int }

func newThinner(width int) thinner { return thinner{min(wholeSteps, max(4, wholeNumbers/width))} }

func (t thinner) keeps(k int) bool {
	if k <= t.whole {
		return true
	}
	stride := 4
	for reach := 2 * t.whole; k > reach; reach *= 2 {
		stride *= 2
	}
	return k%stride == 0
}

// batcher turns iterates into steps messages.
type batcher struct {
	*job
	thinner
	thinned bool
	large   bool
	roads   *problem.Roads

	body     []byte
	opened   time.Time
	lastSent int
	audit    *audit.Audit
	picked   []float64
}

func newBatcher(j *job, p *problem.Problem) *batcher {
	width := p.N + p.M
	if j.Coords != nil {
		width = max(1, len(j.Coords))
	}
	if j.Detail && p.About.IsNetwork() {
		width = max(width+6*len(p.About.Roads.Links), wholeNumbers/500) // each load also costs a search from every origin
	}
	return &batcher{job: j, roads: p.About.Roads, thinner: newThinner(width), large: p.N > wholeNumbers/wholeSteps, opened: time.Now(), picked: make([]float64, 0, len(j.Coords))}
}

func (b *batcher) audited(a audit.Audit) error {
	b.audit = &a
	return nil
}

func (b *batcher) observe(it *solve.Iterate) error {
	if b.keeps(it.K) || it.Last {
		b.add(it)
	} else {
		b.thinned = true
	}
	// The start of a large problem goes out at once, since its first step may be long in coming.
	if len(b.body) > batchBytes || len(b.body) > 0 && (b.large && it.K == 0 || time.Since(b.opened) > batchAge) {
		return b.flush()
	}
	return nil
}

func (b *batcher) add(it *solve.Iterate) {
	if len(b.body) == 0 {
		b.body = append(make([]byte, 0, 8<<10), `{"steps":[`...)
	} else {
		b.body = append(b.body, ',')
	}
	b.lastSent = it.K
	b.body = report.AppendStep(b.body, it.K, scene.Pick(b.picked, it.W, b.Coords), it.Residual.Total)
	if b.Detail {
		b.addDetail(it)
	}
	if a := b.audit; a != nil && a.K == it.K-1 {
		b.number("before", a.Before)
		b.number("distance", a.After)
		b.number("progress", a.Progress)
		b.number("promised", a.Promised)
		b.flag("short", a.Short())
		b.flag("receded", a.Receded())
	}
	b.body = append(b.body, '}')
}

func (b *batcher) addDetail(it *solve.Iterate) {
	b.vector("predictor", it.Predictor)
	b.vector("image", it.Image)
	b.vector("trail", it.Trail)
	b.number("optimality", it.Residual.Optimality)
	b.number("feasibility", it.Residual.Feasibility)
	b.number("evaluations", float64(it.Evaluations))
	b.number("seconds", it.Seconds)
	b.flag("event", it.Event)
	if b.roads == nil {
		return
	}
	load := b.roads.Load(it.W)
	b.rounded("flows", load.Flows)
	b.rounded("times", load.Times)
	if slices.ContainsFunc(load.Tolls, func(toll float64) bool { return toll != 0 }) {
		b.rounded("tolls", load.Tolls)
	}
	b.number("gap", load.Gap)
	b.number("tripCost", load.TripCost)
}

func (b *batcher) rounded(name string, values []float64) {
	b.body = append(b.key(name), '[')
	for _, v := range values {
		b.body = append(appendRounded(b.body, v), ',')
	}
	b.body[len(b.body)-1] = ']'
}

func (b *batcher) key(name string) []byte {
	return append(append(append(b.body, `,"`...), name...), `":`...)
}

// appendRounded writes six digits, which is plenty for a chart.
func appendRounded(dst []byte, v float64) []byte {
	if vec.Finite(v) && v != math.Trunc(v) {
		return strconv.AppendFloat(dst, v, 'g', 6, 64)
	}
	return report.AppendNumber(dst, v)
}

func (b *batcher) number(name string, v float64) { b.body = appendRounded(b.key(name), v) }

func (b *batcher) vector(name string, v []float64) {
	if v != nil {
		b.body = report.AppendNumbers(b.key(name), scene.Pick(b.picked, v, b.Coords))
	}
}

func (b *batcher) flag(name string, set bool) {
	if set {
		b.body = append(b.key(name), "true"...)
	}
}

func (b *batcher) flush() error {
	body := append(b.body, ']')
	if b.thinned {
		body = append(body, `,"thinned":true`...)
	}
	b.body = nil
	err := b.send(Frame{"steps", append(body, '}')})
	b.opened = time.Now()
	return err
}

// finish sends what is left. A run that failed learns only afterwards which iterate was its last.
func (b *batcher) finish(result *solve.Result) error {
	if b.lastSent < result.Iterations {
		b.add(&solve.Iterate{K: result.Iterations, W: result.W, Residual: problem.Residual{Total: result.Residual}, Work: result.Work})
	}
	if len(b.body) == 0 {
		return nil
	}
	return b.flush()
}

func describePlan(ctx context.Context, plan *solve.Plan) Plan {
	m := Plan{
		Method: plan.Method.ID, Scaled: plan.Scaling != nil, Silent: plan.Silent(), HasTheorem: plan.HasTheorem(),
		Params: []ParamState{}, OutOfRange: append([]string{}, plan.OutOfRange()...), Unmet: append([]string{}, plan.Unmet(ctx)...),
	}
	for _, r := range plan.Ranges() {
		m.Params = append(m.Params, ParamState{
			r.Param.Name, r.Value, r.Default, []float64{r.Slider.Lo, r.Slider.Hi}, []float64{r.Proved.Lo, r.Proved.Hi}, r.Proved.Contains(r.Value),
		})
	}
	return m
}
