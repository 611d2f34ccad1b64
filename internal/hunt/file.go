package hunt

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"fejer/internal/problem"
	"fejer/internal/vec"

	"go.yaml.in/yaml/v3"
)

// file is a specimen as a problem file. Every trial reads one, so that a find is exactly what is saved.
type file struct {
	Format      int         `json:"format"`
	Title       string      `json:"title,omitempty"`
	Description string      `json:"description,omitempty"`
	Blocks      []fileBlock `json:"blocks"`
	Constraints []string    `json:"constraints,omitempty"`
	Lambda      []float64   `json:"lambda,omitempty"`
	Show        *fileShow   `json:"show,omitempty"`
}

type fileBlock struct {
	Name     string              `json:"name"`
	Size     int                 `json:"size"`
	Set      *fileSet            `json:"set,omitempty"`
	Term     *fileTerm           `json:"term,omitempty"`
	Operator map[string][]string `json:"operator,omitempty"`
	Start    []float64           `json:"start"`
}

type fileSet struct {
	Type     string       `json:"type"`
	Lower    []float64    `json:"lower,omitempty"`
	Upper    []float64    `json:"upper,omitempty"`
	Radius   float64      `json:"radius,omitempty"`
	Center   []float64    `json:"center,omitempty"`
	Sum      float64      `json:"sum,omitempty"`
	Normal   []float64    `json:"normal,omitempty"`
	Offset   float64      `json:"offset,omitempty"`
	Matrix   [][]float64  `json:"matrix,omitempty"`
	RHS      float64      `json:"rhs,omitempty"`
	Vertices [][2]float64 `json:"vertices,omitempty"`
}

type fileTerm struct {
	Type   string    `json:"type"`
	Weight float64   `json:"weight"`
	Center []float64 `json:"center"`
}

type fileShow struct {
	Method string             `json:"method,omitempty"`
	Params map[string]float64 `json:"params,omitempty"`
}

func (f *file) json() []byte {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(f) // a number that is not finite leaves it empty, which no reader takes
	return []byte(text.String())
}

// yaml lays the file out as the gallery's are.
func (f *file) yaml() string {
	var root yaml.Node
	var restyle func(n *yaml.Node, depth int)
	restyle = func(n *yaml.Node, depth int) {
		n.Style = 0
		ofNumbers := n.Kind == yaml.SequenceNode && n.Content[0].Kind == yaml.ScalarNode && n.Content[0].Tag != "!!str"
		if ofNumbers || n.Kind == yaml.MappingNode && depth > 2 && n.Content[0].Value == "type" {
			n.Style = yaml.FlowStyle
		}
		for _, child := range n.Content {
			restyle(child, depth+1)
		}
	}
	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	_ = yaml.Unmarshal(f.json(), &root) // JSON is YAML
	restyle(&root, 0)
	_ = encoder.Encode(&root)
	return text.String()
}

func each(own []variable, number func(variable) float64) (list []float64) {
	for _, v := range own {
		list = append(list, number(v)+0) // −0 + 0 is 0
	}
	return list
}

// makeSet returns nil if the numbers make no such set.
func makeSet(b block, own []variable) (problem.Set, *fileSet) {
	n, r, c := len(own), math.Abs(b.size), each(own, func(v variable) float64 { return v.center })
	f := &fileSet{Type: b.set}
	switch {
	case b.set == "free":
		return problem.Free(n), nil
	case b.set == "orthant":
		return problem.Orthant(n), f
	case r < 1e-3:
	case b.set == "box":
		f.Lower, f.Upper = each(own, func(v variable) float64 { return v.center - r }), each(own, func(v variable) float64 { return v.center + r })
		return problem.NewBox(f.Lower, f.Upper), f
	case b.set == "ball":
		f.Center, f.Radius = c, r
		return &problem.Ball{Center: c, Radius: r}, f
	case b.set == "l1ball":
		f.Center, f.Radius = c, r
		return &problem.Diamond{Center: c, Radius: r}, f
	case b.set == "simplex":
		f.Sum = r
		return &problem.Simplex{Sum: r}, f
	case b.set == "polygon" && n == 2:
		f.Vertices = [][2]float64{{c[0] - r, c[1] - r}, {c[0] + 2*r, c[1]}, {c[0], c[1] + r}}
		polygon, _ := problem.NewPolygon(f.Vertices)
		return polygon, f
	case vec.Norm(c) < 1e-3:
	case b.set == "halfspace":
		f.Normal, f.Offset = c, r
		return problem.NewHalfSpace(c, r), f
	case b.set == "affine":
		f.Matrix, f.RHS = [][]float64{c}, r
		flat, _ := problem.NewFlat(f.Matrix, []float64{r})
		return flat, f
	}
	return nil, nil
}

func makeTerm(b block, own []variable) (problem.Term, *fileTerm) {
	f := &fileTerm{b.term, math.Abs(b.weight), each(own, func(v variable) float64 { return v.kink })}
	switch b.term {
	case "":
		return nil, nil
	case "l2":
		return &problem.Distance{Weight: f.Weight, Center: f.Center}, f
	}
	kinks := make([]problem.Kink, len(own))
	for i, at := range f.Center {
		if kinks[i] = (problem.Kink{Entry: i, At: at, Right: f.Weight}); b.term == "l1" {
			kinks[i].Left = -f.Weight
		}
	}
	return problem.NewKinks(len(own), kinks), f
}

// sum writes a formula as a person would.
type sum struct{ strings.Builder }

func (s *sum) add(factor float64, name string) {
	switch {
	case factor == 0:
		return
	case s.Len() > 0:
		s.WriteString(map[bool]string{true: " - ", false: " + "}[factor < 0])
	case factor < 0:
		s.WriteString("-")
	}
	number := strconv.FormatFloat(math.Abs(factor), 'g', -1, 64)
	switch {
	case name == "":
		s.WriteString(number)
	case number == "1":
		s.WriteString(name)
	default:
		s.WriteString(number + "*" + name)
	}
}

func (s *sum) text() string {
	if s.Len() == 0 {
		return "0"
	}
	return s.String()
}

// file returns the specimen's file and its solution, or nil if its numbers make no problem.
func (s *specimen) file() (*file, []float64) {
	f, n := &file{Format: 1}, len(s.variables)
	x, names := each(s.variables, func(v variable) float64 { return v.aim }), make([]string, n)
	for k, b := range s.blocks {
		own, lo := s.of(k)
		stated, part := fileBlock{Name: "xyz"[k : k+1], Size: len(own), Start: each(own, func(v variable) float64 { return v.start })}, problem.Block{}
		if part.Set, stated.Set = makeSet(b, own); part.Set == nil {
			return nil, nil
		}
		part.Term, stated.Term = makeTerm(b, own)
		part.Prox(x[lo:lo+len(own)], x[lo:lo+len(own)], 1)
		for i := range own {
			if names[lo+i] = stated.Name; len(own) > 1 {
				names[lo+i] += strconv.Itoa(i + 1)
			}
		}
		f.Blocks = append(f.Blocks, stated)
	}
	prices := make([]float64, len(s.rows))
	for r, row := range s.rows {
		left, right := &sum{}, &sum{}
		level := 0.0
		for i := range n {
			left.add(s.coupling(r, i), names[i])
			level += s.coupling(r, i) * x[i]
		}
		if right.add(level, ""); left.Len() == 0 {
			return nil, nil
		}
		if f.Constraints, f.Lambda = append(f.Constraints, left.text()+" = "+right.text()), append(f.Lambda, row.start+0); !s.bare {
			prices[r] = row.price
		}
	}
	for k := 0; k < len(s.blocks) && !s.bare; k++ {
		own, lo := s.of(k)
		formulas := make([]string, len(own))
		for i := range own {
			formulas[i] = s.formula(lo+i, names, x, prices)
		}
		if slices.ContainsFunc(formulas, func(text string) bool { return text != "0" }) {
			f.Blocks[k].Operator = map[string][]string{"formulas": formulas}
		}
	}
	return f, append(x, prices...)
}

// formula is entry i of the operator, with the constant that makes x and the prices a solution.
func (s *specimen) formula(i int, names []string, x, prices []float64) string {
	v, text := s.variables[i], &sum{}
	constant := x[i] - v.aim - math.Abs(v.bend)*math.Atan(x[i])
	for r, price := range prices {
		constant += s.coupling(r, i) * price
	}
	for j, name := range names {
		text.add(s.slope(i, j), name)
		constant -= s.slope(i, j) * x[j]
	}
	text.add(math.Abs(v.bend), "atan("+names[i]+")")
	text.add(constant, "")
	return text.text()
}
