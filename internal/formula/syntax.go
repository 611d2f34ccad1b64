package formula

import (
	"fmt"
	"slices"
)

// Syntax is an expression of a method's line, as typed. It may hold vectors, and gives no name a meaning.
type Syntax struct {
	Op     Op
	Name   string // of a name or a call. Brackets, ‖ ‖, ⟨ ⟩ and a transposition are calls of [], norm, dot and '.
	Value  float64
	Args   []*Syntax
	Column int // where it starts, counted from 1
}

// Op is the kind of a piece of Syntax.
type Op = op

// The kinds of Syntax. A difference is the sum with a negation.
const (
	IsNumber   = opNumber
	IsName     = opVariable
	IsSum      = opSum
	IsNegation = opNeg
	IsProduct  = opMul
	IsQuotient = opDiv
	IsPower    = opPow
	IsCall     = opCall
)

// vectorGrammar is what the parser needs beyond the grammar of formulas.
type vectorGrammar struct {
	isValue func(name string) bool
	columns map[*Node]int
	inNorm  bool
}

// note keeps where a node starts. Brackets round it leave that as it is.
func (g *vectorGrammar) note(n **Node, start token) {
	if g.columns[*n] == 0 {
		g.columns[*n] = start.column
	}
}

// ParseChain reads expressions with a sign between each two, such as a = b or 0 < a <= b. A name before a bracket is a
// factor if isValue says so, and else a function.
func ParseChain(text string, isValue func(name string) bool) (sides []*Syntax, signs []string, err error) {
	tokens, err := lex(text, true)
	if err != nil {
		return nil, nil, err
	}
	p := &parser{tokens: tokens, vectors: &vectorGrammar{isValue: isValue, columns: map[*Node]int{}}}
	for {
		if sides = append(sides, p.vectors.syntax(p.sum(), 1)); !p.sees("=", "<=", ">=", "<", ">") {
			break
		}
		signs = append(signs, p.next().text)
	}
	p.finish()
	return sides, signs, p.err
}

func (g *vectorGrammar) syntax(n *Node, column int) *Syntax {
	s := &Syntax{Op: n.op, Name: n.name, Value: n.value, Column: g.columns[n]}
	if s.Column == 0 {
		s.Column = column
	}
	if n.fn != nil {
		s.Name = n.fn.name
	}
	for _, a := range n.args {
		s.Args = append(s.Args, g.syntax(a, s.Column))
	}
	if n.op == opNeg && g.columns[n] == 0 {
		s.Column = s.Args[0].Column
	}
	return s
}

func (p *parser) seesVectorBracket() bool {
	return p.vectors != nil && (p.sees("[", "⟨") || p.sees("‖") && !p.vectors.inNorm)
}

func (p *parser) vectorAtom() (n *Node) {
	t, g := p.peek(), p.vectors
	defer g.note(&n, t)
	outer := g.inNorm
	g.inNorm = p.sees("‖")
	switch {
	case p.sees("[", "⟨", "‖"):
		bracket := map[string][2]string{"[": {"[]", "]"}, "⟨": {"dot", "⟩"}, "‖": {"norm", "‖"}}[t.text]
		n = p.arguments(bracket[0], bracket[1])
	case t.kind != tokenName:
		n = p.atom()
	case p.tokens[p.at+1].text == "(" && (!g.isValue(t.text) || slices.Contains([]string{"F", "Q", "P", "J"}, t.text)):
		n = p.arguments(p.next().text, ")")
	default:
		n = Variable(p.next().text, 0)
	}
	if g.inNorm = outer; p.sees("'") {
		p.next()
		n = branch(opCall, &function{name: "'"}, n)
	}
	return n
}

func (p *parser) arguments(name, closing string) *Node {
	opening := p.next()
	args := []*Node{p.sum()}
	for p.sees(",") {
		p.next()
		args = append(args, p.sum())
	}
	p.close(opening, closing)
	return branch(opCall, &function{name: name}, args...)
}

// Mentions reports whether a name for which is holds stands anywhere in the expression, as a value or as a function.
func (s *Syntax) Mentions(is func(name string) bool) bool {
	return s.Name != "" && is(s.Name) || slices.ContainsFunc(s.Args, func(a *Syntax) bool { return a.Mentions(is) })
}

// Errorf returns an error at the start of the expression.
func (s *Syntax) Errorf(format string, args ...any) *Error {
	return &Error{s.Column, fmt.Sprintf(format, args...)}
}
