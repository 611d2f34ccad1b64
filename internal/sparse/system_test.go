package sparse

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// randomMonotone returns the entries of a saddle-point matrix with n variables, whose first row may be dense.
func randomMonotone(random *rand.Rand, n, m int, symmetric bool) (entries []Entry) {
	add := func(i, j int, value float64) { entries = append(entries, Entry{i, j, value}) }
	for range random.IntN(4 * n) {
		i, j, u, v, turn := random.IntN(n), random.IntN(n), random.NormFloat64(), random.NormFloat64(), 3*random.NormFloat64()
		if symmetric {
			turn = 0
		}
		add(i, i, u*u)
		add(j, j, v*v)
		add(i, j, u*v+turn)
		add(j, i, u*v-turn)
	}
	for row := range m {
		for range []int{n, 3, 1}[min(row+random.IntN(2), 2)] {
			j, value := random.IntN(n), random.NormFloat64()
			add(n+row, j, value)
			add(j, n+row, value)
		}
		add(n+row, n+row, -1e-3)
	}
	for i := range n {
		add(i, i, 1e-3)
	}
	return entries
}

func load(t testing.TB, s *System, n int, entries []Entry) {
	s.Begin(len(entries))
	for _, e := range entries {
		s.Add(e.Row, e.Col, e.Value)
	}
	for i := range s.Shift {
		if s.Shift[i] = 1e-10; i >= n {
			s.Shift[i] = -1e-10
		}
	}
	if err := s.Factorize(t.Context()); err != nil {
		t.Fatal(err)
	}
}

func TestASystemAgreesWithDenseLU(t *testing.T) {
	tiles := hasTiles
	defer func() { hasTiles = tiles }()
	for seed := range uint64(120) {
		hasTiles = tiles && seed < 80
		random := rand.New(rand.NewPCG(seed, 1))
		n, symmetric := 1+random.IntN([]int{5, 40, 150}[seed%3]), seed%2 == 0
		m := random.IntN(n)
		s := NewSystem(n+m, symmetric)
		entries := randomMonotone(random, n, m, symmetric)
		for round := range 3 {
			switch round { // other values at the same places, and then other places
			case 1:
				entries[len(entries)-1].Value++
			case 2:
				entries = randomMonotone(random, n, m, symmetric)
			}
			before := s.factors
			load(t, s, n, entries)
			dense, b, got := mat.NewDense(n+m, n+m, nil), make([]float64, n+m), make([]float64, n+m)
			for _, e := range entries {
				dense.Set(e.Row, e.Col, dense.At(e.Row, e.Col)+e.Value)
			}
			for i := range b {
				b[i] = random.NormFloat64()
			}
			var lu mat.LU
			var want mat.VecDense
			lu.Factorize(dense)
			if err := lu.SolveVecTo(&want, false, mat.NewVecDense(n+m, b)); err != nil {
				t.Fatal(err)
			}
			s.Solve(got, b, 1e-14)
			if off := floats.Distance(got, want.RawVector().Data, 2) / mat.Norm(&want, 2); !(off < 1e-9) || s.Negatives() != m || round == 1 && s.factors != before {
				t.Fatalf("seed %d, round %d: off by %g, with %d negative pivots", seed, round, off, s.Negatives())
			}
		}
	}
}

func grid(side int) (entries []Entry) {
	for i := range side * side {
		entries = append(entries, Entry{i, i, 4})
		for _, j := range []int{i - side, i - 1} {
			if j >= 0 && (j == i-side || i%side > 0) {
				entries = append(entries, Entry{i, j, -1}, Entry{j, i, -1})
			}
		}
	}
	return entries
}

func TestTheOrderingKeepsFillLow(t *testing.T) {
	var arrow []Entry
	for i := range 5000 {
		arrow = append(arrow, Entry{i, i, 5000}, Entry{0, i, 1}, Entry{i, 0, 1})
	}
	// In their own order the arrow takes 2·10¹⁰ multiplications, and the grid 5·10⁷. Nested dissection takes 10·side³.
	for _, c := range []struct {
		n, most int
		entries []Entry
	}{{5000, 5000, arrow}, {10_000, 8_000_000, grid(100)}} {
		n, most, entries := c.n, c.most, c.entries
		s := NewSystem(n, true)
		load(t, s, n, entries)
		if work, _ := s.Work(t.Context()); work > float64(most) {
			t.Errorf("%g multiplications, where %d will do", work, most)
		}
		x, b := make([]float64, n), make([]float64, n)
		b[7] = 1
		if allocations := testing.AllocsPerRun(1, func() { load(t, s, n, entries); s.Solve(x, b, 1e-14) }); allocations > 0 {
			t.Errorf("%v allocations", allocations)
		}
	}
}

func BenchmarkFactorize(b *testing.B) {
	for _, side := range []int{100, 300} {
		b.Run(fmt.Sprintf("grid=%d", side), func(b *testing.B) {
			s, entries := NewSystem(side*side, true), grid(side)
			for b.Loop() {
				entries[0].Value++
				load(b, s, side*side, entries)
			}
			work, _ := s.Work(b.Context())
			b.ReportMetric(work*float64(b.N)/float64(b.Elapsed()), "multiplications/ns")
		})
	}
}
