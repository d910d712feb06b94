package proof

// The memory that the parts of a check take, in bytes.
const (
	rowBytes   = 96    // a row, without its lists
	termBytes  = 32    // a term with a small number
	sideBytes  = 160   // a side of the model, with its key in a map
	indexBytes = 8     // an assumption
	placeBytes = 4 * 8 // a row's place in the list of all. That stays, and is copied as the list grows.
	ratBytes   = 128   // a large number, without its digits
)

// book counts so many more bytes as used, and fails if they do not fit.
func (c *checker) book(bytes int) {
	if c.used += int64(bytes); c.limit > 0 && c.stored+c.used > c.limit {
		c.fail("the certificate does not fit in memory: checking it needs more than the %.0f MB available", float64(c.limit)/1e6)
	}
}

// booked books the digits of v, and returns it. After an error it returns 0, so that no more digits pile up.
func (c *checker) booked(v number) number {
	if c.book(v.bytes()); c.err != nil {
		return number{}
	}
	return v
}

// store gives r the next index. All else that was booked for its line is free again, so that the
// count of used bytes goes back to what it was before.
func (c *checker) store(r *row, before int64) {
	c.rows = append(c.rows, r)
	c.stored, c.used = c.stored+c.bytesOf(r), before
	c.book(placeBytes)
}

// bytesOf returns the memory that is free again once r is released. Rows may share their
// assumptions, so it can be less.
func (c *checker) bytesOf(r *row) int64 {
	bytes := rowBytes + r.rhs.bytes() + indexBytes*cap(r.assumptions)
	if isObjective := len(r.terms) > 0 && len(c.costs) > 0 && &r.terms[0] == &c.costs[0]; !isObjective {
		bytes += termBytes * cap(r.terms)
		for _, t := range r.terms {
			bytes += t.value.bytes()
		}
	}
	return int64(bytes)
}

// bytes returns the memory that a takes outside its own fields.
func (a number) bytes() int {
	if a.large == nil {
		return 0
	}
	return ratBytes + 8*(cap(a.large.Num().Bits())+cap(a.large.Denom().Bits()))
}
