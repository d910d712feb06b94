package covering

// Column returns the column of a literal, and whether the literal is its complement.
func (g *Reading) Column(literal int32) (column int32, complement bool) {
	n := int32(len(g.Model.Columns))
	return literal % n, literal >= n
}

// Count returns the number of the model's rows of a kind.
func (g *Reading) Count(kind Kind) (rows int) {
	for _, role := range g.Roles {
		if role.Kind == kind {
			rows++
		}
	}
	return rows
}

// SwallowedRows returns the rows that the tolerance swallows.
func (g *Reading) SwallowedRows() (rows []int) {
	for i, role := range g.Roles {
		if role.Swallowed {
			rows = append(rows, i)
		}
	}
	return rows
}

// IsMostlyCovering reports whether the rows that covering rows capture have most of the nonzeros.
func (g *Reading) IsMostlyCovering() bool {
	captured, others := 0, 0
	for i, role := range g.Roles {
		columns, _ := g.Model.Matrix.Line(i)
		switch {
		case role.Kind == Redundant || role.Kind == EarlierCut:
		case role.Captured:
			captured += len(columns)
		default:
			others += len(columns)
		}
	}
	return captured > others
}

// Rounded returns a point of the LP with the whole columns rounded in the given way.
func (g *Reading) Rounded(point []float64, round func(float64) float64) []float64 {
	x := make([]float64, len(point))
	for j, c := range g.Model.Columns {
		lower, upper := c.Bounds()
		x[j] = point[j]
		if g.Whole[j] {
			x[j] = round(x[j])
		}
		x[j] = min(max(x[j], lower), upper) + 0
	}
	return x
}
