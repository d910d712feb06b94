package source

import (
	"bytes"
	"encoding/csv"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/extform/extform/internal/scan"
)

// A Record is a line of a CSV file. Its cells have no blanks around them.
type Record struct {
	Line  int
	Cells []string
}

// Cell returns cell k, which is empty if the record is too short for it.
func (r Record) Cell(k int) string {
	if k < 0 || k >= len(r.Cells) {
		return ""
	}
	return r.Cells[k]
}

// Extent returns the number of cells up to the last one that is not empty.
func (r Record) Extent() int {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return n
}

// Filled returns the number of cells that are not empty.
func (r Record) Filled() (n int) {
	for _, cell := range r.Cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// A RecordReader yields the records of a CSV file that are not blank. Its errors are
// those of its source.
type RecordReader struct {
	src       *File
	separator byte
	csv       *csv.Reader
	cells     []string // of the latest record without quotes

	line, rest []byte // the current line, and what encoding/csv has yet to get of it
	inQuotes   bool
	ended      bool
	recoded    bool // some line was not UTF-8
	held, peak int  // the memory for the current record, and for the largest
}

// The memory that encoding/csv and a copy of its record take for each byte and each cell.
const recordByteBytes, recordCellBytes = 20, 320

// NewRecordReader reads src as CSV with this separator.
func NewRecordReader(src *File, separator byte) *RecordReader {
	r := &RecordReader{src: src, separator: separator}
	r.csv = csv.NewReader(r)
	r.csv.Comma, r.csv.FieldsPerRecord, r.csv.LazyQuotes, r.csv.ReuseRecord = rune(separator), -1, true, true
	return r
}

// Read gives encoding/csv the lines of the source as UTF-8, one at a time.
func (r *RecordReader) Read(p []byte) (int, error) {
	if len(r.rest) == 0 && !r.nextLine() {
		r.ended = true
		return 0, io.EOF
	}
	n := copy(p, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}

func (r *RecordReader) nextLine() bool {
	if !r.src.Next() {
		return false
	}
	text := bytes.TrimRight(r.src.Text, "\r\x1a")
	r.held += recordByteBytes*(len(text)+1) + recordCellBytes*bytes.Count(text, []byte{r.separator})
	if !r.src.Book(max(r.held-r.peak, 0)) {
		return false
	}
	r.peak = max(r.peak, r.held)
	if !utf8.Valid(text) {
		text = fromWindows1252(text)
		if !r.recoded {
			r.src.Notice(r.src.Line, "the text is not UTF-8, so read it as Windows-1252; if labels come out garbled, save it as UTF-8")
		}
		r.recoded = true
	}
	r.line = append(r.appendUnpadded(r.line[:0], text), '\n')
	r.rest = r.line
	return true
}

// appendUnpadded appends text without the blanks around its quoted cells, which
// encoding/csv would take for a part of them.
func (r *RecordReader) appendUnpadded(line, text []byte) []byte {
	if bytes.IndexByte(text, '"') < 0 {
		return append(line, text...)
	}
	for startsCell := !r.inQuotes; len(text) > 0; {
		c := text[0]
		text = text[1:]
		switch {
		case startsCell && c == ' ':
			continue
		case startsCell && c == '"':
			r.inQuotes = true
		case !r.inQuotes || c != '"':
		case bytes.HasPrefix(text, []byte(`"`)): // a doubled quote
			line, text = append(line, c), text[1:]
		default:
			if rest := bytes.TrimLeft(text, " "); len(rest) == 0 || rest[0] == r.separator {
				text, r.inQuotes = rest, false
			}
		}
		line, startsCell = append(line, c), !r.inQuotes && c == r.separator
	}
	return line
}

// fromWindows1252 decodes those bytes of text that are not UTF-8.
func fromWindows1252(text []byte) []byte {
	decoded := make([]byte, 0, 3*len(text))
	for len(text) > 0 {
		c, size := utf8.DecodeRune(text)
		if c == utf8.RuneError && size == 1 {
			c = charmap.Windows1252.DecodeByte(text[0])
		}
		decoded, text = utf8.AppendRune(decoded, c), text[size:]
	}
	return decoded
}

// Next returns the next record of the file. Its list of cells holds until the next call.
func (r *RecordReader) Next() (rec Record, ok bool) {
	for rec.Extent() == 0 {
		r.held = 0
		if !r.nextLine() {
			return Record{}, false
		}
		rec.Line = r.src.Line
		cells, err := r.split()
		if err != nil || r.src.Err != nil { // with lazy quotes, only the end is an error
			return Record{}, false
		}
		rec.Cells = cells
		if r.ended || rec.Line < r.src.Line && slices.ContainsFunc(cells, ranIntoAQuote) {
			r.src.Err = r.src.FaultAt(rec.Line, "a quote is not closed")
			return Record{}, false
		}
		for k, cell := range cells {
			if cell != "" && (mayBeSpace(cell[0]) || mayBeSpace(cell[len(cell)-1])) {
				cells[k] = strings.TrimFunc(cell, isSpace)
			}
		}
	}
	return rec, true
}

// split returns the cells of the record that starts in the current line. One without quotes
// needs no parser, which takes a third off the time to read a large table.
func (r *RecordReader) split() ([]string, error) {
	if bytes.IndexByte(r.line, '"') >= 0 {
		return r.csv.Read()
	}
	text, from := string(r.line[:len(r.line)-1]), 0
	r.cells, r.rest = r.cells[:0], nil
	for k := range len(text) {
		if text[k] == r.separator {
			r.cells, from = Push(r.cells, text[from:k]), k+1
		}
	}
	r.cells = Push(r.cells, text[from:])
	return r.cells, nil
}

// ranIntoAQuote reports whether a quoted cell goes on over a line end to another quote.
func ranIntoAQuote(cell string) bool {
	return strings.Contains(cell, "\n") && strings.Count(cell, `"`)%2 == 1
}

func mayBeSpace(c byte) bool { return c <= ' ' || c >= utf8.RuneSelf }

// isSpace covers the invisible characters that come with pasted text.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

// FirstLines returns the first lines of head that are neither blank nor comments,
// without the separators that they have in quotes.
func FirstLines(head []byte) (lines [][]byte) {
	const enough = 200
	for line := range bytes.FieldsFuncSeq(head, scan.IsLineEnd) {
		first, _ := scan.CutField(line)
		if len(first) == 0 || len(first) == 1 && first[0] == '#' {
			continue
		}
		if bytes.IndexByte(line, '"') >= 0 {
			line = quoted.ReplaceAllFunc(line, withoutSeparators)
		}
		lines = append(lines, line)
		if len(lines) == enough {
			break
		}
	}
	return lines
}

var quoted = regexp.MustCompile(`"[^"]*"`)

// separators are in the order in which they are tried. The comma comes last, as it
// also stands in numbers and labels.
const separators = "\t;|,"

func withoutSeparators(text []byte) []byte {
	return slices.DeleteFunc(slices.Clone(text), func(c byte) bool { return c == '"' || strings.IndexByte(separators, c) >= 0 })
}

// SeparatorOf returns the separator of cells in these lines, or 0 if they have none.
func SeparatorOf(lines [][]byte) (separator byte) {
	most := 0
	for _, c := range []byte(separators) {
		having := 0
		for _, line := range lines {
			if bytes.IndexByte(bytes.TrimSpace(line), c) >= 0 {
				having++
			}
		}
		if 3*having > 2*len(lines) {
			return c
		}
		if having > most {
			separator, most = c, having
		}
	}
	return separator
}
