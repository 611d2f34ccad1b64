package traffic

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"fejer/internal/document"
	"fejer/internal/formula"
	"fejer/internal/problem"
	"fejer/internal/problemfile"
	"fejer/internal/vec"
)

// LimitPrefix names a setting that bounds a link's flow: limit.3 is the third link's.
const LimitPrefix = "limit."

// splitLimits separates the limits on links from the sliders of the file.
func splitLimits(settings map[string]float64) (limits, sliders map[string]float64) {
	limits, sliders = map[string]float64{}, map[string]float64{}
	for name, value := range settings {
		if link, ok := strings.CutPrefix(name, LimitPrefix); ok {
			limits[link] = value
		} else {
			sliders[name] = value
		}
	}
	return limits, sliders
}

// WithLimits is Problem with the limits that the settings name.
func (n *Network) WithLimits(settings map[string]float64) (*problem.Problem, error) {
	limited := *n
	limited.Links = slices.Clone(n.Links)
	limits, _ := splitLimits(settings)
	for _, name := range slices.Sorted(maps.Keys(limits)) {
		a, err := strconv.Atoi(name)
		if err != nil || a < 1 || a > len(n.Links) || !(limits[name] >= 0) {
			return nil, fmt.Errorf("%s%.20s: a limit is a number from 0 up, on a link from 1 to %d", LimitPrefix, name, len(n.Links))
		}
		limited.Links[a-1].Limit = limits[name]
	}
	return limited.Problem()
}

// Build makes the problem of a file that has roads. If it has blocks too, they are the problem and the roads its picture.
func Build(doc *document.Document, settings map[string]float64) (*problem.Problem, error) {
	var stated *problem.Problem
	_, sliders := splitLimits(settings)
	if doc.Has("blocks") {
		var err error
		if stated, err = problemfile.Build(doc, settings); err != nil {
			return nil, err
		}
	}
	return document.Read(doc, func(root *document.Value) *problem.Problem {
		problemfile.CheckFormat(root)
		r := reader{Scope: problemfile.ReadScope(root.Get("sliders"), sliders), Network: &Network{}, index: map[string]int{}, pictured: stated}
		roads := root.Get("roads").Required()
		if stated != nil {
			r.read(roads)
			stated.About.Roads = newGraph(r.Network).roads(func(w []float64, a int) (flow, cost float64) { return r.flows[a](w), 0 })
			stated.About.Roads.Picture = true
			return stated
		}
		root.Only("format", "title", "description", "sliders", "roads", "show")
		if roads.Get("net").Exists() {
			r.readTNTP(roads)
		} else {
			r.read(roads)
		}
		p, err := r.WithLimits(settings)
		if err != nil {
			roads.Fail("%v", err)
		}
		about := r.ReadAbout(root)
		p.About.Title, p.About.Description, p.About.Sliders = about.Title, about.Description, about.Sliders
		p.About.Show = r.ReadShow(root.Get("show"), p)
		return p
	})
}

type reader struct {
	*problemfile.Scope
	*Network
	index    map[string]int
	pictured *problem.Problem // if the roads are only its picture
	flows    []formula.Func   // in its variables
}

func (r *reader) readTNTP(roads *document.Value) {
	roads.Only("net", "trips", "nodes")
	file := func(key string) File { return File{"the " + key + " file", roads.Get(key).Raw()} }
	roads.Get("trips").Required()
	var err error
	if r.Network, err = ReadTNTP(file("net"), file("trips"), file("nodes")); err != nil {
		roads.Fail("%v", err)
	}
}

func (r *reader) read(roads *document.Value) {
	roads.Only("nodes", "links", "trips")
	for _, field := range roads.Get("nodes").Fields() {
		at := r.Vector(field.Required(), 2, 0)
		r.index[field.Key], r.Nodes = len(r.Nodes), append(r.Nodes, Node{field.Key, at[0], at[1], true})
	}
	placed := len(r.Nodes) > 0
	for _, item := range roads.Get("links").Required().Items() {
		r.link(item, !placed)
	}
	if len(r.Links) == 0 {
		roads.Get("links").Fail("a network needs at least one link")
	}
	for _, item := range roads.Get("trips").Required().Items() {
		item.Only("from", "to", "demand")
		refuse := func(message string) error { item.Fail("%s", message); return nil }
		r.Trips = append(r.Trips, Trip{r.node(item.Get("from"), false), r.node(item.Get("to"), false), r.amount(item.Get("demand")), refuse})
	}
}

func (r *reader) node(v *document.Value, mayBeNew bool) int {
	name := v.Required().Unquoted()
	if _, known := r.index[name]; !known {
		if !mayBeNew {
			v.Fail("unknown node %.60q%s", name, document.Suggest(name, slices.Sorted(maps.Keys(r.index))))
		}
		r.index[name], r.Nodes = len(r.Nodes), append(r.Nodes, Node{Name: name})
	}
	return r.index[name]
}

func (r *reader) amount(v *document.Value) float64 {
	value := r.Number(v)
	if value < 0 {
		v.Fail("this cannot be negative, but is %g", value)
	}
	return value
}

func (r *reader) link(v *document.Value, mayAddNodes bool) {
	if r.pictured != nil {
		v.Only("from", "to", "time", "toll", "label", "flow")
		r.flows = append(r.flows, r.FormulaOn(v.Get("flow").Required(), r.pictured.Blocks).Compile())
	} else {
		v.Only("from", "to", "time", "toll", "label", "limit", "twoway")
	}
	link := Link{
		From: r.node(v.Get("from"), mayAddNodes), To: r.node(v.Get("to"), mayAddNodes), Label: v.Get("label").Text(),
		Time: r.FormulaOn(v.Get("time").Required(), []problem.Block{{Name: "v", Hi: 1}}), Toll: r.NumberOr(v.Get("toll"), 0), Limit: math.Inf(1),
	}
	if free := link.Time.Compile()([]float64{0}); !(free+link.Toll >= 0) || !vec.Finite(free) {
		v.Get("time").Fail("on an empty road the time and the toll come to %g; they must be finite and not negative", free+link.Toll)
	}
	if v.Get("limit").Exists() {
		link.Limit = r.amount(v.Get("limit"))
	}
	if r.Links = append(r.Links, link); v.Get("twoway").Bool() {
		link.From, link.To = link.To, link.From
		r.Links = append(r.Links, link)
	}
}
