package writers

import (
	"bufio"
	"slices"
	"unicode/utf8"

	"github.com/extform/extform/internal/sheet"
)

// writeCSVStart lists the columns that are not 0. Excel reads a file as UTF-8 only if it
// starts with a byte-order mark, so there is one unless all names are ASCII.
func writeCSVStart(w *bufio.Writer, s *start) {
	listed := slices.DeleteFunc(s.columns, func(c startColumn) bool { return c.value == "0" })
	if slices.ContainsFunc(listed, func(c startColumn) bool { return utf8.RuneCountInString(c.name) < len(c.name) }) {
		_, _ = w.WriteString("\ufeff") // w keeps its first error
	}
	_, _ = w.WriteString("name,value\n")
	for _, c := range listed {
		_, _ = w.WriteString(sheet.Cell(c.name) + "," + c.value + "\n")
	}
}
