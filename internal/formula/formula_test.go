package formula

import (
	"fmt"
	"math"
	"slices"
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
				if got := form.Compile().Value([]float64{3, 4}); math.Abs(got-want) > 1e-12 {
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
		if err != nil || r.Sign != sign || r.Difference().Compile().Value([]float64{3, 4}) != 1 {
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
	texts := []string{"x1^x2", "x2/x1", "2^x1", "x1*x1*x2", "-x1^2.5", "max(x1, x2^2)", "min(x1, x2)", "max(x2, x1)", "min(x2, x1^3)", "x1/(x1 + x2)^4"}
	for _, fn := range unaries {
		if fn != guard {
			texts = append(texts, fn.name+"(x1*x2)")
		}
	}
	x := []float64{0.7, 0.8}
	for _, text := range texts {
		n := mustParse(t, text).Simplify()
		f, h := n.Compile(), 1e-6
		for i := range x {
			unit := []float64{float64(1 - i), float64(i)}
			want := (f.Value([]float64{0.7 + h*unit[0], 0.8 + h*unit[1]}) - f.Value([]float64{0.7 - h*unit[0], 0.8 - h*unit[1]})) / (2 * h)
			forward, backward, listed, l := []float64{0}, []float64{0, 0}, []float64{0, 0}, f.Linearize(x)
			l.AddProduct(forward, unit)
			l.AddTransposedProduct(backward, []float64{1})
			l.Entries(func(_, col int, value float64) { listed[col] += value })
			l.Release()
			_, alone := n.Substitute(func(v *Node) *Node {
				if v.index == i {
					return v
				}
				return Number(x[v.index])
			}).Compile().ValueAndSlope(x)
			for _, got := range []float64{n.Gradient(2)[i].Compile().Value(x), forward[0], backward[i], listed[i], alone} {
				if !(math.Abs(got-want) <= 1e-7) {
					t.Errorf("%s by x%d: got %v, want %v", text, i+1, got, want)
				}
			}
		}
	}
}

func TestAGradientCostsAConstantTimesItsFormula(t *testing.T) {
	const n = 2000
	total := func(term func(x *Node) *Node) *Node {
		terms := make([]*Node, n)
		for i := range terms {
			terms[i] = term(Variable("x", i))
		}
		return Sum(terms...)
	}
	c := Slider("c", 0)
	x := slices.Repeat([]float64{0.5}, n)
	for want, objective := range map[float64]*Node{
		3.0 / n:          Call("log", total(func(x *Node) *Node { return Call("exp", Mul(c, x)) })),
		1 / math.Sqrt(n): Call("sqrt", total(func(x *Node) *Node { return Pow(x, Number(2)) })),
		3 * n:            Mul(c, Pow(total(func(x *Node) *Node { return x }), Number(2))),
		0.5:              Call("exp", Sum(Number(-n/8.0), total(func(x *Node) *Node { return Mul(Number(0.5), Mul(x, x)) }))),
	} {
		binder, slopes, cost := Binder{Values: []float64{3}}, objective.Gradient(n), 0
		for i := range slopes {
			slopes[i] = binder.Bind(slopes[i])
		}
		got, rest := make([]float64, n), make([]*Node, n)
		_ = SplitAll(slopes, 4*objective.Size(), func(i int, parts Parts) error {
			got[i], rest[i], cost = parts.Constant, Sum(parts.Nonlinear...), cost+len(parts.Linear)
			for _, term := range parts.Linear {
				got[i] += term.Value * x[term.Index]
			}
			return nil
		})
		program := NewCompiler(t.Context()).Compile(rest)
		program.AddTo(got, x)
		if cost += program.Operations(); cost > 3*objective.Size() || math.Abs(slices.Min(got)/want-1) > 1e-9 || math.Abs(slices.Max(got)/want-1) > 1e-9 {
			t.Errorf("%d operations for a formula of %d give %v, want %v", cost, objective.Size(), got[:3], want)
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
		x, parts := []float64{0.7, 1.3}, n.Simplify().Split()
		sum, size := parts.Constant, math.Abs(parts.Constant)
		for _, c := range parts.Linear {
			sum, size = sum+c.Value*x[c.Index], size+math.Abs(c.Value)
		}
		for _, node := range parts.Nonlinear {
			node.Gradient(2)[0].Compile().Value(x)
			value := node.Compile().Value(x)
			sum, size = sum+value, size+math.Abs(value)
		}
		if whole := n.Simplify().Compile().Value(x); len(text) < 16 && math.Abs(whole-sum) > 1e-6*(1+size) && !math.IsInf(whole, 0) && !strings.ContainsAny(text, "eE^") {
			t.Fatalf("the parts make %v, the whole %v", sum, whole)
		}
	})
}

func TestExponentialsDoNotOverflowOnTheWay(t *testing.T) {
	share := 1 / (1 + math.E)
	for text, want := range map[string][3]float64{ // the value, and the first two derivatives by x1, at (800, 801)
		"log(1 + exp(x1))":                        {800, 1, 0},
		"log1p(exp(-x1)) + log1p(exp(x1))":        {800, 1, 0},
		"log(exp(x1) + exp(x2))":                  {800 - math.Log(share), share, share * (1 - share)},
		"log(exp(-x1) + exp(-x2))":                {-800 - math.Log(1-share), share - 1, share * (1 - share)},
		"exp(x1)/(exp(x1) + exp(x2))":             {share, share * (1 - share), share * (1 - share) * (1 - 2*share)},
		"log(cosh(2*x1))":                         {1600 - math.Ln2, 2, 0},
		"1/(1 + e^x1) + log2(1 + 2^(3*x1))":       {2400, 3, 0},
		"sqrt(exp(2*x1) + 1)/exp(x2) + 0*sinh(1)": {1 / math.E, 1 / math.E, 1 / math.E},
	} {
		n, x := mustParse(t, text).Simplify(), []float64{800, 801}
		slope, second := n.Gradient(2)[0].Compile(), []float64{0}
		slope.Linearize(x).AddProduct(second, []float64{1, 0})
		for i, got := range []float64{n.Compile().Value(x), slope.Value(x), second[0]} {
			if !(math.Abs(got-want[i]) <= 1e-9) {
				t.Errorf("%s: derivative %d is %v, want %v", text, i, got, want[i])
			}
		}
	}
	if value, slope := mustParse(t, "exp(x1)/(1 + exp(x1)) + x1").Compile().ValueAndSlope([]float64{900}); value != 901 || slope != 1 {
		t.Error(value, slope)
	}
}

func TestAChainOfFunctionsHasTheValueAndSlopeOfItsFormula(t *testing.T) {
	for text, want := range map[string][2]float64{
		"3*atan(x1 - 2)":   {3 * math.Pi / 4, 1.5},
		"(2*x1 - 4)^3":     {8, 24},
		"-sqrt(x1^2 + 7)":  {-4, -0.75},
		"log(exp(400*x1))": {1200, 400},
	} {
		p := mustParse(t, text).Compile()
		value, slope := p.ValueAndSlope([]float64{3})
		if !(math.Abs(value-want[0])+math.Abs(slope-want[1]) < 1e-9) || p.Value([]float64{3}) != value {
			t.Errorf("%s at 3 is %v with slope %v, not %v", text, value, slope, want)
		}
	}
}
