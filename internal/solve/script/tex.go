package script

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"fejer/internal/formula"
)

// paperLetters are those that papers write and problem formulas do not.
var paperLetters = map[string]string{"Delta": `\Delta `, "Phi": `\Phi `, "phi": `\varphi `}

func nameTeX(name string) string {
	if name == "normA" {
		return `\|A\|`
	}
	stem, marks := formula.SplitAccents(name)
	base, index, indexed := strings.Cut(stem, "_")
	tex := cmp.Or(paperLetters[base], formula.NameTeX(base))
	letter, subscript, _ := strings.Cut(tex, "_")
	switch {
	case indexed && subscript == "" && index != "" && !strings.Contains(index, "_"):
		subscript = "{" + formula.NameTeX(index) + "}"
	case indexed:
		letter, subscript = `\mathit{`+strings.ReplaceAll(stem, "_", `\_`)+`}`, ""
	}
	above := ""
	for _, mark := range marks {
		if sign := map[string]string{"next": "+", "star": "*"}[mark]; sign != "" {
			above += sign
		} else {
			letter = `\` + mark + `{` + letter + `}`
		}
	}
	if subscript != "" {
		letter += "_" + subscript
	}
	if above != "" {
		letter += "^{" + above + "}"
	}
	return letter
}

func signTeX(sign string) string {
	return " " + strings.NewReplacer("<=", `\le`, ">=", `\ge`).Replace(sign) + " "
}

// notation writes expressions: in TeX, or in plain text for a condition on a slider.
type notation struct {
	name, number      func(*formula.Syntax) string
	minus, times, gap string
	power, call       func(n *notation, e *formula.Syntax) string
}

// Brackets are of a fixed size, so that a long line can break inside them.
var inTeX = &notation{
	name:   func(e *formula.Syntax) string { return nameTeX(e.Name) },
	number: func(e *formula.Syntax) string { return formula.NumberTeX(e.Value) },
	minus:  "-", times: ` \cdot `, gap: ` `, call: callTeX,
	power: func(n *notation, e *formula.Syntax) string {
		base := n.atom(e.Args[0])
		if strings.Contains(base, "^") && e.Args[0].Op != formula.IsCall {
			base = "{" + base + "}"
		}
		return base + "^{" + n.write(e.Args[1]) + "}"
	},
}

var inText = &notation{
	name:   func(e *formula.Syntax) string { return strings.Replace(formula.Symbol(e.Name), "normA", "‖A‖", 1) },
	number: func(e *formula.Syntax) string { return strconv.FormatFloat(e.Value, 'g', -1, 64) },
	minus:  "−", times: "·",
	power: func(n *notation, e *formula.Syntax) string {
		return n.atom(e.Args[0]) + strings.Replace("^"+n.atom(e.Args[1])+"\n", "^2\n", "²", 1)
	},
	call: func(n *notation, e *formula.Syntax) string {
		switch e.Name {
		case "sqrt":
			return "√" + n.atom(e.Args[0])
		case "norm":
			return "‖" + n.list(e) + "‖"
		}
		return e.Name + "(" + n.list(e) + ")"
	},
}

func texOf(e *formula.Syntax) string   { return inTeX.write(e) }
func plainOf(e *formula.Syntax) string { return strings.ReplaceAll(inText.write(e), "\n", "") }

func (n *notation) list(e *formula.Syntax) string {
	items := make([]string, len(e.Args))
	for i, a := range e.Args {
		items[i] = n.write(a)
	}
	return strings.Join(items, ", ")
}

func (n *notation) bracketed(e *formula.Syntax, ops ...formula.Op) string {
	if slices.Contains(ops, e.Op) {
		return "(" + n.write(e) + ")"
	}
	return n.write(e)
}

func (n *notation) atom(e *formula.Syntax) string {
	return n.bracketed(e, formula.IsSum, formula.IsNegation, formula.IsProduct, formula.IsQuotient, formula.IsPower)
}

func (n *notation) write(e *formula.Syntax) string {
	switch e.Op {
	case formula.IsNumber:
		return n.number(e)
	case formula.IsName:
		return n.name(e)
	case formula.IsSum:
		text := n.bracketed(e.Args[0], formula.IsSum)
		for _, a := range e.Args[1:] {
			if a.Op == formula.IsNegation {
				text += " " + n.minus + " " + n.bracketed(a.Args[0], formula.IsSum, formula.IsNegation)
			} else {
				text += " + " + n.bracketed(a, formula.IsSum)
			}
		}
		return text
	case formula.IsNegation:
		return n.minus + n.bracketed(e.Args[0], formula.IsSum, formula.IsNegation)
	case formula.IsProduct:
		left, right := n.bracketed(e.Args[0], formula.IsSum, formula.IsQuotient), n.bracketed(e.Args[1], formula.IsSum, formula.IsNegation, formula.IsQuotient)
		if isWord := func(a *formula.Syntax) bool {
			return a.Op == formula.IsName && len([]rune(formula.Symbol(a.Name))) > 3 && a.Name != "normA"
		}; strings.IndexAny(right, "0123456789") == 0 || isWord(e.Args[1]) {
			return left + n.times + right
		}
		return left + n.gap + right
	case formula.IsQuotient:
		return n.bracketed(e.Args[0], formula.IsSum, formula.IsQuotient) + "/" + n.bracketed(e.Args[1], formula.IsSum, formula.IsNegation, formula.IsProduct, formula.IsQuotient)
	case formula.IsPower:
		return n.power(n, e)
	}
	return n.call(n, e)
}

func callTeX(n *notation, e *formula.Syntax) string {
	args := n.list(e)
	usual, _, _ := formula.Function(e.Name)
	switch {
	case e.Name == "'":
		return n.atom(e.Args[0]) + `^{\!\top}\!`
	case e.Name == "[]":
		return "(" + args + ")"
	case e.Name == "norm":
		return `\|` + args + `\|`
	case e.Name == "dot":
		return `\langle ` + args + `\rangle `
	case (e.Name == "J" || e.Name == "P") && len(e.Args) == 2:
		return e.Name + "_{" + n.write(e.Args[1]) + "}(" + n.write(e.Args[0]) + ")"
	case usual == "sqrt":
		return `\sqrt{` + args + `}`
	case usual == "abs":
		return "|" + args + "|"
	case len(e.Name) == 1:
		return e.Name + "(" + args + ")"
	}
	return `\operatorname{` + strings.ReplaceAll(e.Name, "_", `\_`) + "}(" + args + ")"
}
