package traffic

import (
	"errors"
	"maps"
	"math"
	"slices"

	"fejer/internal/document"
	"fejer/internal/formula"
	"fejer/internal/problem"
	"fejer/internal/problemfile"
	"fejer/internal/routing"
	"fejer/internal/vec"
)

// Read is the problemfile.Reader of a file that has roads. If it has blocks too, they are the problem and the roads its picture.
func Read(s *problemfile.Scope, root *document.Value) (*problem.Problem, problemfile.Varying[*problem.Problem]) {
	r := &reader{Scope: s, index: map[string]int{}}
	if root.Get("blocks").Exists() {
		return r.picture(root)
	}
	roads, place := root.Get("roads").Required(), problemfile.PlaceOf(root.Get("roads"))
	root.Only("format", "title", "description", "sliders", "roads", "show")
	read := r.read
	if roads.Get("net").Exists() {
		read = r.readTNTP
	}
	network := read(roads)
	warnings := r.warnings
	base, build := s.Described(root, func(at *problemfile.Setting) *problem.Problem {
		p, err := network(at).With(at.Context, at.Named)
		at.Check()
		if _, placed := errors.AsType[*document.Error](err); placed {
			at.Must(err)
		} else if err != nil {
			place.Fail("%v", err)
		}
		return p
	})
	warn := func(p *problem.Problem) *problem.Problem {
		p.About.Warnings = slices.Concat(p.About.Warnings, warnings)
		return p
	}
	return warn(base), func(at *problemfile.Setting) *problem.Problem { return warn(build(at)) }
}

// picture reads a problem whose roads only illustrate it.
func (r *reader) picture(root *document.Value) (*problem.Problem, problemfile.Varying[*problem.Problem]) {
	base, stated := problemfile.ReadBlocks(r.Scope, root)
	r.pictured = new(problemfile.VariablesOf(base.Parts))
	network := r.read(root.Get("roads").Required())
	flows := r.flows
	illustrate := func(at *problemfile.Setting, p *problem.Problem) *problem.Problem {
		programs := make([]*formula.Program, len(flows))
		for a, flow := range flows {
			programs[a] = flow.At(at).Compile()
		}
		p.About.Roads = newGraph(at.Context, network(at)).roads(func(w []float64, a int) (flow, cost float64) { return programs[a].Value(w), 0 })
		p.About.Roads.Picture = true
		return p
	}
	return illustrate(r.Base(), base), func(at *problemfile.Setting) *problem.Problem { return illustrate(at, stated(at)) }
}

type reader struct {
	*problemfile.Scope
	index map[string]int
	nodes []node

	warnings []string
	pictured *problemfile.Variables // if the roads are only a problem's picture
	flows    []problemfile.Formula  // in those variables
}

type node struct {
	name     string
	position problemfile.Varying[[]float64] // or nil
}

func (r *reader) readTNTP(roads *document.Value) problemfile.Varying[*Network] {
	roads.Only("net", "trips", "nodes")
	file := func(key string) File { return File{"the " + key + " file", roads.Get(key).Raw()} }
	roads.Get("trips").Required()
	network, err := ReadTNTP(r.Base().Context, file("net"), file("trips"), file("nodes"))
	if r.Base().Check(); err != nil {
		roads.Fail("%v", err)
	}
	r.warnings = network.Warnings
	return func(*problemfile.Setting) *Network { return network }
}

func (r *reader) read(roads *document.Value) problemfile.Varying[*Network] {
	roads.Only("nodes", "links", "trips")
	for _, field := range roads.Get("nodes").Fields() {
		r.index[field.Key], r.nodes = len(r.nodes), append(r.nodes, node{field.Key, r.Vector(field.Required(), 2, 0)})
	}
	placed := len(r.nodes) > 0
	var links []problemfile.Varying[[]Link]
	for _, item := range roads.Get("links").Required().Items() {
		links = append(links, problemfile.Vary(r.Scope, func() problemfile.Varying[[]Link] { return r.link(item, !placed) }))
	}
	if len(links) == 0 {
		roads.Get("links").Fail("a network needs at least one link")
	}
	var trips []problemfile.Varying[Trip]
	var places []document.Error
	for _, item := range roads.Get("trips").Required().Items() {
		trips, places = append(trips, r.trip(item)), append(places, item.Place())
	}
	refuse := func(trip int, message string) error {
		return &document.Error{Line: places[trip].Line, Field: places[trip].Field, Message: message}
	}
	nodes := r.nodes
	return func(at *problemfile.Setting) *Network {
		n := &Network{Nodes: make([]Node, len(nodes)), refuse: refuse}
		for i, node := range nodes {
			if n.Nodes[i].Name = node.name; node.position != nil {
				position := node.position(at)
				n.Nodes[i] = Node{node.name, position[0], position[1], true}
			}
		}
		for _, link := range links {
			n.Links = append(n.Links, link(at)...)
		}
		for _, trip := range trips {
			n.Trips = append(n.Trips, trip(at))
		}
		return n
	}
}

func (r *reader) node(v *document.Value, mayBeNew bool) int {
	name := v.Required().Unquoted()
	if _, known := r.index[name]; !known {
		if !mayBeNew {
			v.Fail("unknown node %.60q%s", name, document.Suggest(name, slices.Sorted(maps.Keys(r.index))))
		}
		r.index[name], r.nodes = len(r.nodes), append(r.nodes, node{name: name})
	}
	return r.index[name]
}

func (r *reader) amount(v *document.Value) problemfile.Varying[float64] {
	number, place := r.Number(v), problemfile.PlaceOf(v)
	return func(at *problemfile.Setting) float64 {
		value := number.At(at)
		if value < 0 {
			place.Fail("this cannot be negative, but is %g", value)
		}
		return value
	}
}

func (r *reader) trip(v *document.Value) problemfile.Varying[Trip] {
	r.Base().Check()
	v.Only("from", "to", "demand")
	from, to, demand := r.node(v.Get("from"), false), r.node(v.Get("to"), false), r.amount(v.Get("demand"))
	return func(at *problemfile.Setting) Trip { return Trip{from, to, demand(at)} }
}

var ownFlow = problemfile.VariablesOf([]problem.Block{{Name: "v", Hi: 1}})

// link reads a road, which is two links if it goes both ways.
func (r *reader) link(v *document.Value, mayAddNodes bool) problemfile.Varying[[]Link] {
	if r.pictured != nil {
		v.Only("from", "to", "time", "toll", "label", "flow")
		flow, _ := r.Formula(v.Get("flow").Required(), *r.pictured)
		r.flows = append(r.flows, flow)
	} else {
		v.Only("from", "to", "time", "toll", "label", "limit", "twoway")
	}
	fixed := Link{Link: routing.Link{From: r.node(v.Get("from"), mayAddNodes), To: r.node(v.Get("to"), mayAddNodes), Limit: math.Inf(1)}, Label: v.Get("label").Text()}
	time, _ := r.Formula(v.Get("time").Required(), ownFlow)
	toll, timePlace, twoWay := r.NumberOr(v.Get("toll"), 0), problemfile.PlaceOf(v.Get("time")), v.Get("twoway").Bool()
	var limit problemfile.Varying[float64]
	if v.Get("limit").Exists() {
		limit = r.amount(v.Get("limit"))
	}
	return func(at *problemfile.Setting) []Link {
		link := fixed
		link.Formula, link.Toll = time.At(at), toll.At(at)
		link.Time.Formula = link.Formula.Compile()
		if free := link.Time.Value(0); !(free+link.Toll >= 0) || !vec.Finite(free) {
			timePlace.Fail("on an empty road the time and the toll come to %g; they must be finite and not negative", free+link.Toll)
		}
		if limit != nil {
			link.Limit = limit(at)
		}
		if !twoWay {
			return []Link{link}
		}
		back := link
		back.From, back.To = link.To, link.From
		return []Link{link, back}
	}
}
