package formula

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

var greek = strings.Fields("alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega")

// NameTeX typesets a name: x12 as x with subscript 12, rho as ρ, capacity as an italic word.
func NameTeX(name string) string {
	stem := strings.TrimRight(name, "0123456789")
	digits := name[len(stem):]
	stem = strings.TrimSuffix(stem, "_")
	switch {
	case stem == "inf":
		stem = `\infty `
	case slices.Contains(greek, stem):
		stem = `\` + stem + " "
	case len([]rune(stem)) > 1:
		stem = `\mathit{` + strings.ReplaceAll(stem, "_", `\_`) + `}`
	}
	if digits == "" {
		return stem
	}
	return stem + "_{" + digits + "}"
}

// NumberTeX typesets a number to six significant digits.
func NumberTeX(value float64) string {
	if math.IsInf(value, 0) {
		return strings.TrimPrefix(strconv.FormatFloat(value, 'g', -1, 64)[:1], "+") + `\infty `
	}
	mantissa, exponent, scientific := strings.Cut(strconv.FormatFloat(value+0, 'g', 6, 64), "e")
	if !scientific {
		return mantissa
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + `\cdot 10^{` + strconv.Itoa(power) + `}`
}

// TeX typesets the constraint.
func (r Relation) TeX() string {
	return r.Left.TeX() + map[string]string{"=": " = ", "<=": ` \le `, ">=": ` \ge `}[r.Sign] + r.Right.TeX()
}

// TeX typesets the formula.
func (n *Node) TeX() string {
	switch n.op {
	case opNumber, opSlider, opVariable:
		if n.name != "" {
			return NameTeX(n.name)
		}
		return NumberTeX(n.value)
	case opSum:
		var b strings.Builder
		for i, a := range n.args {
			term := a.TeX()
			if i > 0 && !strings.HasPrefix(term, "-") {
				b.WriteString("+")
			}
			b.WriteString(term)
		}
		return b.String()
	case opNeg:
		return "-" + n.args[0].factorTeX()
	case opMul:
		return productTeX(n.args[0], n.args[1])
	case opDiv:
		return `\frac{` + n.args[0].TeX() + `}{` + n.args[1].TeX() + `}`
	case opPow:
		base := n.args[0].TeX()
		if len(n.args[0].args) > 0 || strings.ContainsAny(base, "-^") {
			base = bracket(base)
		}
		return base + `^{` + n.args[1].TeX() + `}`
	}
	return n.callTeX()
}

func bracket(tex string) string { return `\left(` + tex + `\right)` }

func (n *Node) factorTeX() string {
	tex := n.TeX()
	if n.op == opSum || strings.HasPrefix(tex, "-") {
		return bracket(tex)
	}
	return tex
}

func productTeX(a, b *Node) string {
	left, right := a.TeX(), b.factorTeX()
	if a.op == opSum {
		left = bracket(left)
	}
	if isDigit(rune(right[0])) || strings.HasPrefix(right, `\frac`) {
		return left + `\cdot ` + right
	}
	return left + `\,` + right
}

func (n *Node) callTeX() string {
	inner := n.args[0].TeX()
	if len(n.args) == 2 {
		inner += ", " + n.args[1].TeX()
	}
	switch n.fn.name {
	case "sqrt":
		return `\sqrt{` + inner + `}`
	case "abs":
		return `\left|` + inner + `\right|`
	case "asin", "acos", "atan":
		return `\arc` + n.fn.name[1:] + bracket(inner)
	}
	return `\operatorname{` + n.fn.name + `}` + bracket(inner)
}
