package model

import (
	"regexp"
	"strconv"
	"strings"
)

// addedName matches a prefix from FreePrefix, a letter, and numbers joined by
// underscores. The letter x is left to prefixes and to users.
var addedName = regexp.MustCompile(`^(x[0-9]+_)?([a-wyz])[0-9]+(?:_[0-9]+)*$`)

// IsAddedName reports whether name has the shape that [Model.FreePrefix]
// reserves, with one of the given letters.
func IsAddedName(name, letters string) bool {
	_, ok := addedPrefix(name, letters)
	return ok
}

func addedPrefix(name, letters string) (prefix string, ok bool) {
	if len(name) < 2 || name[1] < '0' || name[1] > '9' {
		return "", false
	}
	match := addedName.FindStringSubmatch(name)
	if match == nil || !strings.Contains(letters, match[2]) {
		return "", false
	}
	return match[1], true
}

// FreePrefix returns a prefix that keeps added names apart from the ordinary
// names of m. An added name is the prefix, one of the given lower-case letters
// other than x, and numbers joined by underscores, as in "y3_1_7". The prefix is
// the first of "", "x1_", "x2_", ... that no name of that shape in m has.
func (m *Model) FreePrefix(letters string) string {
	taken := map[string]bool{}
	take := func(name string) {
		if prefix, ok := addedPrefix(name, letters); ok {
			taken[prefix] = true
		}
	}
	take(m.Objective)
	for _, c := range m.Columns {
		take(c.Name)
	}
	for _, r := range m.Rows {
		take(r.Name)
	}
	prefix := ""
	for k := 1; taken[prefix]; k++ {
		prefix = "x" + strconv.Itoa(k) + "_"
	}
	return prefix
}
