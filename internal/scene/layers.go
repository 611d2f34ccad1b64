package scene

import (
	"slices"

	"fejer/internal/problem"
	"fejer/internal/report"
	"fejer/internal/vec"
)

// Layer is one way to put an iterate into the picture: axis a shows Shift[a] + Scale·w[Coordinates[a]].
type Layer struct {
	Label       string         `json:"label"`
	Coordinates []int          `json:"coordinates"`
	Scale       float64        `json:"scale"`
	Shift       report.Numbers `json:"shift"`
	// Image is set if the layer reads T(x) in place of w.
	Image    bool           `json:"image,omitempty"`
	Solution report.Numbers `json:"solution,omitempty"` // in the picture
	Region   *Region        `json:"region,omitempty"`
	// Player is set for a game's second player, who shares the first one's axes but has a solution of their own.
	Player bool `json:"player,omitempty"`
	// Kinks are the planes in which a term bends, and Tip is the point at which a norm does.
	Kinks []HalfSpace    `json:"kinks,omitempty"`
	Tip   report.Numbers `json:"tip,omitempty"`
}

// Row is a coupling constraint, Normal·p Sign Offset.
type Row struct {
	HalfSpace
	Number int    `json:"number"`
	Sign   string `json:"sign"`
	// Sliced is set if the row also holds variables that are not shown. They then stand at the solution.
	Sliced bool `json:"sliced,omitempty"`
}

// mirror is a coupling that says x = shift + scale·y, so that both blocks fit in one picture.
type mirror struct {
	scale float64
	shift []float64
}

func findMirror(p *problem.Problem) (mirror, bool) {
	n := p.Parts[0].Size()
	if len(p.Parts) != 2 || n < 2 || p.N != 2*n || p.M != n || p.Stated() < p.N || p.IsGeneral() {
		return mirror{}, false
	}
	m := mirror{shift: make([]float64, n)}
	for i := range n {
		cols, values := p.A.Row(i)
		if len(cols) != 2 || int(cols[0]) != i || int(cols[1]) != n+i || i > 0 && m.scale != -values[1]/values[0] {
			return mirror{}, false
		}
		m.scale, m.shift[i] = -values[1]/values[0], p.B[i]/values[0]
	}
	return m, true
}

func (v *view) mirror() (mirror, bool) {
	m, ok := findMirror(v.p)
	return m, ok && slices.Max(v.axes) < v.p.Parts[0].Hi
}

// hasTwinPlayers reports whether the problem is a game of two players, who have as many variables as each other.
func hasTwinPlayers(p *problem.Problem) bool {
	return p.Blocks[0].IsGame() && len(p.Parts) > 1 && p.Parts[1].Hi == p.Stated() && p.Parts[0].Size() == p.Parts[1].Size()
}

func (m mirror) label(y string) string {
	switch zero := vec.Norm(m.shift) == 0; {
	case zero && m.scale == 1:
		return y
	case zero && m.scale == -1:
		return "−" + y
	case m.scale == -1:
		return "b − " + y
	case m.scale == 1:
		return "b + " + y
	}
	return "what " + y + " leaves for x"
}

func (v *view) layers() []Layer {
	p := v.p
	own := Layer{Label: "iterates", Coordinates: v.axes, Scale: 1, Shift: make([]float64, len(v.axes))}
	layers := []Layer{own}
	m, mirrored := v.mirror()
	switch {
	case p.IsGeneral() && !v.showsMultiplier():
		layers[0].Label = "x"
		own.Label, own.Image = "T(x)", true
		own.Region = v.region(own, "set of T(x)")
		layers = append(layers, own)
	case p.IsGeneral():
	case mirrored || hasTwinPlayers(p) && slices.Max(v.axes) < p.Parts[0].Hi:
		if !mirrored {
			m = mirror{1, make([]float64, p.Parts[0].Size())}
		}
		other := Layer{Label: m.label(p.Parts[1].Name), Scale: m.scale, Shift: Pick(nil, m.shift, v.axes), Player: !mirrored}
		for _, i := range v.axes {
			other.Coordinates = append(other.Coordinates, p.Parts[1].Lo+i)
		}
		layers[0].Label = p.Parts[0].Name
		layers[0].Region, other.Region = v.region(own, "set of "+layers[0].Label), v.region(other, "set of "+other.Label)
		layers = append(layers, other)
	default:
		layers[0].Region = v.region(own, "set")
	}
	for k := range layers {
		v.markKinks(&layers[k])
	}
	for k := 0; k < len(layers) && v.solved; k++ {
		layer := &layers[k]
		for a, value := range Pick(nil, v.anchorAs(layer.Image), layer.Coordinates) {
			layer.Solution = append(layer.Solution, layer.Shift[a]+layer.Scale*value)
		}
	}
	return layers
}

func (v *view) anchorAs(image bool) []float64 {
	if !image {
		return v.anchor
	}
	t := slices.Clone(v.anchor)
	v.p.T(t, v.anchor)
	return t
}

// drawnRows is the most constraints that a picture can take.
const drawnRows = 12

func (v *view) rows() []Row {
	p, rows := v.p, []Row{}
	if _, mirrored := v.mirror(); mirrored || p.IsGeneral() && v.showsMultiplier() {
		return rows
	}
	anchor := v.anchorAs(p.IsGeneral())
	for i := 0; i < p.M && len(rows) < drawnRows; i++ {
		row := Row{HalfSpace: HalfSpace{make([]float64, len(v.axes)), report.Number(p.B[i])}, Number: i + 1, Sign: p.Signs[i]}
		cols, values := p.A.Row(i)
		for k, j := range cols {
			if a := slices.Index(v.axes, int(j)); a >= 0 {
				row.Normal[a] = values[k]
			} else if int(j) < p.Stated() {
				row.Offset -= report.Number(values[k] * anchor[j])
				row.Sliced = true
			}
		}
		if vec.Norm(row.Normal) > 0 && (v.solved || !row.Sliced) {
			rows = append(rows, row)
		}
	}
	return rows
}
