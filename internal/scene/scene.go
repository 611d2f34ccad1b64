// Package scene works out what a picture of a problem holds: its axes, sets, coupling and field.
package scene

import (
	"context"
	"fmt"
	"slices"

	"fejer/internal/audit"
	"fejer/internal/problem"
	"fejer/internal/report"
	"fejer/internal/solve"
	"fejer/internal/solve/methods"
)

// listedCoordinates is how many entries of w the page follows. A larger problem is represented by a sample.
const listedCoordinates = 48

// smallProblem is the most variables for which a picture waits for the reference solution.
const smallProblem = 300

// Scene is a problem seen along two or three of its coordinates. Its vectors have one entry for each of Coordinates.
type Scene struct {
	Title       string            `json:"title"`
	Description string            `json:"description"`
	Statement   []string          `json:"statement"`
	Warnings    []string          `json:"warnings,omitempty"` // from reading the file
	Sliders     []problem.Slider  `json:"sliders"`
	Variables   int               `json:"variables"`
	Multipliers int               `json:"multipliers"`
	Refusals    map[string]string `json:"refusals"` // why a method does not apply, by its id
	// Method and Params are the run to show first.
	Method string             `json:"method"`
	Params map[string]float64 `json:"params"`

	Coordinates []Coordinate   `json:"coordinates"`
	Axes        []int          `json:"axes"` // positions in Coordinates; -1 stands for the step count
	Start       report.Numbers `json:"start"`
	Solution    report.Numbers `json:"solution,omitempty"`
	Layers      []Layer        `json:"layers"`
	Network     *Network       `json:"network,omitempty"`
	Rows        []Row          `json:"rows"`
	Field       string         `json:"field"` // what the arrows show; empty if F is zero
	HasTerm     bool           `json:"hasTerm,omitempty"`
	// Levels is set if there is an objective whose level curves are to be drawn.
	Levels bool           `json:"levels,omitempty"`
	Angles report.Numbers `json:"angles,omitempty"`
}

// Coordinate is an entry of w.
type Coordinate struct {
	Index int         `json:"index"`
	Name  string      `json:"name"`
	Label string      `json:"label,omitempty"`
	Kind  string      `json:"kind" ts:"'variable' | 'slack' | 'multiplier'"`
	Range *[2]float64 `json:"range,omitempty"`
	// Block and Entry place a variable in the problem file, counted from 0.
	Block int `json:"block"`
	Entry int `json:"entry"`
	// Chance is set for an entry of a simplex.
	Chance bool `json:"chance,omitempty"`
	// Sign is that of a multiplier's row. The price of a <= row is −λ.
	Sign string `json:"sign,omitempty"`
}

// view is a problem with its axes chosen.
type view struct {
	p    *problem.Problem
	axes []int // entries of w
	// anchor supplies the coordinates that are not shown: the solution if it is known, else the start.
	anchor []float64
	solved bool
}

func newView(ctx context.Context, p *problem.Problem, names []string) (*view, error) {
	v := &view{p: p, anchor: p.Start}
	for _, name := range names {
		i, ok := p.Coordinate(name)
		if !ok || slices.Contains(v.axes, i) {
			return nil, fmt.Errorf("%.60q cannot be an axis: the axes are different variables or multipliers of the problem", name)
		}
		v.axes = append(v.axes, i)
	}
	switch {
	case len(names) == 0:
		v.axes = defaultAxes(p)
	case len(names) < 2 || len(names) > 3:
		return nil, fmt.Errorf("a picture has two or three axes, not %d", len(names))
	}
	if p.N <= smallProblem && !p.About.IsNetwork() {
		if ref, err := audit.ReferenceOf(ctx, p); err == nil {
			v.anchor, v.solved = ref.W, true
		}
	}
	return v, ctx.Err()
}

func defaultAxes(p *problem.Problem) []int {
	n := p.Stated()
	_, mirrored := findMirror(p)
	if first := p.Parts[0].Size(); mirrored || p.Blocks[0].IsGame() && first > 1 && n > 3 {
		n = first
	}
	switch {
	case len(p.About.Show.Axes) > 0:
		return p.About.Show.Axes
	case !mirrored && p.Blocks[0].IsGame() && isSimplexOf(p.Parts[0], 2) && isSimplexOf(p.Parts[1], 2):
		return []int{0, 2} // the square of the two chances
	case n == 3:
		return []int{0, 1, 2}
	case n > 1:
		return []int{0, 1}
	case p.M > 0:
		return []int{0, p.N}
	}
	return []int{0}
}

func isSimplexOf(part problem.Block, size int) bool {
	_, isSimplex := part.Set.(*problem.Simplex)
	return isSimplex && part.Size() == size
}

// faceOn looks straight at a simplex's triangle, in degrees.
var faceOn = []float64{45, 35}

// New describes p along the named axes, or along its own if there are none.
func New(ctx context.Context, p *problem.Problem, axes []string, known methods.List) (*Scene, error) {
	v, err := newView(ctx, p, axes)
	if err != nil {
		return nil, err
	}
	s := &Scene{
		Title: p.About.Title, Description: p.About.Description, Statement: append([]string{}, p.About.Statement...),
		Sliders: append([]problem.Slider{}, p.About.Sliders...), Variables: p.N, Multipliers: p.M,
		Refusals: map[string]string{}, Angles: p.About.Show.Angles, Warnings: p.About.Warnings, HasTerm: p.HasTerm(),
	}
	s.Method, s.Params = FirstRun(ctx, p, known)
	for _, m := range known {
		if reason := m.Refusal(p); reason != "" {
			s.Refusals[m.ID] = reason
		}
	}
	if v.showsMultiplier() {
		s.Field = "−Q"
	} else if slices.ContainsFunc(p.Blocks, func(b problem.Block) bool { return !b.F.IsZero() }) {
		s.Field = "−F"
	}
	s.Layers, s.Levels = v.layers(), v.hasLevels()
	if s.Angles == nil && len(v.axes) == 3 && isSimplexOf(p.Parts[0], 3) && slices.Max(v.axes) == 2 {
		s.Angles = faceOn
	}
	s.Rows, s.Network = v.rows(), describeNetwork(ctx, p.About.Roads)
	listed := v.listed(s.Layers)
	for _, i := range listed {
		s.Coordinates = append(s.Coordinates, describeCoordinate(p, i))
	}
	s.Start, s.Axes = Pick(nil, p.Start, listed), positions(v.axes, listed)
	if v.solved {
		s.Solution = Pick(nil, v.anchor, listed)
	}
	for i := range s.Layers {
		s.Layers[i].Coordinates = positions(s.Layers[i].Coordinates, listed)
	}
	if len(s.Axes) == 1 {
		s.Axes = []int{-1, s.Axes[0]}
	}
	return s, nil
}

// FirstRun returns the run that the file asks to be shown, or else one with a path worth watching.
func FirstRun(ctx context.Context, p *problem.Problem, known methods.List) (method string, params map[string]float64) {
	show := p.About.Show
	_, unknown := known.Find(show.Method)
	switch {
	case unknown == nil || show.Method == solve.Automatic:
		return show.Method, show.Params
	case p.N > smallProblem || p.About.IsNetwork():
		return solve.Automatic, map[string]float64{}
	case p.IsGeneral():
		return "appa", map[string]float64{}
	case p.Spread(ctx) > 100:
		return solve.Automatic, map[string]float64{}
	}
	return "ppdm", map[string]float64{}
}

func (v *view) showsMultiplier() bool { return slices.Max(v.axes) >= v.p.N }

// listed returns every entry of w, or for a large problem the first few of each block and those that the layers read.
func (v *view) listed(layers []Layer) []int {
	p := v.p
	var listed []int
	add := func(lo, hi int) {
		if p.N+p.M > listedCoordinates {
			hi = min(hi, lo+max(1, 12/len(p.Parts)))
		}
		for i := lo; i < hi && len(listed) < listedCoordinates; i++ {
			listed = append(listed, i)
		}
	}
	for _, b := range p.Parts {
		add(b.Lo, b.Hi)
	}
	add(p.N, p.N+p.M)
	for _, layer := range layers {
		listed = append(listed, layer.Coordinates...)
	}
	slices.Sort(listed)
	return slices.Compact(listed)
}

func describeCoordinate(p *problem.Problem, i int) Coordinate {
	c := Coordinate{Index: i, Name: p.CoordinateName(i), Label: p.About.Show.Labels[i], Kind: "variable"}
	switch {
	case i >= p.N:
		c.Kind, c.Sign = "multiplier", p.Signs[i-p.N]
	case i >= p.Stated():
		c.Kind = "slack"
	}
	if i < p.N {
		c.Block = slices.IndexFunc(p.Parts, func(b problem.Block) bool { return i < b.Hi })
		c.Entry = i - p.Parts[c.Block].Lo
		_, c.Chance = p.Parts[c.Block].Set.(*problem.Simplex)
	}
	if r, ok := p.About.Show.Ranges[i]; ok {
		c.Range = &r
	}
	return c
}

func positions(entries, listed []int) []int {
	at := make([]int, len(entries))
	for k, i := range entries {
		at[k] = slices.Index(listed, i)
	}
	return at
}

// Pick appends the listed entries of w to dst[:0]. With no list it returns w.
func Pick(dst, w []float64, listed []int) []float64 {
	if listed == nil || w == nil {
		return w
	}
	dst = dst[:0]
	for _, i := range listed {
		if i < len(w) {
			dst = append(dst, w[i])
		} else {
			dst = append(dst, 0)
		}
	}
	return dst
}
