package script

import "fejer/internal/formula"

// kind is what a value is: a number, a vector over one part of w, or a matrix between two.
type kind uint8

const (
	number kind = iota
	kindX
	kindY
	kindLambda
	whole
	matrix
	kinds
)

func (k kind) isVector() bool { return k >= kindX && k <= whole }

func (k kind) String() string {
	return [...]string{"a number", "an x", "a y", "a λ", "a whole w", "a matrix"}[k]
}

// slot is a place among a machine's numbers or among its vectors.
type slot = int32

const none slot = -1

type opcode uint8

// Each writes slot dst from the slots a, b, c and d.
const (
	opAdd opcode = iota
	opSubtract
	opMultiply
	opDivide
	opNegate
	opPower
	opUnary  // functions[b](a)
	opBinary // functions[c](a, b)
	opCopy
	opDot
	opNorm
	opKL

	opView      // a part of a, without copying
	opStore     // a into dst, or into its part
	opCombine   // the sum of terms[a:b]
	opShrink    // a divided by the number b
	opApply     // the part's columns of A, times a
	opTranspose // their transpose
	opEvaluate  // F or Q at a, at sites[b]
	opProx      // of a, with the number b
	opSolve     // around a with the multipliers b, and the numbers c and d for β and r
	opMirror

	opUnless // goes to dst unless the numbers a and b compare as c says
	opJump
	opAgain       // goes back to dst for another trial
	opWeightedDot // opDot, and also slot d from c times that
	opMark        // statements[a] is done
)

type instruction struct {
	op              opcode
	part            kind
	dst, a, b, c, d slot
}

// term is sign·factor·vector, where factor may be none.
type term struct {
	vector, factor slot
	sign           float64
}

// The outcomes of a comparison, as bits.
const (
	less slot = 1 << iota
	equal
	greater
	undefined
)

var outcomes = map[string]slot{"<": less, "<=": less | equal, "=": equal, ">=": greater | equal, ">": greater}

// layout is what all the code of a file shares: its slots, and the tables that instructions point into.
type layout struct {
	split    bool      // into x and y
	numbers  []float64 // as they are at the start
	vectors  []vectorSlot
	terms    []term
	sites    []site
	unaries  []func(float64) float64
	binaries []func(a, b float64) float64
	// measures are the numbers that come from the problem, by name.
	measures   map[string]slot
	statements []*statement
}

type vectorSlot struct {
	kind  kind
	owned bool // it has storage of its own, and is no view of another
}

// site is a place in the code where F or Q is called.
type site struct {
	kind   kind
	result slot
}

// statement is a line, with what is needed to tell what it did.
type statement struct {
	id, comment string
	names       []string // that it assigns
	values      []value  // of those names, or of a condition's two sides
	tex         []string // of those values
	right       *formula.Syntax
	// origin is the vector that a move starts from, and free where it ends before a projection. Either may be none.
	origin, free slot
	// reassigned is set for a while, and lists the names that its body assigns.
	reassigned []string
	isLoop     bool
	isBranch   bool
	sign       string
}
