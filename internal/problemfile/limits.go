package problemfile

import (
	"fejer/internal/document"
	"fejer/internal/fair"
)

const (
	// MaxVariables bounds the variables, and separately the rows of the coupling.
	MaxVariables = 2_000_000
	// MaxBlocks bounds the blocks, and separately the sliders.
	MaxBlocks = 1000
	// MaxOperations bounds the operators and constraints of a whole file, as they are written.
	MaxOperations = 20_000_000
	// maxRowsTimesBlocks bounds a coupling that is given as an A in each block, each of which takes memory for every row.
	maxRowsTimesBlocks = 500_000_000
	// maxFlatWork bounds the squared rows of an affine set times its variables, which is what finding its normals takes.
	maxFlatWork = 100_000_000
	maxCorners  = 1000

	// bytesPerVariable is for its bounds, its start and its entries of an operator's vectors.
	bytesPerVariable = 80
)

// reserve accounts for memory that is about to be taken.
func (s *Scope) reserve(bytes int) { s.base.Must(fair.Charge(s.base.Context, bytes)) }

// checkOperations counts signs and brackets without parsing anything, so that a refusal comes at once.
func checkOperations(root *document.Value, specs []*document.Value) {
	operations := 0
	count := func(v *document.Value) {
		if v.IsList() || v.IsMap() {
			return // its reader will say what is wrong with it
		}
		for _, c := range []byte(v.Raw()) {
			switch c {
			case '+', '-', '*', '/', '^', '(', ',':
				operations++
			}
		}
		if operations > MaxOperations {
			v.Fail("by here the file's formulas pass the limit of %d operations", MaxOperations)
		}
	}
	places := []*document.Value{root.Get("constraints")}
	for _, spec := range specs {
		for _, operator := range []*document.Value{spec.Get("operator"), spec.Get("map")} {
			places = append(places, operator.Get("formulas"), operator.Get("minimize"), operator.Get("maximize"))
		}
	}
	for _, v := range places {
		if count(v); v.IsList() {
			for _, item := range v.All() {
				count(item)
			}
		}
	}
}
