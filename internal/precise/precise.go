// Package precise sums products in twice the precision of a float64, and keeps a bound on the
// error that is left. A sum in which nothing was rounded has no error at all.
package precise

import "math"

// Rounding is twice the most that one operation changes a number, as a share of it.
const Rounding = 0x1p-52

// A Sum stands for a number within Err of High + Low. The zero Sum is 0.
type Sum struct{ High, Low, Err float64 }

// twoSum returns the rounded sum of a and b, and what the rounding left out (Knuth).
func twoSum(a, b float64) (sum, rest float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// Add adds v.
func (s *Sum) Add(v float64) {
	var rest float64
	s.High, rest = twoSum(s.High, v)
	s.Low += rest
	s.Err += float64(Rounding * math.Abs(s.Low))
}

// AddProduct adds a·b.
func (s *Sum) AddProduct(a, b float64) {
	product := float64(a * b)
	var rest float64
	s.High, rest = twoSum(s.High, product)
	lost := math.FMA(a, b, -product)
	s.Err += float64(Rounding * (math.Abs(s.Low) + math.Abs(rest) + math.Abs(lost)) * 2)
	s.Low += rest + lost
}

// AddMultiple adds t·a.
func (s *Sum) AddMultiple(t Sum, a float64) {
	s.AddProduct(t.High, a)
	if t.Low != 0 || t.Err != 0 {
		s.AddProduct(t.Low, a)
		s.Err += float64(t.Err * math.Abs(a))
	}
}

// Negated returns -s.
func (s Sum) Negated() Sum { return Sum{-s.High, -s.Low, s.Err} }

// Value returns the nearest float64.
func (s Sum) Value() float64 { return s.High + s.Low }

// Floor returns a float64 that is certainly not above the sum. That is -Inf after an overflow.
func (s Sum) Floor() float64 {
	v, rest := twoSum(s.High, s.Low)
	switch {
	case math.IsNaN(rest - s.Err):
		return math.Inf(-1)
	case rest >= s.Err:
		return v
	}
	return math.Nextafter(v-2*s.Err, math.Inf(-1))
}
