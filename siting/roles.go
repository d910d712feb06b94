package siting

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
)

// A Role is what a column holds, or a line of a matrix.
type Role string

// The roles.
const (
	RoleClient   Role = "client"
	RoleSite     Role = "site"
	RoleDistance Role = "distance"
	RoleWeight   Role = "weight"
	RoleCost     Role = "cost"
	RoleBuilt    Role = "built"
	RoleX        Role = "x"
	RoleY        Role = "y"
	RoleLat      Role = "lat"
	RoleLon      Role = "lon"
	RoleSkip     Role = "skip"

	// A heading can suggest these too. Origins are mostly the clients, but not always.
	roleOrigin      Role = "origin"
	roleDestination Role = "destination"
)

// Roles returns all roles.
func Roles() []Role {
	return []Role{RoleClient, RoleSite, RoleDistance, RoleWeight, RoleCost, RoleBuilt, RoleX, RoleY, RoleLat, RoleLon, RoleSkip}
}

func (r Role) isLabel() bool {
	return r == RoleClient || r == RoleSite || r == roleOrigin || r == roleDestination
}

func (r Role) isCoordinate() bool { return r == RoleX || r == RoleY || r == RoleLat || r == RoleLon }

// isFact reports whether r describes one place, and not a pair.
func (r Role) isFact() bool {
	return r == RoleWeight || r == RoleCost || r == RoleBuilt || r.isCoordinate()
}

// An Assignment gives a role to a column, or to a line of a matrix, in each file that has it.
// It is an error if that has no effect in any of them.
//
// In a matrix, [RoleSite] for the column of labels says that the lines are the sites. For any
// other column it confirms that this is a site, as [RoleClient] does for a line.
type Assignment struct {
	Role Role
	// Heading is that of the column, or the label of the line. "#3" is the third column,
	// in each file without headings, or else in the first file that can have the role.
	// "none" says that no column has the role, and for [RoleSite] that a matrix has no header.
	Heading string
}

const noColumn = "none"

// ParseAssignment parses ROLE=HEADING.
func ParseAssignment(text string) (Assignment, error) {
	role, heading, _ := strings.Cut(text, "=")
	a := Assignment{Role(strings.ToLower(strings.TrimSpace(role))), strings.TrimSpace(heading)}
	return a, a.check()
}

func (a Assignment) check() error {
	if !slices.Contains(Roles(), a.Role) || a.Heading == "" {
		return fmt.Errorf("want ROLE=HEADING, such as weight=people, with one of the roles %s", strings.Trim(fmt.Sprint(Roles()), "[]"))
	}
	return nil
}

var plainWord = regexp.MustCompile(`^[\pL\d_./:=+,@-]+$`)

// flag returns an assignment as it is typed into a shell.
func flag(role Role, heading string) string {
	word := string(role) + "=" + heading
	if !plainWord.MatchString(word) {
		word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return "-column " + word
}

// A reading is one way to settle a doubt.
type reading struct{ flags, meaning string }

// ask returns the error for a doubt, with a line for each reading if there is any.
func ask(src *source.File, line int, question string, readings ...reading) error {
	const mostShown = 12
	readings = readings[:min(len(readings), mostShown)]
	width := 0
	for _, r := range readings {
		width = max(width, utf8.RuneCountInString(r.flags))
	}
	var text strings.Builder
	if text.WriteString(question); len(readings) > 0 {
		text.WriteString("; add one of these:")
	}
	for _, r := range readings {
		text.WriteString(strings.TrimRight(fmt.Sprintf("\n    %-*s   %s", width, r.flags, r.meaning), " "))
	}
	return src.FaultAt(line, text.String())
}

// someOf lists the first few labels, and counts the rest.
func someOf(labels []string) string {
	const few = 8
	var quoted []string
	for _, label := range labels[:min(len(labels), few)] {
		quoted = append(quoted, scan.Quote(label))
	}
	if len(labels) > few {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(labels)-few)
	}
	return strings.Join(quoted, ", ")
}

// shown returns a number for a message.
func shown(v float64) string {
	if v < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
