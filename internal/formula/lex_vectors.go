package formula

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var greekLetters = []rune("αβγδεζηθκλμνξπρστφχψω") // in the order of greek

// otherGreek holds the variants that keyboards and papers give.
var otherGreek = map[rune]string{'µ': "mu", 'ϕ': "phi", 'ϵ': "epsilon", 'ϱ': "rho", 'ϑ': "theta", 'Δ': "Delta", 'Φ': "Phi"}

func greekName(c rune) string {
	if i := slices.Index(greekLetters, c); i >= 0 {
		return greek[i]
	}
	return otherGreek[c]
}

// Symbol writes a name for plain text, as w̃ for w_tilde and β for beta.
func Symbol(name string) string {
	stem, marks := SplitAccents(name)
	letters := strings.TrimRight(stem, "0123456789")
	digits := strings.Map(func(c rune) rune { return c - '0' + '₀' }, stem[len(letters):])
	if i := slices.Index(greek, letters); i >= 0 {
		letters = string(greekLetters[i])
	}
	after := ""
	for _, mark := range marks {
		if sign := accents[mark]; unicode.Is(unicode.Mn, sign) {
			letters += string(sign)
		} else {
			after += string(sign)
		}
	}
	return norm.NFC.String(letters + digits + after)
}

var accents = map[string]rune{"tilde": '\u0303', "hat": '\u0302', "bar": '\u0304', "next": '⁺', "star": '*'}

// SplitAccents takes the endings _tilde, _hat, _bar, _next and _star off a name.
func SplitAccents(name string) (stem string, marks []string) {
	for {
		cut := strings.LastIndex(name, "_")
		if cut < 1 || accents[name[cut+1:]] == 0 {
			return name, marks
		}
		name, marks = name[:cut], append([]string{name[cut+1:]}, marks...)
	}
}

// skip passes the first of these spellings that stands here.
func (l *lexer) skip(spellings ...string) bool {
	for _, spelling := range spellings {
		if runes := []rune(spelling); len(runes) <= len(l.text)-l.at && slices.Equal(l.text[l.at:][:len(runes)], runes) {
			l.at += len(runes)
			return true
		}
	}
	return false
}

// vectorSymbol reads a sign that only a method's lines have, if one stands here.
func (l *lexer) vectorSymbol() bool {
	t := token{kind: tokenSymbol, text: string(l.peek(0)), column: l.at + 1}
	afterMatrix := len(l.tokens) > 0 && slices.Contains([]string{"A", "B"}, l.tokens[len(l.tokens)-1].text)
	switch {
	case l.skip("[", "]"):
	case l.skip("‖", "||", "∥"):
		t.text = "‖"
	case l.skip("⟨", "\u2329", "\u3008"):
		t.text = "⟨"
	case l.skip("⟩", "\u232a", "\u3009"):
		t.text = "⟩"
	case l.skip("←", ":=", "≔"):
		t.text = "="
	case l.skip("'", "’", "′", "ᵀ", "⊤", "^⊤", `^\top`, `^{\top}`), afterMatrix && l.skip("^T", "^{T}", "^t"):
		t.text = "'"
	default:
		return false
	}
	l.tokens = append(l.tokens, t)
	return true
}

// accentedName reads a name as it is typeset, and spells it out: w̃ is w_tilde, and λ⁺ is lambda_next.
// A Greek letter stands alone, so that γαd is a product.
func (l *lexer) accentedName() {
	start, name, marks := l.at, "", ""
	for ; l.at < len(l.text); l.at++ {
		parts := []rune(norm.NFD.String(string(l.peek(0))))
		c, continues := parts[0], name == "" || strings.HasSuffix(name, "_")
		alone := marks != "" || greekName(l.text[start]) != "" && !strings.Contains(name, "_")
		switch {
		case '₀' <= c && c <= '₉':
			name += string(c - '₀' + '0')
		case greekName(c) != "" && continues:
			name += greekName(c)
		case isDigit(c) || c == '_' || unicode.IsLetter(c) && c != 'ᵀ' && greekName(c) == "" && (continues || !alone):
			name += string(c)
		case !unicode.Is(unicode.Mn, c):
			l.endName(start, name+marks)
			return
		}
		for _, mark := range parts {
			marks += map[rune]string{'\u0303': "_tilde", '\u0302': "_hat", '\u0304': "_bar", '\u0305': "_bar"}[mark]
		}
	}
	l.endName(start, name+marks)
}

func (l *lexer) endName(start int, name string) {
	switch {
	case l.skip("⁺", "^+", "^{+}"):
		name += "_next"
	case l.skip("^*", "^{*}", "⋆", "★"):
		name += "_star"
	case l.seesStar(name):
		l.at, name = l.at+1, name+"_star"
	}
	l.tokens = append(l.tokens, token{kind: tokenName, text: name, column: start + 1})
}

// seesStar tells the star of w* from that of a product, by what follows it.
func (l *lexer) seesStar(name string) bool {
	if !slices.Contains([]string{"w", "x", "y", "lambda"}, name) || l.peek(0) != '*' && l.peek(0) != '∗' {
		return false
	}
	ahead := 1
	for unicode.IsSpace(l.peek(ahead)) {
		ahead++
	}
	return strings.ContainsRune("\x00),]‖|⟩/", l.peek(ahead)) || ahead > 1 && strings.ContainsRune("+-−", l.peek(ahead))
}
