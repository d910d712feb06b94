package benchmark

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
	"github.com/extform/extform/model"
)

// noHeadings is the comment by which a file says that its first line of labels is a set.
const noHeadings = "no headings"

// A setList is a file with a line of labels for each set to hit.
type setList struct {
	src    *source.File
	labels source.Names // in the order in which they come, so those of the first set are the first
	sets   model.Matrix // without values

	first     []string // the labels of the first line, as it gives them
	firstLine int
	isCertain bool // the file says that it has no headings

	blankLine int             // the latest, if only a set and blank lines are before it
	noticed   map[string]bool // the formats of the notices that were given
}

// readSets reads the layout sets. Each label is a column of cost 1, and each set a covering row.
func readSets(src *source.File) (*Result, error) {
	l := &setList{src: src, noticed: map[string]bool{}}
	for afterSet := false; src.Next(); {
		text := scan.SkipBlanks(src.Text)
		switch {
		case len(text) == 0 && afterSet:
			l.blankLine = src.Line
		case len(text) == 0:
		case text[0] == '#':
			l.isCertain = l.isCertain || l.first == nil && scan.Is(Unquoted(text[1:]), noHeadings)
			l.blankLine, afterSet = 0, false
		default:
			if err := l.addSet(text); err != nil {
				return nil, src.Place(err)
			}
			afterSet = true
		}
	}
	if src.Err != nil {
		return nil, src.Err
	}
	if l.first == nil {
		return nil, src.FaultAt(0, "there is no model: the file has no line of labels")
	}
	if !l.isCertain {
		l.judgeFirstLine()
	}
	return &Result{Model: l.model(), Layout: Sets}, nil
}

// noticeOnce gives a notice for the first place of its kind.
func (l *setList) noticeOnce(line int, format string, text []byte) {
	if !l.noticed[format] {
		l.noticed[format] = true
		l.src.Notice(line, fmt.Sprintf(format, scan.Quote(text)))
	}
}

func (l *setList) addSet(text []byte) error {
	from, isFirst := len(l.sets.Index), l.first == nil
	if l.blankLine > 0 {
		l.noticeOnce(l.blankLine, "skipped the blank line before %s; if it stands for an empty set, the model has no solution", text)
	}
	line := labelLine{rest: text}
	for label := line.next(); label != nil; label = line.next() {
		j, isNew := l.labels.Add(label)
		if isNew {
			l.src.BookOne(int(j), 2*source.NameBytes+2*len(label)+source.ColumnBytes)
		}
		if isNew && !line.wasQuoted && isOddLabel(label) {
			l.noticeOnce(l.src.Line, "took %s for a label; this layout has no weights or brackets, only blanks and commas between labels, and only # before a comment", label)
		}
		if isFirst && l.src.Book(source.Growth*16) {
			l.first, l.firstLine = source.Push(l.first, l.labels.List[j]), l.src.Line
		}
		if !l.src.Book(source.Growth*4 + 8) {
			return l.src.Err
		}
		l.sets.Index = source.Push(l.sets.Index, j)
	}
	count := len(l.sets.Index) - from
	switch {
	case line.err != nil:
		return line.err
	case count == 0:
		return fmt.Errorf("the set %s is empty, so no choice can hit it", scan.Quote(text))
	case count == 1 && line.hasComma:
		l.noticeOnce(l.src.Line, "%s has an empty cell and only one label, so that label has to be chosen", text)
	case line.hasBlank && line.hasComma:
		l.noticeOnce(l.src.Line, "split %s at its blanks too; put a label that has blanks in double quotes", text)
	}
	l.src.BookOne(l.sets.Len(), source.Growth*8+numberedBytes(0, 1, 0))
	if closeSet(&l.sets, from); count == 2 && len(l.sets.Index) == from+1 {
		l.noticeOnce(l.src.Line, loopNotice, text)
	}
	return l.src.Err
}

// judgeFirstLine drops the first line if it is words above nothing but numbers. Any other first line
// stays a set. Nothing in a file can settle that, so each doubt gets a notice with both ways out.
func (l *setList) judgeFirstLine() {
	own := l.sets.Start[1] // how many labels the first line has
	isWord := func(j int32) bool { return !scan.IsNumber([]byte(l.labels.List[j])) }
	first, rest := l.sets.Index[:own], l.sets.Index[own:]
	hasWord, hasNumber := slices.ContainsFunc(first, isWord), slices.ContainsFunc(first, func(j int32) bool { return !isWord(j) })
	aboveNumbers, isShared := !slices.ContainsFunc(rest, isWord), slices.ContainsFunc(rest, func(j int32) bool { return int(j) < own })
	const confirm = `put the line "# ` + noHeadings + `" above it`
	switch {
	case l.sets.Len() == 1:
	case !hasNumber && aboveNumbers:
		notice := "took this line for headings, since only numbers follow; if it is a set, " + confirm
		if own > 2 {
			notice += ". Each cell below counts as a label, even a weight"
		}
		l.src.Notice(l.firstLine, notice)
		l.dropFirstSet()
	case hasWord && (aboveNumbers || !isShared), l.startsWithCounts():
		l.src.Notice(l.firstLine, "took this line for a set; if it is a header, start it with #, and otherwise "+confirm)
	}
}

// startsWithCounts reports whether the first line could end in the numbers of labels and of sets.
func (l *setList) startsWithCounts() bool {
	n := len(l.first)
	if n < 2 || l.first[n-1] != strconv.Itoa(l.sets.Len()-1) {
		return false
	}
	labels, err := strconv.Atoi(l.first[n-2])
	return err == nil && labels > 1 && labels >= len(l.labels.List)-n
}

// dropFirstSet drops the first set with its labels, which no other set may have.
func (l *setList) dropFirstSet() {
	own := l.sets.Start[1]
	l.labels.List, l.sets.Start, l.sets.Index = l.labels.List[own:], l.sets.Start[1:], l.sets.Index[own:]
	for i := range l.sets.Start {
		l.sets.Start[i] -= own
	}
	for k := range l.sets.Index {
		l.sets.Index[k] -= int32(own)
	}
}

func (l *setList) model() *model.Model {
	m := &model.Model{Objective: "obj", Columns: make([]model.Column, len(l.labels.List))}
	for j, label := range l.labels.List {
		m.Columns[j] = model.Binary(label, 1)
	}
	setCoveringRows(m, &l.sets)
	return m
}
