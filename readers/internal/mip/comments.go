package mip

import (
	"bytes"
	"regexp"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/model"
)

// A CommentWatch looks for a sense or a constant that a program has put in a comment
// for want of a better place. Solvers ignore those, and so do we, with a notice.
type CommentWatch struct {
	seen         int
	senseLine    int
	pulp         bool // the sense is in the words of PuLP
	constantLine int
	constant     string
}

// Such comments are short, and come early.
const (
	maxWatched       = 1000
	maxWatchedLength = 200
)

var (
	senseComment    = regexp.MustCompile(`(?i)^\W*((obj\w*\W*)?(sense|direction|objective)\W*max(imi[sz]\w+|imum)?\b|max(imi[sz]\w+( problem)?)?\W*$)`)
	constantComment = regexp.MustCompile(`(?i)^\W*(constant term|obj\w*\W*(constant|offset)( term)?)[\s=:]*([-+]?[0-9.]*[1-9][-+0-9.e]*)`)
)

// Look notes what the comment in this line states.
func (w *CommentWatch) Look(comment []byte, line int) {
	w.seen++
	if w.seen > maxWatched || len(comment) > maxWatchedLength {
		return
	}
	if senseComment.Match(comment) {
		w.senseLine, w.pulp = line, scan.Is(bytes.TrimSpace(comment), "*SENSE:Maximize")
	} else if match := constantComment.FindSubmatch(comment); match != nil {
		w.constantLine, w.constant = line, string(match[len(match)-1])
	}
}

// NoticeSense gives a notice if m lacks the sense that a comment of an MPS file states.
func (w *CommentWatch) NoticeSense(m *model.Model, notice func(line int, text string)) {
	switch {
	case w.senseLine == 0 || m.Maximize:
	case w.pulp:
		notice(w.senseLine, "PuLP's comment says to maximise, but solvers ignore it and so does extform; "+
			"writeMPS(name, mpsSense=pulp.LpMinimize) negates the objective, which gives the same solution with the opposite value")
	default:
		notice(w.senseLine, "a comment says to maximise, but solvers ignore it and so does extform; "+
			`to maximise, put the line "OBJSENSE MAX" before ROWS`)
	}
}

// NoticeConstant gives a notice if m lacks the constant that a comment states.
func (w *CommentWatch) NoticeConstant(m *model.Model, notice func(line int, text string)) {
	if w.constantLine > 0 && m.Constant == 0 {
		notice(w.constantLine, "a comment gives the objective the constant "+w.constant+
			", but solvers ignore it and so does extform; objective values and bounds leave it out")
	}
}
