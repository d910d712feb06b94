package knapsep

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/extform/extform/internal/covering"
	"github.com/extform/extform/model"
)

// MaxCovers is the most minimal covers that [WithCovers] adds. Level 2 grows with
// the square of their total size, so more would be of no use.
const MaxCovers = 10_000

// ErrTooManyCovers is returned, wrapped, for a row with more than [MaxCovers].
var ErrTooManyCovers = errors.New("it has more than " + strconv.Itoa(MaxCovers) + " minimal covers")

// minimalCovers returns the minimal sets of items of which every point of k has
// one, or false if there are more than limit. Their rows x(S) ≥ 1 have the same
// 0/1 points as k (Remark 4). Each takes O(n) to find.
func (k Knapsack) minimalCovers(limit int) (covers [][]int, ok bool) {
	order := k.byFallingWeight()
	var cover []int
	// Items come by falling weight, so a set is minimal when it first suffices.
	var extend func(from int, need, rest int64) bool
	extend = func(from int, need, rest int64) bool {
		if need <= 0 {
			covers = append(covers, slices.Sorted(slices.Values(cover)))
			return len(covers) <= limit
		}
		for at := from; rest >= need; at++ {
			w := k.Weights[order[at]]
			rest -= w
			cover = append(cover, order[at])
			if !extend(at+1, need-w, rest) {
				return false
			}
			cover = cover[:len(cover)-1]
		}
		return true
	}
	total := sum(k.Weights)
	ok = extend(0, total-k.Demand+1, total)
	return covers, ok
}

// The letters that start the names of what WithCovers adds.
const complementColumn, complementRow, coverRow = "v", "d", "m"

// IsAddedColumn reports whether name is one that [WithCovers] may give to a column.
func IsAddedColumn(name string) bool { return model.IsAddedName(name, complementColumn) }

// AsCovering restates a model whose only row is a knapsack as a covering problem, by
// [WithCovers]. It returns any other model and its point as they are, and so it does
// if the row is a covering row already.
func AsCovering(m *model.Model, point []float64) (*model.Model, []float64, error) {
	if len(m.Rows) != 1 {
		return m, point, nil
	}
	if c, err := covering.Find(m); err != nil || c.Found > 0 {
		return m, point, err
	}
	return WithCovers(m, 0, point)
}

// WithCovers returns m with a covering row for each minimal cover of row i, named
// m1_1, m1_2, ... for the first row. Where a cover is about column 7 being 0, it
// uses a new column v7, which the row d7 makes 1 minus that column.
//
// If point is not nil, it is returned with values for the new columns.
func WithCovers(m *model.Model, i int, point []float64) (*model.Model, []float64, error) {
	if err := m.Validate(); err != nil {
		return nil, nil, err
	}
	sides, _, err := Sides(m, i)
	if err != nil {
		return nil, nil, err
	}
	out, prefix := m.Clone(), m.FreePrefix(complementColumn+complementRow+coverRow)
	point = slices.Clip(point)
	added := 0
	for _, s := range sides {
		covers, ok := s.minimalCovers(MaxCovers - added)
		if !ok {
			return nil, nil, rowError(m, i, ErrTooManyCovers)
		}
		column := slices.Clone(s.Columns)
		for k, j := range s.Columns {
			if !s.Complemented[k] {
				continue
			}
			number := strconv.Itoa(int(j) + 1)
			column[k] = out.AddColumn(model.Column{Name: prefix + complementColumn + number, Upper: 1, Implied: true})
			out.AddRow(model.Exactly(prefix+complementRow+number, 1), []int32{j, column[k]}, nil)
			if point != nil {
				point = append(point, 1-point[j])
			}
		}
		for _, cover := range covers {
			support := make([]int32, len(cover))
			for k, item := range cover {
				support[k] = column[item]
			}
			added++
			out.AddRow(model.AtLeast(fmt.Sprintf("%s%s%d_%d", prefix, coverRow, i+1, added), 1), support, nil)
		}
	}
	return out, point, nil
}
