package formula

import (
	"cmp"
	"math"
	"strings"
)

type function struct {
	name   string
	unary  func(float64) float64
	binary func(a, b float64) float64
	// A unary function's derivative: as a formula in u, and as a number, given u and the function's value there.
	slope   func(u *Node) *Node
	slopeAt func(u, value float64) float64
	number  uint8 // its place in unaries
	grows   bool  // exponentially
}

var (
	functions = map[string]*function{}
	unaries   []*function
	guard     *function // which formulas cannot name
)

var functionAliases = map[string]string{
	"ln": "log", "arctan": "atan", "arcsin": "asin", "arccos": "acos", "arsinh": "asinh", "arcsinh": "asinh",
	"artanh": "atanh", "arctanh": "atanh", "sgn": "sign",
}

// The table is filled here because the slopes refer back to it.
func init() {
	one := Number(1)
	square := func(u *Node) *Node { return Pow(u, Number(2)) }
	inverseRoot := func(u *Node) *Node { return Pow(u, Number(-0.5)) }
	unary := func(name string, f func(float64) float64, slopeAt func(u, value float64) float64, slope func(*Node) *Node) {
		functions[name] = &function{name: name, unary: f, slope: slope, slopeAt: slopeAt, number: uint8(len(unaries))}
		unaries = append(unaries, functions[name])
	}
	unary("sin", math.Sin, func(u, _ float64) float64 { return math.Cos(u) },
		func(u *Node) *Node { return Call("cos", u) })
	unary("cos", math.Cos, func(u, _ float64) float64 { return -math.Sin(u) },
		func(u *Node) *Node { return neg(Call("sin", u)) })
	unary("tan", math.Tan, func(_, f float64) float64 { return 1 + f*f },
		func(u *Node) *Node { return Sum(one, square(Call("tan", u))) })
	unary("asin", math.Asin, func(u, _ float64) float64 { return 1 / math.Sqrt(1-u*u) },
		func(u *Node) *Node { return inverseRoot(Sum(one, neg(square(u)))) })
	unary("acos", math.Acos, func(u, _ float64) float64 { return -1 / math.Sqrt(1-u*u) },
		func(u *Node) *Node { return neg(inverseRoot(Sum(one, neg(square(u))))) })
	unary("atan", math.Atan, func(u, _ float64) float64 { return 1 / (1 + u*u) },
		func(u *Node) *Node { return div(one, Sum(one, square(u))) })
	unary("sinh", math.Sinh, func(u, _ float64) float64 { return math.Cosh(u) },
		func(u *Node) *Node { return Call("cosh", u) })
	unary("cosh", math.Cosh, func(u, _ float64) float64 { return math.Sinh(u) },
		func(u *Node) *Node { return Call("sinh", u) })
	unary("tanh", math.Tanh, func(_, f float64) float64 { return 1 - f*f },
		func(u *Node) *Node { return Sum(one, neg(square(Call("tanh", u)))) })
	unary("asinh", math.Asinh, func(u, _ float64) float64 { return 1 / math.Hypot(1, u) },
		func(u *Node) *Node { return inverseRoot(Sum(one, square(u))) })
	unary("atanh", math.Atanh, func(u, _ float64) float64 { return 1 / (1 - u*u) },
		func(u *Node) *Node { return div(one, Sum(one, neg(square(u)))) })
	unary("exp", math.Exp, func(_, f float64) float64 { return f },
		func(u *Node) *Node { return Call("exp", u) })
	unary("log", math.Log, func(u, _ float64) float64 { return 1 / u },
		func(u *Node) *Node { return div(one, u) })
	unary("log2", math.Log2, func(u, _ float64) float64 { return math.Log2E / u },
		func(u *Node) *Node { return div(Number(math.Log2E), u) })
	unary("log10", math.Log10, func(u, _ float64) float64 { return math.Log10E / u },
		func(u *Node) *Node { return div(Number(math.Log10E), u) })
	unary("log1p", math.Log1p, func(u, _ float64) float64 { return 1 / (1 + u) },
		func(u *Node) *Node { return div(one, Sum(one, u)) })
	unary("sqrt", math.Sqrt, func(_, f float64) float64 { return 0.5 / f },
		func(u *Node) *Node { return div(Number(0.5), Call("sqrt", u)) })
	unary("cbrt", math.Cbrt, func(_, f float64) float64 { return 1 / (3 * f * f) },
		func(u *Node) *Node { return div(Number(1.0/3), square(Call("cbrt", u))) })
	unary("abs", math.Abs, func(u, _ float64) float64 { return sign(u) },
		func(u *Node) *Node { return Call("sign", u) })
	unary("sign", sign, func(_, _ float64) float64 { return 0 },
		func(*Node) *Node { return Number(0) })
	unary("", zeroUnlessNegative, func(_, _ float64) float64 { return 0 },
		func(*Node) *Node { return Number(0) })
	guard = functions[""]
	functions["exp"].grows, functions["cosh"].grows, functions["sinh"].grows = true, true, true
	functions["min"] = &function{name: "min", binary: func(a, b float64) float64 { return min(a, b) }}
	functions["max"] = &function{name: "max", binary: func(a, b float64) float64 { return max(a, b) }}
	functions["pow"] = &function{name: "pow", binary: math.Pow}
}

func sign(x float64) float64 {
	if x == 0 || math.IsNaN(x) {
		return x
	}
	return math.Copysign(1, x)
}

func zeroUnlessNegative(x float64) float64 {
	if x >= 0 {
		return 0
	}
	return math.NaN()
}

func functionNamed(name string) *function {
	lower := strings.ToLower(name)
	return functions[cmp.Or(functionAliases[lower], lower)]
}

// Function returns a built-in function of one number or of two, and its usual name. Both are nil if there is none.
func Function(name string) (usual string, unary func(float64) float64, binary func(a, b float64) float64) {
	if fn := functionNamed(name); fn != nil {
		return fn.name, fn.unary, fn.binary
	}
	return "", nil, nil
}

// NamedConstant returns pi, e or inf.
func NamedConstant(name string) (value float64, ok bool) {
	if n := constants[strings.ToLower(name)]; n != nil {
		return n.value, true
	}
	return 0, false
}
