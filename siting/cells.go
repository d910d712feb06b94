package siting

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"slices"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
)

// A pair is a client and a site with their distance.
type pair struct {
	client, site int32
	distance     float64 // +Inf if there is no way, and NaN if the cell is empty
}

// A pairStore keeps the pairs in reach, in blocks that are never copied.
type pairStore struct {
	blocks [][]pair
	count  int
}

// pairBytes is the memory for a pair in its store, and then in a [Reach].
const pairBytes = 16 + reachBytes

func (s *pairStore) add(p pair) {
	const firstBlock, largestBlock = 64, 16 << 10
	if n := len(s.blocks); n == 0 || len(s.blocks[n-1]) == cap(s.blocks[n-1]) {
		s.blocks = append(s.blocks, make([]pair, 0, min(firstBlock+s.count, largestBlock)))
	}
	last := &s.blocks[len(s.blocks)-1]
	*last, s.count = append(*last, p), s.count+1
}

// all yields the pairs that were there when it was called.
func (s *pairStore) all() iter.Seq[pair] {
	blocks := slices.Clone(s.blocks)
	return func(yield func(pair) bool) {
		for _, block := range blocks {
			for _, p := range block {
				if !yield(p) {
					return
				}
			}
		}
	}
}

// byClient sorts the pairs. Of one that is listed twice it keeps the shorter distance.
func (s *pairStore) byClient(clients int) *Reach {
	start := make([]int, clients+2)
	for p := range s.all() {
		start[p.client+2]++
	}
	for i := range clients {
		start[i+2] += start[i+1]
	}
	sites, distances := make([]int32, s.count), make([]float64, s.count)
	for p := range s.all() {
		at := &start[p.client+1] // it moves from the start of the client's pairs to their end
		sites[*at], distances[*at] = p.site, p.distance
		*at++
	}
	reach := &Reach{start: make([]int, 1, clients+1), sites: sites[:0], distances: distances[:0]}
	var row []pair
	for i := range clients {
		row = row[:0]
		for at := start[i]; at < start[i+1]; at++ {
			row = append(row, pair{site: sites[at], distance: distances[at]})
		}
		slices.SortFunc(row, func(p, q pair) int { return cmp.Or(cmp.Compare(p.site, q.site), cmp.Compare(p.distance, q.distance)) })
		for _, p := range slices.CompactFunc(row, func(p, q pair) bool { return p.site == q.site }) {
			reach.add(p.site, p.distance)
		}
		reach.endClient()
	}
	return reach
}

// addCell reads the cell that says whether site j serves client i, and returns its distance.
func (r *reader) addCell(cell string, line int, i, j int32, numbers *sheet.Notation) (float64, error) {
	kind, v, err := numbers.Distance(cell, line)
	if kind == sheet.Number && v > r.within && r.within > 0 && err == nil { // as nearly all cells of a large table are
		r.survey.noteNumber(v, line)
		r.noteDistance(i, v)
		return v, nil
	}
	switch {
	case err != nil:
		return 0, err
	case kind == sheet.Number && v < 0:
		return 0, errors.New("found " + scan.Quote(cell) + ", want no negative number; leave the cell empty if there is no way")
	case kind == sheet.Number:
		r.survey.noteNumber(v, line)
		if r.within > 0 {
			r.serve(i, j, v)
		} else if v == 1 {
			r.serve(i, j, 0)
		}
		return v, nil
	case kind == sheet.Missing:
		r.survey.noteMissing(line)
		return math.NaN(), nil
	case kind == sheet.Infinite:
	case r.within > 0 && kind != sheet.Text && r.survey.distanceLine == 0:
		r.survey.hasNoDistances = true
		return 0, errors.New("found " + scan.Quote(cell) + ", want a distance; if the table says whether a site serves a client, leave out -within")
	case r.within > 0:
		return 0, errors.New("found " + scan.Quote(cell) + ", want a distance, or inf if there is no way")
	case kind == sheet.Text:
		return 0, errors.New("found " + scan.Quote(cell) + ", want 0, 1, x, yes, no or a distance")
	case kind == sheet.Yes:
		r.serve(i, j, 0)
	}
	return math.Inf(1), nil
}

// serve notes the distance of a pair, and keeps the pair if it is in reach.
func (r *reader) serve(i, j int32, distance float64) {
	r.noteDistance(i, distance)
	if distance <= r.within && r.table.Book(pairBytes) {
		r.pairs.add(pair{i, j, distance})
	}
}

func (r *reader) noteDistance(i int32, distance float64) {
	if client := &r.clients.all[i]; distance < client.nearest {
		client.nearest = distance
	}
}
