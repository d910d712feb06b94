// Command licenses prints the licences of all that is linked into extform: Go's own, and
// those of the modules. The archives and wheels have to carry them. Run it in the checkout:
//
//	go run ./dev/licenses linux/amd64
package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "licenses:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 1 || !strings.Contains(args[0], "/") {
		return errors.New("want one OS/ARCH, such as linux/amd64")
	}
	parts, err := linkedParts(args[0])
	if err != nil {
		return err
	}
	text := "extform is linked with the following software, which has these licences.\n"
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		notices, err := parts[name].notices(name)
		if err != nil {
			return err
		}
		text += notices
	}
	_, err = os.Stdout.WriteString(text)
	return err
}

// A part is a module, or Go itself.
type part struct {
	root    string
	folders map[string]bool // those of the linked packages, and all above them up to the root
}

// linkedParts returns the parts of the command for a target, by their names and versions.
func linkedParts(target string) (map[string]part, error) {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}{{"\t"}}{{.Dir}}{{"\t"}}{{$.Dir}}{{end}}{{end}}`
	packages, err := goCommand(target, "list", "-deps", "-f", format, ".")
	if err != nil {
		return nil, err
	}
	toolchain, err := goCommand(target, "env", "GOVERSION", "GOROOT")
	if err != nil {
		return nil, err
	}
	parts, sameAsGo := map[string]part{}, ""
	for _, line := range packages {
		fields := strings.Split(line, "\t")
		name, root, folder := fields[0], fields[1], fields[2]
		if parts[name].folders == nil {
			parts[name] = part{root, map[string]bool{}}
		}
		for ; strings.HasPrefix(folder, root); folder = filepath.Dir(folder) {
			parts[name].folders[folder] = true
		}
		if strings.HasPrefix(name, "golang.org/x/") {
			sameAsGo = root
		}
	}
	// Debian and Homebrew move Go's licence out of its root. The modules of golang.org/x have the same text.
	root := toolchain[1]
	if _, err := os.Stat(filepath.Join(root, "LICENSE")); err != nil {
		root = cmp.Or(sameAsGo, root)
	}
	parts["Go "+strings.TrimPrefix(toolchain[0], "go")] = part{root, map[string]bool{root: true}}
	return parts, nil
}

// goCommand returns the lines, other than empty ones, that the go command prints for a target.
func goCommand(target string, args ...string) ([]string, error) {
	system, architecture, _ := strings.Cut(target, "/")
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+architecture), os.Stderr
	out, err := cmd.Output()
	return strings.FieldsFunc(string(out), func(r rune) bool { return r == '\n' || r == '\r' }), err
}

var noticeName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)(-\w+)?(\.txt|\.md)?$`)

// notices returns the licence files of p, each under a heading. A part without any is an error.
func (p part) notices(name string) (text string, err error) {
	for _, folder := range slices.Sorted(maps.Keys(p.folders)) {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return "", err
		}
		for _, entry := range entries {
			if entry.IsDir() || !noticeName.MatchString(entry.Name()) {
				continue
			}
			path := filepath.Join(folder, entry.Name())
			content, err := os.ReadFile(path)
			if err != nil {
				return "", err
			}
			text += fmt.Sprintf("\n======== %s: %s\n\n%s", name, filepath.ToSlash(path[len(p.root)+1:]), content)
		}
	}
	if text == "" {
		return "", fmt.Errorf("%s has no licence in %s", name, p.root)
	}
	return text, nil
}
