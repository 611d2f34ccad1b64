package sparse

// The inner loops of the factorization. Each works on several rows at once, so that a number which has been loaded is
// used more than once and no addition waits for the one before.

// subtractProducts subtracts from dst[at[i] + cols[j]] the product of row i of a and row j of b, which have this width.
func subtractProducts(dst []float64, at, cols []int32, a, b []float64, width int) {
	i := 0
	if hasTiles && len(at) >= 8 && len(cols) > 2 && width > 2 {
		i = subtractTiles(dst, at, cols, a, b, width)
	}
	for ; i+4 <= len(at); i += 4 {
		a0, a1, a2, a3 := a[i*width:][:width], a[(i+1)*width:][:width], a[(i+2)*width:][:width], a[(i+3)*width:][:width]
		to := at[i : i+4]
		for j := 0; j < len(cols); j += 2 {
			second := min(j+1, len(cols)-1)
			s0, s1, s2, s3, t0, t1, t2, t3 := eightProducts(a0, a1, a2, a3, b[j*width:], b[second*width:])
			col := cols[j]
			dst[to[0]+col] -= s0
			dst[to[1]+col] -= s1
			dst[to[2]+col] -= s2
			dst[to[3]+col] -= s3
			if col = cols[second]; second > j {
				dst[to[0]+col] -= t0
				dst[to[1]+col] -= t1
				dst[to[2]+col] -= t2
				dst[to[3]+col] -= t3
			}
		}
	}
	for ; i < len(at); i++ {
		row := a[i*width:][:width]
		for j, col := range cols {
			sum := 0.0
			for k, value := range b[j*width:][:width] {
				sum += row[k] * value
			}
			dst[at[i]+col] -= sum
		}
	}
}

// subtractTiles is subtractProducts by the processor's vector instructions, four rows at a time. It returns how many it did.
func subtractTiles(dst []float64, at, cols []int32, a, b []float64, width int) int {
	var turned [8 * widestPanel]float64
	var tile [32]float64
	rows := len(at) &^ 3
	for first := 0; first < len(cols); first += 8 {
		some := cols[first:min(first+8, len(cols))]
		for j := range some {
			for k, value := range b[(first+j)*width:][:width] {
				turned[8*k+j] = value
			}
		}
		adjacent := len(some) == 8 && some[7]-some[0] == 7
		for i := 0; i < rows; i += 4 {
			multiplyTile(&tile, &a[i*width:][:4*width][0], &turned[0], width)
			for r, row := range at[i : i+4] {
				sums := (*[8]float64)(tile[8*r:])
				if adjacent {
					to := (*[8]float64)(dst[row+some[0]:])
					to[0], to[1], to[2], to[3] = to[0]-sums[0], to[1]-sums[1], to[2]-sums[2], to[3]-sums[3]
					to[4], to[5], to[6], to[7] = to[4]-sums[4], to[5]-sums[5], to[6]-sums[6], to[7]-sums[7]
					continue
				}
				for j, col := range some {
					dst[row+col] -= sums[j&7]
				}
			}
		}
	}
	return rows
}

func eightProducts(a0, a1, a2, a3, u, v []float64) (s0, s1, s2, s3, t0, t1, t2, t3 float64) {
	a1, a2, a3, u, v = a1[:len(a0)], a2[:len(a0)], a3[:len(a0)], u[:len(a0)], v[:len(a0)]
	for k := range a0 {
		p, q := u[k], v[k]
		s0, t0 = s0+a0[k]*p, t0+a0[k]*q
		s1, t1 = s1+a1[k]*p, t1+a1[k]*q
		s2, t2 = s2+a2[k]*p, t2+a2[k]*q
		s3, t3 = s3+a3[k]*p, t3+a3[k]*q
	}
	return
}

// substitute turns the start of a row of the matrix into that of a factor, given the other factor's diagonal block.
func substitute(row, other, pivots []float64) {
	width := len(pivots)
	for k := range row {
		sum := row[k]
		for m, value := range other[k*width:][:k] {
			sum -= row[m] * value
		}
		row[k] = sum
	}
	for k := range row {
		row[k] /= pivots[k]
	}
}

// substituteAll is substitute for whole rows, laid end to end.
func substituteAll(rows, other, pivots []float64) {
	width := len(pivots)
	var inverses [widestPanel]float64
	for k, pivot := range pivots {
		inverses[k] = 1 / pivot
	}
	for ; len(rows) >= 4*width; rows = rows[4*width:] {
		r0, r1, r2, r3 := rows[:width], rows[width:][:width], rows[2*width:][:width], rows[3*width:][:width]
		for k := 1; k < width; k++ {
			s0, s1, s2, s3 := r0[k], r1[k], r2[k], r3[k]
			block := other[k*width:][:k]
			p0, p1, p2, p3 := r0[:len(block)], r1[:len(block)], r2[:len(block)], r3[:len(block)]
			for m, value := range block {
				s0, s1, s2, s3 = s0-p0[m]*value, s1-p1[m]*value, s2-p2[m]*value, s3-p3[m]*value
			}
			r0[k], r1[k], r2[k], r3[k] = s0, s1, s2, s3
		}
		for k, inverse := range inverses[:width] {
			r0[k], r1[k], r2[k], r3[k] = r0[k]*inverse, r1[k]*inverse, r2[k]*inverse, r3[k]*inverse
		}
	}
	for ; len(rows) > 0; rows = rows[width:] {
		substitute(rows[:width], other, pivots)
	}
}
