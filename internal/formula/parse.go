package formula

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

const (
	// MaxLength is the longest formula in bytes: room for a sum over 100,000 variables.
	MaxLength = 4_000_000
	// MaxDepth is the deepest nesting of brackets, calls, products and powers. Sums do not nest.
	MaxDepth = 100
)

// ErrUnknown is what a Resolver wraps for a name that it does not know, so that pi, e and inf get their turn.
var ErrUnknown = errors.New("unknown name")

// Resolver turns a name into a Variable, a Slider or a Constant.
type Resolver func(name string) (*Node, error)

// Relation is a constraint: Left Sign Right, with Sign one of =, <= and >=.
type Relation struct {
	Left, Right *Node
	Sign        string
}

// Difference returns the left side minus the right.
func (r Relation) Difference() *Node { return Sum(r.Left, neg(r.Right)) }

// Parse reads an expression. The tree is as typed, not simplified.
func Parse(text string, resolve Resolver) (*Node, error) {
	p, err := newParser(text, resolve)
	if err != nil {
		return nil, err
	}
	n := p.sum()
	p.finish()
	return n, p.err
}

// ParseRelation reads a constraint.
func ParseRelation(text string, resolve Resolver) (Relation, error) {
	p, err := newParser(text, resolve)
	if err != nil {
		return Relation{}, err
	}
	r := Relation{Left: p.sum(), Sign: p.peek().text}
	switch {
	case p.sees("<", ">"):
		p.fail(p.peek(), "a strict inequality has no closed set of solutions; write %s=", r.Sign)
	case p.peek().kind == tokenEnd:
		p.fail(p.peek(), "a constraint needs =, <= or >=")
	case p.sees("=", "<=", ">="):
		p.next()
		r.Right = p.sum()
		if p.sees("=", "<=", ">=", "<", ">") {
			p.fail(p.peek(), "a constraint has one comparison; write the chain as two constraints")
		}
	}
	p.finish()
	return r, p.err
}

// parser keeps its first error and then sees only the end of the text, so the grammar needs no error plumbing.
type parser struct {
	tokens  []token
	at      int
	nesting int
	resolve Resolver
	err     error
	vectors *vectorGrammar // set for a method's lines
}

func newParser(text string, resolve Resolver) (*parser, error) {
	if len(text) > MaxLength {
		return nil, &Error{1, fmt.Sprintf("the formula is longer than the limit of %d bytes", MaxLength)}
	}
	tokens, err := lex(text, false)
	return &parser{tokens: tokens, resolve: resolve}, err
}

func (p *parser) peek() token { return p.tokens[p.at] }

func (p *parser) next() token {
	t := p.peek()
	p.at = min(p.at+1, len(p.tokens)-1)
	return t
}

func (p *parser) sees(symbols ...string) bool {
	for _, s := range symbols {
		if t := p.peek(); t.kind == tokenSymbol && t.text == s {
			return true
		}
	}
	return false
}

func (p *parser) fail(at token, format string, args ...any) *Node {
	if p.err == nil {
		p.err = &Error{at.column, fmt.Sprintf(format, args...)}
	}
	p.at = len(p.tokens) - 1
	return Number(0)
}

func (p *parser) failDeep() *Node {
	return p.fail(p.peek(), "the formula is nested deeper than the limit of %d levels", MaxDepth)
}

func (p *parser) finish() {
	if p.peek().kind != tokenEnd {
		p.unexpected()
	}
}

func (p *parser) unexpected() *Node {
	t := p.peek()
	switch {
	case t.kind == tokenEnd && p.at == 0:
		return p.fail(t, "the formula is empty")
	case t.kind == tokenEnd:
		return p.fail(t, "the formula ends where a number or a name should follow")
	case p.sees(",") && p.at > 0 && p.tokens[p.at-1].kind == tokenNumber && p.tokens[p.at+1].kind == tokenNumber:
		a, b := p.tokens[p.at-1].text, p.tokens[p.at+1].text
		return p.fail(t, "the comma in %s,%s is ambiguous: write decimals with a point (%s.%s) and no thousands separator", a, b, a, b)
	case t.kind == tokenNumber:
		return p.fail(t, "an operator is missing before %.40s", t.text)
	}
	return p.fail(t, "unexpected %q", t.text)
}

func (p *parser) sum() (n *Node) {
	if p.vectors != nil {
		defer p.vectors.note(&n, p.peek())
	}
	terms := []*Node{p.product()}
	for p.sees("+", "-") {
		if p.next().text == "-" {
			terms = append(terms, branch(opNeg, nil, p.product()))
		} else {
			terms = append(terms, p.product())
		}
	}
	if len(terms) == 1 {
		return terms[0]
	}
	return branch(opSum, nil, terms...)
}

func (p *parser) product() (n *Node) {
	if p.vectors != nil {
		defer p.vectors.note(&n, p.peek())
	}
	n = p.signed()
	afterDivision := false
	for {
		switch {
		case n.depth > MaxDepth:
			return p.failDeep()
		case p.sees("*", "/"):
			afterDivision = p.next().text == "/"
			if afterDivision {
				n = branch(opDiv, nil, n, p.signed())
			} else {
				n = branch(opMul, nil, n, p.signed())
			}
		case p.peek().kind != tokenName && !p.sees("(") && !p.seesVectorBracket():
			return n
		case afterDivision:
			return p.fail(p.peek(), "a product without * after a division is ambiguous: write 1/(2*x) or (1/2)*x")
		default:
			n = branch(opMul, nil, n, p.signed())
		}
	}
}

func (p *parser) signed() (n *Node) {
	if p.vectors != nil {
		defer p.vectors.note(&n, p.peek())
	}
	p.nesting++
	defer func() { p.nesting-- }()
	if p.nesting > MaxDepth {
		return p.failDeep()
	}
	if p.sees("+", "-") {
		if p.next().text == "-" {
			return branch(opNeg, nil, p.signed())
		}
		return p.signed()
	}
	base := p.base()
	if !p.sees("^") {
		return base
	}
	p.next()
	exponent := p.signed()
	if last, t := p.tokens[max(p.at-1, 0)], p.peek(); base.op <= opSlider && last.kind == tokenNumber &&
		t.kind == tokenName && t.column == last.column+len(last.text) {
		return p.fail(t, "a product without * in an exponent is ambiguous: write e^(2*x) or (e^2)*x")
	}
	return branch(opPow, nil, base, exponent)
}

func (p *parser) base() *Node {
	if p.vectors != nil {
		return p.vectorAtom()
	}
	return p.atom()
}

func (p *parser) atom() *Node {
	switch t := p.peek(); {
	case t.kind == tokenNumber:
		return Number(p.next().value)
	case t.kind == tokenName:
		return p.named(p.next())
	case p.sees("("):
		p.next()
		n := p.sum()
		p.close(t, ")")
		return n
	}
	return p.unexpected()
}

func (p *parser) close(opening token, closing string) {
	switch {
	case p.sees(closing):
		p.next()
	case p.peek().kind == tokenEnd:
		p.fail(opening, "this bracket is never closed")
	default:
		p.unexpected()
	}
}

var constants = map[string]*Node{
	"pi": Constant("pi", math.Pi), "π": Constant("pi", math.Pi), "e": Constant("e", math.E),
	"inf": Constant("inf", math.Inf(1)), "infinity": Constant("inf", math.Inf(1)),
}

func (p *parser) named(t token) *Node {
	lower, fn := strings.ToLower(t.text), functionNamed(t.text)
	if fn != nil && p.sees("(") {
		return p.call(t, fn)
	}
	n, err := p.resolve(t.text)
	switch {
	case err == nil:
		return n
	case !errors.Is(err, ErrUnknown):
	case constants[lower] != nil:
		return constants[lower]
	case fn != nil:
		return p.fail(t, "%s needs its argument in brackets: %s(…)", t.text, t.text)
	case p.sees("(") && len(t.text) > 2:
		return p.fail(t, "unknown function %.40q", t.text)
	}
	return p.fail(t, "%v", err)
}

func (p *parser) call(name token, fn *function) *Node {
	opening := p.next()
	n := p.sum()
	if fn.unary != nil {
		p.close(opening, ")")
		return branch(opCall, fn, n)
	}
	if !p.sees(",") {
		return p.fail(name, "%s needs two arguments", name.text)
	}
	if fn.name == "pow" {
		p.next()
		n = branch(opPow, nil, n, p.sum())
	}
	for fn.name != "pow" && p.sees(",") {
		p.next()
		if n = branch(opCall, fn, n, p.sum()); n.depth > MaxDepth {
			return p.failDeep()
		}
	}
	p.close(opening, ")")
	return n
}
