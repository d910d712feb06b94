package siting

import (
	"math"
	"slices"
)

// first returns the first item that passes a test, or nil.
func first[T any](items []*T, test func(*T) bool) *T {
	if at := slices.IndexFunc(items, test); at >= 0 {
		return items[at]
	}
	return nil
}

// where returns the items that pass a test.
func where[T any](items []T, test func(T) bool) (passed []T) {
	for _, item := range items {
		if test(item) {
			passed = append(passed, item)
		}
	}
	return passed
}

// prefer returns the items that pass a test, or all if none does.
func prefer[T any](items []T, test func(T) bool) []T {
	if passed := where(items, test); passed != nil {
		return passed
	}
	return items
}

// best returns the items that have the highest score.
func best[T any](items []T, score func(T) int) (top []T) {
	highest := math.MinInt
	for _, item := range items {
		if s := score(item); s > highest {
			top, highest = []T{item}, s
		} else if s == highest {
			top = append(top, item)
		}
	}
	return top
}

// count returns how many of the conditions hold.
func count(conditions ...bool) (n int) {
	for _, holds := range conditions {
		if holds {
			n++
		}
	}
	return n
}

// without returns the columns that are not among the others.
func without(columns []*column, others ...*column) []*column {
	gone := make(map[*column]bool, len(others))
	for _, c := range others {
		gone[c] = true
	}
	return where(columns, func(c *column) bool { return !gone[c] })
}
