package model

// An Inequality is a cut in the columns of a model: Coefficients·x ≥ RHS.
type Inequality struct {
	Row          int // that it comes from
	Columns      []int32
	Coefficients []int64
	RHS          int64
	Violation    float64 // at the point that it was found for
}
