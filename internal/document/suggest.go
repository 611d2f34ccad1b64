package document

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Suggest returns the end of an error message: the known word that was probably meant, or else the choices.
func Suggest(typed string, known []string) string {
	best, bestDistance := "", 1+min(3, (len(typed)+2)/3)
	for _, word := range known {
		if len(typed) > 2*len(word)+3 {
			continue
		}
		d := levenshtein.ComputeDistance(strings.ToLower(typed), strings.ToLower(word))
		if d == 2 && slices.Equal(slices.Sorted(strings.SplitSeq(typed, "")), slices.Sorted(strings.SplitSeq(word, ""))) {
			d = 1 // two letters swapped are one slip
		}
		if d < bestDistance && d < len(word) {
			best, bestDistance = word, d
		}
	}
	switch {
	case best != "":
		return fmt.Sprintf("; did you mean %q?", best)
	case len(known) == 0 || len(known) > 30:
		return ""
	}
	return "; the choices are " + strings.Join(known, ", ")
}
