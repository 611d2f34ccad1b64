package problem

import (
	"strconv"
	"strings"
)

// VariableName names the block's variable i, counted from 0.
func (b *Block) VariableName(i int) string {
	if b.Size() == 1 {
		return b.Name
	}
	return b.Name + strconv.Itoa(i+1)
}

// Variable finds x3 or x_3 in block x, and the bare name in a block of size 1.
func (b *Block) Variable(name string) (int, bool) {
	suffix, ok := strings.CutPrefix(name, b.Name)
	if !ok {
		return 0, false
	}
	if suffix == "" {
		return 0, b.Size() == 1
	}
	i, err := strconv.Atoi(strings.TrimPrefix(suffix, "_"))
	return i - 1, err == nil && i >= 1 && i <= b.Size()
}

// CoordinateName names entry i of w.
func (p *Problem) CoordinateName(i int) string {
	for k := range p.Parts {
		if b := &p.Parts[k]; i < b.Hi {
			return b.VariableName(i - b.Lo)
		}
	}
	if p.M == 1 {
		return "λ"
	}
	return "λ" + strconv.Itoa(i-p.N+1)
}

// Coordinate finds the entry of w with this name: a variable such as x2, or a multiplier such as lambda1 or λ1.
func (p *Problem) Coordinate(name string) (int, bool) {
	for k := range p.Parts {
		if i, ok := p.Parts[k].Variable(name); ok {
			return p.Parts[k].Lo + i, true
		}
	}
	row, ok := strings.CutPrefix(strings.Replace(name, "lambda", "λ", 1), "λ")
	if row == "" && p.M == 1 {
		row = "1"
	}
	i, err := strconv.Atoi(row)
	return p.N + i - 1, ok && err == nil && i >= 1 && i <= p.M
}
