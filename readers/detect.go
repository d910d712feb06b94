package readers

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/sheet"
	"github.com/extform/extform/readers/internal/benchmark"
	"github.com/extform/extform/readers/internal/lp"
)

// IsTable reports whether [Read] takes a text that starts with head for a [Table]. A caller who
// needs more options for tables can then give it to package siting instead.
func IsTable(head []byte, opt Options) bool {
	return opt.Layout == Table || opt.Layout == "" && detect(head, opt) == Table
}

// detect tells the layout by the start of the file, by its name and by the options. It
// returns "" for plain numbers, which [benchmark.Read] tells apart.
func detect(head []byte, opt Options) Layout {
	ending := endingLayout(opt.File)
	layout, sure := sniff(head, ending)
	switch {
	case ending == Sets: // any word may be a label
		return Sets
	case sheet.IsTSPLIB(head):
		return Table
	case ending == Table || opt.wantsTable():
		if !sure || sheet.StartsTable(head) { // a label may be a keyword
			return Table
		}
	case ending == "" && !sure && sheet.StartsTable(head):
		return Table
	}
	return layout
}

// sniff tells the layouts that have keywords by the start of the file. It is not sure
// if it has seen only a word that a title or a label might have too.
func sniff(head []byte, ending Layout) (layout Layout, sure bool) {
	var likely Layout // from a word that might also start a title
	var fields [][]byte
	numbers := 0
	for line := range bytes.FieldsFuncSeq(head, scan.IsLineEnd) {
		fields = scan.Split(fields[:0], benchmark.Unquoted(line))
		if len(fields) == 0 || scan.IsComment(fields[0]) || fields[0][0] == '\\' {
			continue
		}
		word := strings.ToLower(strings.TrimSuffix(string(fields[0]), ":"))
		_, isSense := lp.Sense([]byte(word))
		switch {
		case word == "rows" && len(fields) == 1:
			return MPS, true
		case word == "p" && len(fields) == 4 && scan.IsNumber(fields[2]):
			return Layout(benchmark.LayoutAfterP(fields[1])), true
		case word == "n" && len(fields) == 2 && scan.IsNumber(fields[1]) && likely == "":
			return Pisinger, true
		case likely == LP && bytes.ContainsAny(line, "+<>=:"), word == "subject", word == "end" && likely == LP:
			return LP, true
		case likely == "" && lp.IsLPSolveObjective(line):
			return LP, true // whose reader names the format
		case word == "name" || word == "objsense":
			likely = MPS
		case likely == "" && isSense:
			likely = LP
		case !slices.ContainsFunc(fields, func(f []byte) bool { return !scan.LooksNumeric(f) }):
			numbers++
			if numbers > 1 {
				return "", false
			}
		}
	}
	if likely == "" && numbers == 0 && (ending == MPS || ending == LP) {
		return ending, false
	}
	return likely, false
}

// endingLayout returns the layout that the name of a file ends in, if any.
func endingLayout(name string) Layout {
	name = strings.ToLower(name)
	for _, packed := range []string{".gz", ".bz2", ".zst"} {
		name = strings.TrimSuffix(name, packed)
	}
	switch l := Layout(strings.TrimPrefix(filepath.Ext(name), ".")); {
	case l == "csv" || l == "tsv":
		return Table
	case slices.Contains(Layouts(), l):
		return l
	}
	return ""
}
