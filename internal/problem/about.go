package problem

// About is what a problem file says for people. No solver reads it.
type About struct {
	Title       string
	Description string
	Sliders     []Slider
	Statement   []string // the problem in lines of TeX
	Warnings    []string // about what was assumed or left out in reading the file
	Show        Show
	Roads       *Roads // nil unless it is a road network
}

// Slider is a named number in a problem file, with the value in use.
type Slider struct {
	Name    string  `json:"name"`
	TeX     string  `json:"tex"`
	Label   string  `json:"label"`
	Value   float64 `json:"value"`
	Default float64 `json:"default"`
	Min     float64 `json:"min"`
	Max     float64 `json:"max"`
}

// Show is how the page first presents the problem.
type Show struct {
	Order    float64
	Group    string // of the gallery
	NoLevels bool
	Axes     []int              // entries of w
	Ranges   map[int][2]float64 // by entry of w
	Labels   map[int]string     // by entry of w
	Angles   []float64          // azimuth and elevation of a 3-D view, in degrees
	Method   string
	Params   map[string]float64
}
