// Package solve holds the methods, one to a file, and the driver that runs any of them.
package solve

import (
	"fmt"
	"strings"

	"fejer/internal/document"
	"fejer/internal/problem"
)

// Methods lists every method in the order shown. A new method is its own file and one entry here.
var Methods = []*Method{
	dadm, ppdm, appa, idm1, idm2, lqp1, lqp2,
	adm, odm, yeYuan, psalm,
	lqpADM, lqpBX,
	projection, extragradient,
}

// The families, by which lists of methods are grouped.
const (
	familyPapers      = "The papers' methods"
	familyMultipliers = "Multipliers and splitting"
	familyInterior    = "Earlier LQP methods"
	familyProjection  = "Plain projections"
)

// Method declares a method. Sliders, help texts and the generic tests all come from this.
type Method struct {
	ID      string  `json:"id"`
	Short   string  `json:"short"`
	Name    string  `json:"name"`
	Family  string  `json:"family"`
	Source  string  `json:"source"`
	Summary string  `json:"summary"`
	Params  []Param `json:"params"`
	Lines   []Line  `json:"lines"`
	// Norm is the TeX of the squared distance that the guarantee shrinks, and Promise of the amount.
	Norm    string `json:"norm"`
	Promise string `json:"promise,omitempty"`
	// Stop is the TeX of the paper's stopping test, if it has its own.
	Stop string `json:"stop,omitempty"`
	// Misprint says how the printed formula differs, if there is an as-printed variant.
	Misprint string `json:"misprint,omitempty"`
	// Event names something that happens in some steps only, which the page then marks.
	Event string `json:"event,omitempty"`

	general bool                                  // takes general VIs
	refuses func(*problem.Problem) string         // why it does not apply, or ""
	silent  func(*problem.Problem, Params) string // why it promises nothing, or ""
	caveat  func(*problem.Problem) string         // a further assumption that fails, or ""
	start   func(*state, Params) stepper
}

// Line is one line of a method's typeset algorithm.
type Line struct {
	ID      string `json:"id"`
	TeX     string `json:"tex"`
	Printed string `json:"printed,omitempty"` // the line as printed, where that differs
}

// stepper is a method in mid-run.
type stepper interface {
	// step reads state.w and fills in state.next and the facts about the step. It does not allocate.
	step() error
	// describe tells the step just taken as phases.
	describe(*Record)
	// embed appends a point's image in the space where the method's norm for the last step is the Euclidean one.
	embed(dst, w []float64) []float64
}

// Find returns the method with this id.
func Find(id string) (*Method, error) {
	ids := make([]string, len(Methods))
	for i, m := range Methods {
		if strings.EqualFold(m.ID, id) {
			return m, nil
		}
		ids[i] = m.ID
	}
	return nil, fmt.Errorf("unknown method %.60q%s", id, document.Suggest(id, ids))
}

// Refusal says why the method does not apply to p, or is empty if it does.
func (m *Method) Refusal(p *problem.Problem) string {
	if p.IsGeneral() && !m.general {
		return "it does not take a general VI, whose sets and coupling act on a map T(x)"
	}
	if m.refuses == nil {
		return ""
	}
	return m.refuses(p)
}

// Param returns the parameter with this name, or nil.
func (m *Method) Param(name string) *Param {
	for i := range m.Params {
		if m.Params[i].Name == name {
			return &m.Params[i]
		}
	}
	return nil
}

// ParamNames lists the method's parameters in order.
func (m *Method) ParamNames() []string {
	names := make([]string, len(m.Params))
	for i, param := range m.Params {
		names[i] = param.Name
	}
	return names
}

func needsCoupling(p *problem.Problem) string {
	if p.M == 0 {
		return "it needs a coupling constraint"
	}
	return ""
}
