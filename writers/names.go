package writers

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/extform/extform/model"
)

const (
	// maxName is CBC's limit. One longer name makes it rename every column.
	maxName = 100
	// maxStem leaves room for a number or a "#2" after the start of a name.
	maxStem = maxName - 10

	constantName = "objconst"
	addedLetters = "abcdefghijklmnopqrstuvwyz"
)

// A Rename records a name that a format cannot carry, and what stands for it.
type Rename struct {
	Column   bool // else a row or the objective
	Index    int  // of the column or row; -1 for the objective
	From, To string
}

// Renames lists the names of m that change when it is written in format f.
//
// A name stays unless some solver would refuse or misread it, or an earlier one
// is the same. Otherwise, in turn: brackets become parentheses and other illegal
// characters underscores; "n_" goes before a keyword or a bad first character;
// the name is cut to 90 bytes; and "#2", "#3", ... follows if it is not yet
// unique or looks like an added name. Rows and columns are named apart. A
// missing name becomes x1, x2, ... or r1, r2, ... and is not listed.
func Renames(m *model.Model, f Format) []Rename {
	_, renames := renamed(m, f)
	return renames
}

// IsConstantColumn reports whether name is one that [Write] may give to the
// column that carries the objective constant.
func IsConstantColumn(name string) bool {
	return name == constantName || strings.HasPrefix(name, constantName+"#")
}

// renamed returns a copy of m with names that format can carry.
func renamed(m *model.Model, format Format) (*file, []Rename) {
	f := &file{m.Clone(), newNamespace(format, len(m.Rows)), newNamespace(format, len(m.Columns)), map[int]string{}}
	var pending []Rename
	// Names that can stay are claimed first, so that no new name takes one.
	for j, c := range f.Columns {
		if !f.columns.claim(c.Name) {
			pending = append(pending, Rename{Column: true, Index: j, From: c.Name})
		}
	}
	for i, r := range f.Rows {
		if !f.rows.claim(r.Name) {
			pending = append(pending, Rename{Index: i, From: r.Name})
		}
	}
	if !f.rows.claim(f.Objective) {
		pending = append(pending, Rename{Index: -1, From: f.Objective})
	}
	for k := range pending {
		r := &pending[k]
		space, name, unnamed := f.rows, &f.Objective, "obj"
		if r.Column {
			space, name, unnamed = f.columns, &f.Columns[r.Index].Name, "x"+strconv.Itoa(r.Index+1)
		} else if r.Index >= 0 {
			name, unnamed = &f.Rows[r.Index].Name, "r"+strconv.Itoa(r.Index+1)
		}
		if r.From == "" {
			*name = space.unique(unnamed, false)
		} else {
			*name = space.fresh(r.From)
		}
		r.To = *name
	}
	if f.Name == "" {
		f.Name = "model"
	} else if !LP.allows(f.Name) { // the stricter rule: a title is only for show
		f.Name = LP.repair(f.Name)
	}
	return f, slices.DeleteFunc(pending, func(r Rename) bool { return r.From == "" })
}

// A namespace hands out distinct names that a format allows.
type namespace struct {
	format Format
	taken  map[string]int // to the last suffix tried after the name
}

func newNamespace(format Format, size int) *namespace {
	return &namespace{format, make(map[string]int, size)}
}

// claim takes name as it is, if it is allowed and free.
func (s *namespace) claim(name string) bool {
	if s.taken[name] != 0 || !s.format.allows(name) {
		return false
	}
	s.taken[name] = 1
	return true
}

// fresh takes and returns a free name that is close to name.
func (s *namespace) fresh(name string) string {
	name = s.format.repair(name)
	return s.unique(name, model.IsAddedName(name, addedLetters))
}

func (s *namespace) unique(stem string, needsSuffix bool) string {
	if !needsSuffix && s.claim(stem) {
		return stem
	}
	for k := max(s.taken[stem], 1) + 1; ; k++ {
		if name := stem + "#" + strconv.Itoa(k); s.claim(name) {
			s.taken[stem] = k
			return name
		}
	}
}

// allows reports whether every solver reads name in this format as a name.
func (f Format) allows(name string) bool {
	return name != "" && len(name) <= maxName && f.allowsStart(name) &&
		!strings.ContainsFunc(name, func(r rune) bool { return !f.allowsRune(r) })
}

// repair returns an allowed name of at most maxStem bytes.
func (f Format) repair(name string) string {
	name = strings.Map(func(r rune) rune {
		switch {
		case f.allowsRune(r):
			return r
		case r == '[':
			return '('
		case r == ']':
			return ')'
		}
		return '_'
	}, name)
	if !f.allowsStart(name) {
		name = "n_" + name
	}
	return strings.ToValidUTF8(name[:min(len(name), maxStem)], "")
}

func (f Format) allowsRune(r rune) bool {
	if f == MPS {
		return r != utf8.RuneError && r != ' ' && unicode.IsPrint(r)
	}
	return isLetter(r) || '0' <= r && r <= '9' || strings.ContainsRune("_.,()#!$%&;?@{}~'", r)
}

func (f Format) allowsStart(name string) bool {
	lower := strings.ToLower(name)
	if f == MPS {
		// "$" and "*" start comments, CBC joins a lone sign to the next
		// field, and a quote starts a marker.
		return !strings.ContainsAny(name[:1], "$*'") && name != "+" && name != "-" && !mpsKeywords[lower]
	}
	// CPLEX may take a leading e for an exponent, and HiGHS takes "inflow"
	// and "nano" for numbers.
	first := rune(lower[0])
	return (isLetter(first) || first == '_') && first != 'e' && !lpKeywords[lower] &&
		!strings.HasPrefix(lower, "inf") && !strings.HasPrefix(lower, "nan")
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

var (
	// HiGHS takes these for a section even at the start of a data line.
	mpsKeywords = wordSet("name objsense qsection qcmatrix csection")

	lpKeywords = wordSet(`min minimize minimise minimum max maximize maximise maximum
		st s.t. st. subject such bound bounds free gen general generals int integer integers
		bin binary binaries semi semis sos sos1 sos2 user lazy pwl pwlobj scenario`)
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for w := range strings.FieldsSeq(words) {
		set[w] = true
	}
	return set
}

// checkBlockNames refuses names that are too long. Renaming them would mean storing
// them.
func checkBlockNames(m *model.Model) error {
	for _, b := range m.Blocks {
		for _, l := range []model.Labels{b.Rows(), b.Columns()} {
			for g := range l.Groups(0, l.Len()) {
				if len(g.Stem) > maxStem {
					return fmt.Errorf("the added names that start %s are longer than solvers allow; lower the level", g.Stem)
				}
			}
		}
	}
	return nil
}
