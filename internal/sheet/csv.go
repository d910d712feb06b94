package sheet

import (
	"bytes"
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/extform/extform/internal/source"
)

// A CSV is the [Rows] of a text whose cells have a separator between them.
type CSV struct {
	src       *source.File
	separator byte
	tabs      int // that a whole line has, if they are the separator
	csv       *csv.Reader
	cells     []string // of the latest record without quotes

	line, rest []byte // the current line, and what encoding/csv has yet to get of it
	isAhead    bool   // the source is at a line that has only been looked at
	inQuotes   bool
	ended      bool
	recoded    bool // some line was not UTF-8
	held, peak int  // the memory for the current record, and for the largest
}

// The memory that encoding/csv and a copy of its record take for each byte and each cell.
const recordByteBytes, recordCellBytes = 20, 320

// NewCSV reads src as CSV with this separator.
func NewCSV(src *source.File, separator byte) *CSV {
	r := &CSV{src: src, separator: separator}
	r.csv = csv.NewReader(r)
	r.csv.Comma, r.csv.FieldsPerRecord, r.csv.LazyQuotes, r.csv.ReuseRecord = rune(separator), -1, true, true
	return r
}

// Format returns the separator, which is all that text says about its cells.
func (r *CSV) Format() Format { return Format{Separator: r.separator} }

// Read gives encoding/csv the lines of the source as UTF-8, one at a time.
func (r *CSV) Read(p []byte) (int, error) {
	if len(r.rest) == 0 {
		text, ok := r.nextLine()
		if r.ended = !ok; r.ended {
			return 0, io.EOF
		}
		r.offer(text)
	}
	n := copy(p, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}

// nextLine returns the next line of the source as UTF-8. It holds until the source moves on.
func (r *CSV) nextLine() (text []byte, ok bool) {
	if !r.isAhead && !r.src.Next() {
		return nil, false
	}
	r.isAhead = false
	text = bytes.TrimRight(r.src.Text, "\r\x1a")
	r.held += recordByteBytes*(len(text)+1) + recordCellBytes*bytes.Count(text, []byte{r.separator})
	if !r.src.Book(max(r.held-r.peak, 0)) {
		return nil, false
	}
	r.peak = max(r.peak, r.held)
	if !utf8.Valid(text) {
		text = fromWindows1252(text)
		if !r.recoded {
			r.src.Notice(r.src.Line, "the text is not UTF-8, so read it as Windows-1252; if labels come out garbled, save it as UTF-8")
		}
		r.recoded = true
	}
	return text, true
}

// offer makes a line the one that encoding/csv gets next.
func (r *CSV) offer(text []byte) {
	r.line = append(r.appendUnpadded(r.line[:0], text), '\n')
	r.rest = r.line
}

// appendUnpadded appends text without the blanks around its quoted cells, which
// encoding/csv would take for a part of them.
func (r *CSV) appendUnpadded(line, text []byte) []byte {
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
func (r *CSV) Next() (rec Record, ok bool) {
	for rec.Extent() == 0 {
		r.held = 0
		text, ok := r.nextLine()
		if !ok {
			return Record{}, false
		}
		rec.Line = r.src.Line
		cells, err := r.split(text)
		if err != nil || r.src.Err != nil { // with lazy quotes, only the end is an error
			return Record{}, false
		}
		rec.Cells = cells
		if r.ended || rec.Line < r.src.Line && slices.ContainsFunc(cells, ranIntoAQuote) {
			r.src.Err = r.src.FaultAt(rec.Line, "a quote is not closed; in a cell that starts with one, write each further quote twice and add one at the end")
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

// split returns the cells of the record that starts with this line. One without quotes
// needs no parser, which takes a third off the time to read a large table.
func (r *CSV) split(text []byte) ([]string, error) {
	switch {
	case bytes.IndexByte(text, '"') < 0:
		return r.splitPlainly(string(text)), nil
	case r.isWhole(text):
		return r.splitAtTabs(string(text))
	}
	r.offer(text)
	return r.csv.Read()
}

func (r *CSV) splitPlainly(text string) []string {
	cells, from := r.cells[:0], 0
	for k := range len(text) {
		if text[k] == r.separator {
			cells, from = source.Push(cells, text[from:k]), k+1
		}
	}
	r.cells = source.Push(cells, text[from:])
	return r.cells
}

// isWhole reports whether a line of a file with tabs has all its cells.
func (r *CSV) isWhole(text []byte) bool {
	return r.tabs > 0 && bytes.Count(text, []byte{'\t'}) == r.tabs
}

// splitAtTabs splits a whole line. Many programs that write tabs never quote, so a quote that is
// not closed in its cell is a letter like any other. Only the last cell can go on in the next
// line, and then that line is not whole.
func (r *CSV) splitAtTabs(text string) ([]string, error) {
	cells := r.splitPlainly(text)
	if last := strings.Trim(cells[r.tabs], " "); strings.HasPrefix(last, `"`) && strings.Count(last, `"`)%2 == 1 {
		if r.isAhead = r.src.Next(); r.isAhead && !r.isWhole(r.src.Text) {
			r.offer([]byte(text))
			return r.csv.Read()
		}
	}
	for k, cell := range cells {
		if cell = strings.Trim(cell, " "); len(cell) > 1 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cells[k] = strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
		}
	}
	return cells, nil
}

// ranIntoAQuote reports whether a quoted cell goes on over a line end to another quote.
func ranIntoAQuote(cell string) bool {
	return strings.Contains(cell, "\n") && strings.Count(cell, `"`)%2 == 1
}

func mayBeSpace(c byte) bool { return c <= ' ' || c >= utf8.RuneSelf }

// isSpace covers the invisible characters that come with pasted text.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }
