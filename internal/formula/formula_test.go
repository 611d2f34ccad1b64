package formula

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func resolve(name string) (*Node, error) {
	switch strings.ReplaceAll(name, "_", "") {
	case "x1":
		return Variable("x1", 0), nil
	case "x2":
		return Variable("x2", 1), nil
	case "rho":
		return Constant("rho", 10), nil
	}
	return nil, fmt.Errorf("%w %q", ErrUnknown, name)
}

func mustParse(t *testing.T, text string) *Node {
	t.Helper()
	n, err := Parse(text, resolve)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return n
}

func TestValues(t *testing.T) {
	for want, texts := range map[float64][]string{
		6:    {"2*x1", "2x1", "2 x_1", "2x₁", "2×x_{1}", "2·x1", "x1 + x1", "(x1)(2)", "2(x1)", "x1 x2 / 2", "12 ÷ 2", "max(1, 6, x1)"},
		-9:   {"-x1^2", "−x1**2", "-x1²", "-pow(x1, 2)", "1 - rho", "- - -9"},
		512:  {"2^3^2"},
		0.25: {"x2^-1", "x2⁻¹", ".25", "25e-2", "2.5E−1", "1/2/2", "(1/2)x1/6", "min(1,0.25)"},
		2:    {"ln(e^2)", "log(exp(2))", "SQRT(x2)", "√(4)", "8*arctan(1)/pi", "2 cos(0)", "abs(1 - x1)", "5 - 2 - 1", "log10(100)"},
		18:   {"2x1^2", "x1^2*2"},
	} {
		for _, text := range texts {
			n := mustParse(t, text)
			for _, form := range []*Node{n, n.Simplify()} {
				if got := form.Compile()([]float64{3, 4}); math.Abs(got-want) > 1e-12 {
					t.Errorf("%s is %v, want %v", text, got, want)
				}
			}
		}
	}
}

func TestMistakesAreNamedAndPlaced(t *testing.T) {
	for text, want := range map[string]string{
		"1,5*x1":                          "the comma in 1,5 is ambiguous: write decimals with a point (1.5) and no thousands separator (character 2)",
		"sqrt(1,5)":                       "comma in 1,5",
		"1/2x1":                           "write 1/(2*x) or (1/2)*x (character 4)",
		"e^2x1":                           "in an exponent is ambiguous",
		"1 000":                           "an operator is missing before 000",
		"x1 + y":                          `unknown name "y" (character 6)`,
		"sin x1":                          "needs its argument in brackets",
		"foo(x1)":                         `unknown function "foo"`,
		"2*(x1 + 1":                       "never closed (character 3)",
		"x1 +":                            "ends where",
		"":                                "empty",
		"1e999":                           "not a finite number",
		"1.2.3":                           "not a finite number",
		"|x1|":                            "write abs",
		"max(x1)":                         "two arguments",
		"x1 = 2":                          `unexpected "="`,
		strings.Repeat("(", 5000) + "1":   "limit of 100 levels",
		strings.Repeat("x1*", 5000) + "1": "limit of 100 levels",
		strings.Repeat("1+", MaxLength):   "longer than the limit",
	} {
		if _, err := Parse(text, resolve); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %q", text, err, want)
		}
	}
}

func TestRelations(t *testing.T) {
	for text, sign := range map[string]string{"2x1 ≤ x2 + 1": "<=", "2x1 - 1 == x2": "=", "-1 >= x2 - 2*x1": ">="} {
		r, err := ParseRelation(text, resolve)
		if err != nil || r.Sign != sign || r.Difference().Compile()([]float64{3, 4}) != 1 {
			t.Errorf("%s: %+v, %v", text, r, err)
		}
	}
	for text, want := range map[string]string{"x1 < 2": "write <=", "0 <= x1 <= 1": "two constraints", "x1": "needs =", "x1 <= 1,5": "comma"} {
		if _, err := ParseRelation(text, resolve); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestDerivativesAgreeWithDifferences(t *testing.T) {
	texts := []string{"x1^x2", "x2/x1", "2^x1", "x1*x1*x2", "-x1^2.5", "max(x1, x2^2)", "min(x1, x2)", "max(x2, x1)"}
	for name, fn := range functions {
		if fn.unary != nil {
			texts = append(texts, name+"(x1*x2)")
		}
	}
	for _, text := range texts {
		n := mustParse(t, text).Simplify()
		f, h := n.Compile(), 1e-6
		want := (f([]float64{0.7 + h, 0.8}) - f([]float64{0.7 - h, 0.8})) / (2 * h)
		if got := n.Derivative(0).Compile()([]float64{0.7, 0.8}); math.Abs(got-want) > 1e-7 {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestTeX(t *testing.T) {
	for text, want := range map[string]string{
		"2x1 - (x2 + 1)":   `2\,x_{1}-\left(x_{2}+1\right)`,
		"rho*atan(x1)/2":   `\frac{\rho \,\arctan\left(x_{1}\right)}{2}`,
		"(-x1)^2 * 1e-7":   `\left(-x_{1}\right)^{2}\cdot 1\cdot 10^{-7}`,
		"sqrt(x1)*(-pi)":   `\sqrt{x_{1}}\,\left(-\pi \right)`,
		"(x1+x2)*abs(x_2)": `\left(x_{1}+x_{2}\right)\,\left|x_{2}\right|`,
	} {
		if got := mustParse(t, text).TeX(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// Whatever parses can be typeset, differentiated and split, and its parts add up to the whole.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"2x1 - x₂²", "max(x1, 1,5)/ln(x_2)", "1/2x1", "((x1))^-.5e1", "x_{1", "⁻", "e^2x1", "∞-∞"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if r, err := ParseRelation(text, resolve); err == nil && r.TeX() == "" {
			t.Fatal("no TeX")
		}
		n, err := Parse(text, resolve)
		if err != nil {
			if e, ok := err.(*Error); !ok || e.Column < 1 || e.Column > len([]rune(text))+1 {
				t.Fatalf("misplaced error %v", err)
			}
			return
		}
		if tex := n.TeX(); strings.Count(tex, "{") != strings.Count(tex, "}") {
			t.Fatalf("unbalanced %s", tex)
		}
		x, parts := []float64{0.7, 1.3}, n.Split()
		sum, size := parts.Constant, math.Abs(parts.Constant)
		for _, c := range parts.Linear {
			sum, size = sum+c.Value*x[c.Index], size+math.Abs(c.Value)
		}
		for _, node := range parts.Nonlinear {
			node.Derivative(0).Compile()(x)
			value := node.Compile()(x)
			sum, size = sum+value, size+math.Abs(value)
		}
		if whole := n.Simplify().Compile()(x); len(text) < 16 && math.Abs(whole-sum) > 1e-6*(1+size) && !math.IsInf(whole, 0) && !strings.ContainsAny(text, "eE^") {
			t.Fatalf("the parts make %v, the whole %v", sum, whole)
		}
	})
}
