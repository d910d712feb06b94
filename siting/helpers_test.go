package siting_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/extform/extform/siting"
)

func file(name, text string) siting.File {
	if text == "" {
		return siting.File{}
	}
	return siting.File{Name: name, Reader: strings.NewReader(text)}
}

// A request is the files and the flags of a run.
type request struct {
	table, clients, sites string // " / " ends a line
	columns               string // assignments, between semicolons
	siting.Question

	noHeadings, skipIncomplete bool
}

func within(radius float64, table string) request {
	return request{table: table, Question: siting.Question{Within: radius}}
}

func (r request) with(columns string) request {
	r.columns += ";" + columns
	return r
}

func (r request) chooseOne() request {
	r.Choose = 1
	return r
}

func (r request) headless() request {
	r.noHeadings = true
	return r
}

func (r request) skipping() request {
	r.skipIncomplete = true
	return r
}

func (r request) lists(clients, sites string) request {
	r.clients, r.sites = clients, sites
	return r
}

func (r request) read() (*siting.Table, error) {
	lines := strings.NewReplacer(" / ", "\n").Replace
	opt := siting.Options{Clients: file("c.csv", lines(r.clients)), Sites: file("s.csv", lines(r.sites)), Within: r.Within, NoHeadings: r.noHeadings}
	if r.skipIncomplete {
		opt.SkipIncomplete = &r.Question
	}
	for text := range strings.FieldsFuncSeq(r.columns, func(c rune) bool { return c == ';' }) {
		a, err := siting.ParseAssignment(text)
		if err != nil {
			return nil, err
		}
		opt.Columns = append(opt.Columns, a)
	}
	return siting.Read(file("t.csv", lines(r.table)), opt)
}

// run returns the notices, and the model in short: each site with its cost unless that is 1 and
// with ! if it is built, then each client with its weight unless that is 1, and with its sites.
func (r request) run() (short, notices string, err error) {
	t, err := r.read()
	if err != nil {
		return "", "", err
	}
	m, more, err := t.Model(r.Question)
	if err != nil {
		return "", "", err
	}
	amount := func(v float64) string {
		if v == 1 {
			return ""
		}
		return fmt.Sprint("*", v)
	}
	var parts []string
	for j, site := range t.Sites {
		parts = append(parts, m.Columns[j].Name+amount(site.Cost)+strings.Repeat("!", int(m.Columns[j].Lower)))
	}
	for i, client := range t.Clients {
		parts = append(parts, "| "+m.Rows[i].Name+amount(client.Weight)+":")
		near, _ := m.Matrix.Line(i)
		for _, j := range near {
			if int(j) < len(t.Sites) {
				parts = append(parts, m.Columns[j].Name)
			}
		}
	}
	return strings.Join(parts, " "), strings.Join(append(t.Notices, more...), "\n"), m.Validate()
}

type readCase struct {
	request
	want, notice string // without a notice here, there may be none
}

func wantModels(t *testing.T, cases map[string]readCase) {
	t.Helper()
	for name, c := range cases {
		got, notices, err := c.run()
		if err != nil || got != c.want || !strings.Contains(notices, c.notice) || c.notice == "" && notices != "" {
			t.Errorf("%s: got %v\n%s\nwith %q, want\n%s\nwith %q", name, err, got, notices, c.want, c.notice)
		}
	}
}
