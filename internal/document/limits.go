package document

import "fmt"

const (
	// MaxNesting is the deepest nesting of lists and mappings.
	MaxNesting = 32
	// MaxAliased is how many values YAML aliases may repeat in all.
	MaxAliased = 1_000_000
	// MaxAliasedBytes is how much text YAML aliases may repeat in all.
	MaxAliasedBytes = 32 << 20
)

var (
	tooDeep        = fmt.Sprintf("lists and mappings are nested deeper than the limit of %d levels", MaxNesting)
	tooDeepAliased = "through a YAML alias, " + tooDeep
	tooManyAliased = fmt.Sprintf("YAML aliases repeat more than the limit of %d values", MaxAliased)
	tooMuchAliased = fmt.Sprintf("YAML aliases repeat more than the limit of %d MB of text", MaxAliasedBytes>>20)
)

// weight is what the limits count of one or more values, with every alias written out.
type weight struct {
	values, bytes int
	height        int // the levels below the values themselves
}

func (w weight) beside(other weight) weight {
	return weight{w.values + other.values, w.bytes + other.bytes, max(w.height, other.height)}
}

// enclosed is the weight of a list or a mapping that holds these values.
func (w weight) enclosed() weight {
	if w.values > 0 {
		w.height++
	}
	w.values++
	return w
}
