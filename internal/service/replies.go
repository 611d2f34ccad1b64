package service

import (
	"fejer/internal/document"
	"fejer/internal/explore"
	"fejer/internal/hunt"
	"fejer/internal/report"
	"fejer/internal/scene"
	"fejer/internal/solve/step"
)

// Replies gives the body of each type of reply. The page's types are generated from it.
type Replies struct {
	Scene   scene.Scene   `json:"scene"`
	Field   Field         `json:"field"`
	Levels  scene.Heights `json:"levels"`
	Plan    Plan          `json:"plan"`
	Steps   Steps         `json:"steps"`
	Done    Done          `json:"done"`
	Anatomy Anatomy       `json:"anatomy"`
	Grid    Grid          `json:"grid"`
	Cells   Cells         `json:"cells"`
	Mapped  struct{}      `json:"mapped"`
	Tuned   explore.Tuned `json:"tuned"`
	Hunting hunt.Result   `json:"hunting"`
	Hunted  hunt.Result   `json:"hunted"`
	Tables  Tables        `json:"tables"`
	Source  Source        `json:"source"`
	Method  MethodFile    `json:"method"`
	Typeset Typeset       `json:"typeset"`
	Error   Failure       `json:"error"`
}

// Field holds arrows end to end. One is null where the operator is not defined.
type Field struct {
	Arrows report.Numbers `json:"arrows" ts:"(number | null)[]"`
}

// Steps is a batch of iterates.
type Steps struct {
	Steps   []Step `json:"steps"`
	Thinned bool   `json:"thinned,omitempty"`
}

// Step is an iterate as a run with detail sends it. The guarantee's fields belong to the step that led to it.
// For speed the batcher writes it by hand, and a test holds the two together.
type Step struct {
	K           int            `json:"k"`
	W           report.Numbers `json:"w"`
	Residual    report.Number  `json:"residual"`
	Predictor   report.Numbers `json:"predictor,omitempty"`
	Image       report.Numbers `json:"image,omitempty"`
	Trail       report.Numbers `json:"trail,omitempty"`
	Optimality  report.Number  `json:"optimality"`
	Feasibility report.Number  `json:"feasibility"`
	Evaluations int            `json:"evaluations"`
	Seconds     float64        `json:"seconds"`
	Event       bool           `json:"event,omitempty"`
	Flows       report.Numbers `json:"flows,omitempty"`
	Times       report.Numbers `json:"times,omitempty"`
	Tolls       report.Numbers `json:"tolls,omitempty"`
	Gap         report.Number  `json:"gap,omitempty"`
	TripCost    report.Number  `json:"tripCost,omitempty"`
	Before      report.Number  `json:"before,omitempty"`
	Distance    report.Number  `json:"distance,omitempty"`
	Progress    report.Number  `json:"progress,omitempty"`
	Promised    report.Number  `json:"promised,omitempty"`
	Short       bool           `json:"short,omitempty"`
	Receded     bool           `json:"receded,omitempty"`
}

// Done ends a run. If the request listed coords, Solution stands for x and lambda. The page always lists them.
type Done struct {
	*report.Summary `ts:"always"`
	Solution        report.Numbers `json:"solution,omitempty" ts:"always"`
	Thinned         bool           `json:"thinned,omitempty"`
}

// Plan is what a run was prepared as.
type Plan struct {
	Method     string       `json:"method"`
	HasTheorem bool         `json:"hasTheorem"`
	Scaled     bool         `json:"scaled"`
	Params     []ParamState `json:"params"`
	OutOfRange []string     `json:"outOfRange"`
	Unmet      []string     `json:"unmet"`
	Silent     string       `json:"silent"`
}

// ParamState is a parameter with its ranges on this problem.
type ParamState struct {
	Name    string         `json:"name"`
	Value   float64        `json:"value"`
	Default float64        `json:"default"`
	Slider  report.Numbers `json:"slider" ts:"[number, number]"`
	Proved  report.Numbers `json:"proved" ts:"[number | null, number | null]"` // null for no end
	Holds   bool           `json:"holds"`
}

// Anatomy is the step from iterate K.
type Anatomy struct {
	K        int           `json:"k"`
	Phases   []Phase       `json:"phases"`
	Plane    *Plane        `json:"plane,omitempty"`
	Progress report.Number `json:"progress"`
	Promised report.Number `json:"promised"`
}

// Phase is one move of a step.
type Phase struct {
	Kind   step.Kind      `json:"kind"`
	Line   string         `json:"line"`
	Text   string         `json:"text"`
	From   report.Numbers `json:"from"`
	To     report.Numbers `json:"to"`
	Values []Value        `json:"values"`
	// Mark names From in the picture, and Label To.
	Mark  string `json:"mark,omitempty"`
	Label string `json:"label,omitempty"`
}

// Value is a number of a step, with its symbol.
type Value struct {
	TeX   string        `json:"tex"`
	Value report.Number `json:"value"`
	Line  string        `json:"line,omitempty"` // if it is not its phase's
}

// Plane gives each point as [a, b, distance off the plane], and the cut as [ν₁, ν₂, level], with the solutions at ν·p ≥ level.
type Plane struct {
	Radius report.Number    `json:"radius" ts:"number"`
	From   []report.Numbers `json:"from"`
	To     []report.Numbers `json:"to"`
	Next   report.Numbers   `json:"next"`
	Cut    report.Numbers   `json:"cut,omitempty"`
	Unit   report.Numbers   `json:"unit,omitempty"`
	Gamma  float64          `json:"gamma,omitempty"`
	Origin report.Numbers   `json:"origin,omitempty"`
	Basis  []report.Numbers `json:"basis,omitempty" ts:"[Vec, Vec]"`
}

// Grid gives the values along a map's sides, and the steps that a cell gets.
type Grid struct {
	X      report.Numbers `json:"x"`
	Y      report.Numbers `json:"y"`
	Budget int            `json:"budget"`
}

// Cells is a batch of a map's runs.
type Cells struct {
	Cells [][6]any `json:"cells" ts:"[i: number, j: number, size: number, steps: number, status: Status, proved: boolean][]"`
}

// Tables holds the papers' tables.
type Tables struct {
	Tables []explore.Table `json:"tables"`
	Note   string          `json:"note"`
}

// Source is the text of a problem's file.
type Source struct {
	Text string `json:"text"`
}

// MethodFile is a method with the text of its file, if it has one.
type MethodFile struct {
	Method *step.Method `json:"method" ts:"Method"`
	Text   string       `json:"text"`
	// Instead is a problem of the gallery that it takes, if it refuses the request's.
	Instead string `json:"instead,omitempty"`
}

// Typeset holds the TeX of each formula, or nothing for one that does not parse.
type Typeset struct {
	TeX []string `json:"tex"`
}

// Failure says why a request was refused, and where if that is in a file.
type Failure struct {
	Message string          `json:"message"`
	Place   *document.Error `json:"place,omitempty"`
}
