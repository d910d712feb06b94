package writers

import (
	"io"
	"strconv"
	"strings"

	"github.com/extform/extform/model"
)

// WriteDec writes the block structure of m in the .dec format of GCG and SCIP,
// for the model as [Write] gives it with the same options. Each [model.Block] is
// a block, and the ordinary rows are the master.
func WriteDec(w io.Writer, m *model.Model, opt Options) error {
	f, err := newFile(m, opt)
	if err != nil {
		return err
	}
	s := newStream(w, opt.Compression)
	return s.run(func() {
		s.text("PRESOLVED\n0\nNBLOCKS\n" + strconv.Itoa(len(f.Blocks)) + "\n")
		for k, b := range f.Blocks {
			s.text("BLOCK " + strconv.Itoa(k+1) + "\n")
			blockGroups(s, b.Rows(), func(buf []byte, g model.Group) []byte { return appendLines(buf, "", g, "\n") })
		}
		s.text("MASTERCONSS\n")
		s.each(len(f.Rows), one, func(buf []byte, i int) []byte {
			for _, name := range [...]string{f.Rows[i].Name, f.upperNames[i]} {
				if name != "" && !isDecKeyword(name) {
					buf = put(buf, name, "\n")
				}
			}
			return buf
		})
	})
}

// isDecKeyword reports whether a reader could take name for a heading. Such a row
// is left out, which also makes it part of the master.
func isDecKeyword(name string) bool {
	name = strings.ToUpper(name)
	for _, start := range []string{"BLOCK", "NBLOCKS", "MASTER", "PRESOLVED", "LINKING", "CONSDEFAULT", `\`} {
		if strings.HasPrefix(name, start) {
			return true
		}
	}
	return false
}
