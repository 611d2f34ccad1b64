// Package report gives runs the shape that the command line and the websocket share.
package report

import (
	"strconv"

	"fejer/internal/vec"
)

// Number is a float that JSON can always hold: NaN and the infinities become null.
type Number float64

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) { return AppendNumber(nil, float64(n)), nil }

// Numbers is a list of Number. A nil one is the empty list.
type Numbers []float64

// MarshalJSON implements json.Marshaler.
func (n Numbers) MarshalJSON() ([]byte, error) { return AppendNumbers(nil, n), nil }

// AppendNumber appends the shortest JSON that reads back as v, or null.
func AppendNumber(dst []byte, v float64) []byte {
	switch {
	case v == 0:
		return append(dst, '0')
	case !vec.Finite(v):
		return append(dst, "null"...)
	}
	return strconv.AppendFloat(dst, v, 'g', -1, 64)
}

// AppendNumbers appends a JSON list.
func AppendNumbers(dst []byte, values []float64) []byte {
	dst = append(dst, '[')
	for i, v := range values {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = AppendNumber(dst, v)
	}
	return append(dst, ']')
}

// AppendStep appends {"k": …, "w": […], "residual": … and leaves the object open for more fields.
func AppendStep(dst []byte, k int, w []float64, residual float64) []byte {
	dst = strconv.AppendInt(append(dst, `{"k":`...), int64(k), 10)
	dst = AppendNumbers(append(dst, `,"w":`...), w)
	return AppendNumber(append(dst, `,"residual":`...), residual)
}
