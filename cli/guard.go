package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/extform/extform/cli/internal/outputs"
)

// inputFlags are the flags that name a file to be read.
var inputFlags = []string{"point", "clients", "sites"}

// guardFiles keeps a run from writing over any of its inputs, and from replacing some
// other table by a file that is no table.
func (line *commandLine) guardFiles(files *outputs.Set) {
	for _, path := range line.operands {
		files.Protect(path)
	}
	for _, flag := range inputFlags {
		files.Protect(line.String(flag))
	}
	// A run may go on from the file that it writes, as the new solution is no worse.
	if initial := line.String("initial"); !isSameFile(initial, line.String("solution")) {
		files.Protect(initial)
	}
	for _, kind := range outputKinds {
		path := line.String(kind.flag)
		// A file whose name suits the flag is of the flag's kind, as chosen.csv is, or a solver's best.sol with tabs.
		suits := slices.Contains(kind.endings, strings.ToLower(filepath.Ext(path)))
		isWritten := !line.Bool("dry-run") || kind.flag == "report"
		// An input is refused later, as an input.
		if isWritten && !suits && !files.Protects(path) && !outputs.NamesStdout(path) && holdsTable(path) {
			line.fail(fmt.Sprintf("%s holds a table, and -%s would replace it with %s; name another file", path, kind.flag, kind.content))
		}
	}
}

func isSameFile(path, other string) bool {
	a, errA := os.Stat(path)
	b, errB := os.Stat(other)
	return errA == nil && errB == nil && os.SameFile(a, b)
}

// explainSecondOperand fails if a command that writes was given two files, and says
// what may have been meant. It advises no output that would replace a file.
func (line *commandLine) explainSecondOperand() {
	writing := []string{"o", "dir", "solution"}
	k := slices.IndexFunc(writing, line.hasFlag)
	if k < 0 || len(line.operands) != 2 {
		return
	}
	flag, first, second := writing[k], line.operands[0], line.operands[1]
	info, err := os.Stat(second)
	isFree := err != nil || flag == "dir" && info.IsDir()
	const fault = "want one FILE, found 2 arguments"
	switch {
	case first != "-" && !exists(first) && line.command == "":
		line.fail(fmt.Sprintf("%s; there is no command or file %q, and the commands are %s", fault, first, strings.Join(commandNames(), ", ")))
	case first != "-" && !exists(first):
		line.fail(fmt.Sprintf("%s; there is no file %q", fault, first))
	case hasTableEnding(second) || holdsTable(second):
		line.fail(fault + "; a list of places is named with -clients or -sites")
	case isFree && !line.IsSet(flag):
		meant := arguments{line.command, line.flags, []string{first}}
		line.fail(fault + "; to write to the second, name it with -" + flag + ":\n    " + meant.with("-"+flag, second))
	default:
		line.fail(fault)
	}
}

// hasTableEnding reports whether a name is that of a table, which may be compressed.
func hasTableEnding(path string) bool {
	path = strings.ToLower(path)
	ending := filepath.Ext(path)
	if _, packed := compressionOf[ending]; packed || slices.Contains(unwritable, ending) {
		ending = filepath.Ext(strings.TrimSuffix(path, ending))
	}
	return slices.Contains([]string{".csv", ".tsv", ".xls", ".xlsx", ".ods"}, ending)
}

// earlierOutput matches the start of a model, a certificate, a report or a picture. An earlier
// run may have written one under the name of a table.
var earlierOutput = regexp.MustCompile(`\A(\{\n|<\?xml|<svg|\x{FFFD}PNG)|(?m)^(ROWS|Minimize|Maximize|NBLOCKS|VER 1\.0)\r?$`)

// holdsTable reports whether there is a file at path that is a table, by its name or its first lines.
func holdsTable(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return hasTableEnding(path)
	}
	defer func() { _ = f.Close() }()                // nothing was written
	head, _ := io.ReadAll(io.LimitReader(f, 1<<20)) // whatever could be read has to do
	return !earlierOutput.Match(head) && (hasTableEnding(path) || hasColumns(head))
}

// hasColumns reports whether most of the first lines of a text have the same number of
// cells, and more than one.
func hasColumns(text []byte) bool {
	const enough = 20 // lines, so that a few titles are outnumbered
	if bytes.HasPrefix(text, []byte("\xff\xfe")) || bytes.HasPrefix(text, []byte("\xfe\xff")) {
		text = bytes.ReplaceAll(text, []byte{0}, nil) // UTF-16, whose separators and line ends remain
	}
	if bytes.Contains(text, []byte{0}) { // it is compressed, or no text at all
		return false
	}
	lines := bytes.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
	lines = lines[:min(len(lines), enough)]
	for _, separator := range []string{",", ";", "\t", "|"} {
		linesWith := map[int]int{} // by their number of separators
		for _, line := range lines {
			count := bytes.Count(quotedCell.ReplaceAll(line, nil), []byte(separator))
			linesWith[count]++
			if count > 0 && linesWith[count] > max(1, len(lines)/2) {
				return true
			}
		}
	}
	return false
}

var quotedCell = regexp.MustCompile(`"[^"]*"`)
