package siting

import (
	"cmp"
	"math"
	"strings"

	"github.com/extform/extform/internal/sheet"
	"github.com/extform/extform/internal/source"
)

// sheets are the files of a call of [Read]. Each may be nil.
type sheets struct{ clients, sites, table *sheet.Sheet }

func (s sheets) all() []*sheet.Sheet {
	return where([]*sheet.Sheet{s.clients, s.sites, s.table}, func(s *sheet.Sheet) bool { return s != nil })
}

// roomLeft returns what the sheets have left of so much memory.
func (s sheets) roomLeft(memory int64) int64 {
	memory = cmp.Or(memory, math.MaxInt64)
	for _, opened := range s.all() {
		memory -= opened.Booked
	}
	return max(memory, 1)
}

// open reads the lists, and the start of the table. It returns what it has opened even with an error.
func open(table File, opt Options) (s sheets, err error) {
	isAlone := count(opt.Clients.Reader != nil, opt.Sites.Reader != nil, table.Reader != nil) == 1
	if s.clients, err = openList(opt.Clients, opt.headerRule(false, isAlone), s.roomLeft(opt.Memory)); err != nil {
		return s, err
	}
	if s.sites, err = openList(opt.Sites, opt.headerRule(false, isAlone), s.roomLeft(opt.Memory)); err != nil {
		return s, err
	}
	s.table, err = openSheet(table, opt.headerRule(true, isAlone), s.roomLeft(opt.Memory))
	return s, err
}

// openSheet reads the start of a file. It returns nil for the zero File.
func openSheet(f File, rule sheet.HeaderRule, memory int64) (*sheet.Sheet, error) {
	if f.Reader == nil {
		return nil, nil
	}
	src, err := source.Open(f.Reader, f.Name, memory)
	if err != nil {
		return nil, err
	}
	s, err := sheet.Open(src, rule)
	if err != nil {
		src.Close()
		return nil, cmp.Or(src.Err, err)
	}
	return s, nil
}

func openList(f File, rule sheet.HeaderRule, memory int64) (*sheet.Sheet, error) {
	s, err := openSheet(f, rule, memory)
	if s == nil {
		return nil, err
	}
	return s, s.ReadAll()
}

// headerRule returns what the options say about the header of the table, or of a list.
//
// Numbers may head the sites of a matrix. So a first line with numbers passes for data only in a
// list, or if the user has named coordinates or distances by their position, as no matrix has those.
func (opt Options) headerRule(isTable, isAlone bool) (rule sheet.HeaderRule) {
	var namesLabels, isNoMatrix bool
	for _, a := range opt.Columns {
		switch {
		case a.isNone():
			rule.IsMatrix = rule.IsMatrix || isTable && a.Role == RoleSite
		case a.isPosition():
			isNoMatrix = isNoMatrix || a.Role.isCoordinate() || a.Role == RoleDistance
		default:
			rule.Named, namesLabels = append(rule.Named, a.Heading), namesLabels || a.Role.isLabel()
		}
	}
	switch {
	case opt.NoHeadings && isAlone:
		rule.Test = sheet.Never
	case opt.NoHeadings || rule.IsMatrix:
		rule.Test = sheet.IfShown
	case !isTable || isNoMatrix:
		rule.Test = sheet.UnlessData
	case !namesLabels:
		rule.Test = sheet.UnlessSquare
	}
	return rule
}

func (a Assignment) isNone() bool { return strings.EqualFold(a.Heading, noColumn) }

func (a Assignment) isPosition() bool {
	number, found := strings.CutPrefix(a.Heading, "#")
	return found && number != "" && strings.Trim(number, "0123456789") == ""
}
