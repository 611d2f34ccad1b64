package formula

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Error is a mistake in a formula. Column counts characters from 1.
type Error struct {
	Column  int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("%s (character %d)", e.Message, e.Column) }

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenNumber
	tokenName
	tokenSymbol
)

type token struct {
	kind   tokenKind
	text   string
	value  float64
	column int
}

// symbols maps what people type or paste to the plain operator.
var symbols = map[string]string{
	"+": "+", "-": "-", "−": "-", "–": "-", "‐": "-", "‑": "-", "*": "*", "×": "*", "·": "*", "⋅": "*", "∙": "*", "∗": "*",
	"/": "/", "÷": "/", "∕": "/", "^": "^", "**": "^", "(": "(", ")": ")", ",": ",",
	"=": "=", "==": "=", "<=": "<=", "=<": "<=", "≤": "<=", "⩽": "<=", "≦": "<=",
	">=": ">=", "=>": ">=", "≥": ">=", "⩾": ">=", "≧": ">=", "<": "<", ">": ">",
}

var superscripts = map[rune]rune{
	'⁰': '0', '¹': '1', '²': '2', '³': '3', '⁴': '4', '⁵': '5', '⁶': '6', '⁷': '7', '⁸': '8', '⁹': '9', '⁻': '-',
}

type lexer struct {
	text    []rune
	at      int
	tokens  []token
	vectors bool // it reads a method's lines
}

func lex(text string, vectors bool) ([]token, error) {
	l := lexer{text: []rune(text), vectors: vectors}
	for l.at < len(l.text) {
		var err error
		switch c := l.peek(0); {
		case unicode.IsSpace(c) || unicode.Is(unicode.Cf, c):
			l.at++
		case isDigit(c) || c == '.' && isDigit(l.peek(1)):
			err = l.number()
		case superscripts[c] != 0:
			err = l.superscript()
		case c == '√' || c == '∞':
			l.tokens = append(l.tokens, token{kind: tokenName, text: map[rune]string{'√': "sqrt", '∞': "inf"}[c], column: l.at + 1})
			l.at++
		case l.vectors && l.vectorSymbol():
		case l.vectors && unicode.IsLetter(c):
			l.accentedName()
		case unicode.IsLetter(c):
			l.name()
		default:
			err = l.symbol()
		}
		if err != nil {
			return nil, err
		}
	}
	return append(l.tokens, token{column: l.at + 1}), nil
}

func isDigit(c rune) bool { return '0' <= c && c <= '9' }

func (l *lexer) peek(ahead int) rune {
	if l.at+ahead >= len(l.text) {
		return 0
	}
	return l.text[l.at+ahead]
}

func (l *lexer) number() error {
	start := l.at
	for isDigit(l.peek(0)) || l.peek(0) == '.' {
		l.at++
	}
	if unicode.ToLower(l.peek(0)) == 'e' {
		digits := 1
		if strings.ContainsRune("+-−", l.peek(1)) {
			digits = 2
		}
		if isDigit(l.peek(digits)) {
			for l.at += digits; isDigit(l.peek(0)); {
				l.at++
			}
		}
	}
	return l.emitNumber(strings.ReplaceAll(string(l.text[start:l.at]), "−", "-"), start)
}

func (l *lexer) emitNumber(text string, start int) error {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return &Error{start + 1, fmt.Sprintf("%.40q is not a finite number", text)}
	}
	l.tokens = append(l.tokens, token{tokenNumber, text, value, start + 1})
	return nil
}

func (l *lexer) superscript() error {
	start := l.at
	var digits []rune
	for ; superscripts[l.peek(0)] != 0; l.at++ {
		digits = append(digits, superscripts[l.peek(0)])
	}
	l.tokens = append(l.tokens, token{kind: tokenSymbol, text: "^", column: start + 1})
	return l.emitNumber(string(digits), start)
}

// name reads x1, x_1, x_{1} and x₁. It keeps the underscore, which may belong to a slider's name.
func (l *lexer) name() {
	start := l.at
	var name []rune
	braced := false
	for ; ; l.at++ {
		switch c := l.peek(0); {
		case '₀' <= c && c <= '₉':
			name = append(name, c-'₀'+'0')
		case unicode.IsLetter(c) || isDigit(c) || c == '_':
			name = append(name, c)
		case c == '{' && !braced && name[len(name)-1] == '_':
			braced = true
		case c == '}' && braced:
			braced = false
		default:
			l.tokens = append(l.tokens, token{kind: tokenName, text: string(name), column: start + 1})
			return
		}
	}
}

func (l *lexer) symbol() error {
	for width := min(2, len(l.text)-l.at); width > 0; width-- {
		if plain, ok := symbols[string(l.text[l.at:l.at+width])]; ok {
			l.tokens = append(l.tokens, token{kind: tokenSymbol, text: plain, column: l.at + 1})
			l.at += width
			return nil
		}
	}
	message := fmt.Sprintf("unexpected character %q", l.peek(0))
	switch c := l.peek(0); {
	case c == '[':
		message += "; variables are written x1, x2, … and groups with ( )"
	case c == '|' && l.vectors:
		message += "; write norm(…) or abs(…)"
	case c == '|':
		message += "; write abs(…)"
	}
	return &Error{l.at + 1, message}
}
