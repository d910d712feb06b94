package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/extform/extform/extform"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

const manifestName = "manifest.json"

// A manifest lists the nodes of a branching. Like the report's, its keys are a promise.
type manifest struct {
	Depth int          `json:"depth"`
	Level int          `json:"pi"`
	Form  string       `json:"form"`
	Sense string       `json:"sense"` // the optimum is the "min" or "max" over the nodes
	Nodes []nodeReport `json:"nodes"`
}

type nodeReport struct {
	File       string   `json:"file"`
	BranchedOn []string `json:"branched_on"`
	One        []string `json:"one"`
	Zero       []string `json:"zero"`
	LiftedRows int      `json:"lifted_rows"`
	matrixSize
}

// A branching is the work of one run of extform branch.
type branching struct {
	m     *model.Model
	nodes []extform.Node
	opt   extform.Options
	enc   writers.Options
	manifest
}

// branch writes one model for each node of a vector branching.
func (s *session) branch(f *flagValues) error {
	in, b := f.input(), branching{opt: f.liftOptions(), enc: f.encoding("")}
	b.manifest = manifest{Depth: int(f.count("depth", 0, maxInt)), Level: b.opt.Level, Form: b.opt.Form.String(), Sense: "min"}
	maxNodes, dir := int(f.count("max-nodes", 1, maxInt)), f.String("dir")
	if f.err == nil && !f.Bool("dry-run") { // first, as the report may go there
		f.err = s.prepareFolder(dir)
	}
	reportFile, err := s.begin(f, in)
	if err != nil {
		return err
	}
	if b.m, b.opt.Point, err = s.read(in); err != nil {
		return err
	}
	if err := b.split(maxNodes); err != nil {
		return s.inputError(err)
	}
	if b.Depth > 0 && len(b.nodes[0].Rows) == 0 {
		s.warn("the model has no covering row of two columns or more to branch on, so it is the only node")
	}
	size, err := b.measure(s.progress("sizing"))
	if err != nil {
		return s.inputError(err)
	}
	s.report.Branch = &b.manifest
	summary := fmt.Sprintf("depth %d, level %d: %s", b.Depth, b.Level, counted(len(b.nodes), "node"))
	tooLarge := size.check(b.opt)
	if f.Bool("dry-run") {
		return s.dryRun(reportFile, size, b.enc, tooLarge, summary)
	}
	if tooLarge != nil {
		room := float64(b.opt.MaxNonzeros)/float64(len(b.nodes)) - float64(b.m.Size().Nonzeros)
		return refusal(fmt.Errorf("over %s, %w", counted(len(b.nodes), "node"), tooLarge), f, b.opt, room)
	}
	bytes, err := s.writeNodes(&b, dir)
	if err != nil {
		return err
	}
	s.warnOfChanges(b.m, b.enc)
	if b.opt.Budget > 0 {
		s.say("under a budget, the guarantee covers only the lifted part of each node")
	}
	return s.finish(reportFile, fmt.Sprintf("%s; wrote them and %s to %s (%s, %s, %s) in %s", summary, manifestName, dir,
		describe(b.enc), counted(int64(size.Nonzeros), "nonzero"), byteSize(bytes), s.elapsed()))
}

// split finds the nodes, and lists them in the manifest.
func (b *branching) split(maxNodes int) (err error) {
	if b.m, b.opt.Point, err = withCovers(b.m, b.opt.Point); err != nil {
		return err
	}
	if b.nodes, err = extform.Branch(b.m, b.Depth, maxNodes); errors.Is(err, extform.ErrTooManyNodes) {
		return fmt.Errorf("%w; lower -depth, or raise -max-nodes", err)
	} else if err != nil {
		return err
	}
	if b.m.Maximize {
		b.Sense = "max"
	}
	suffix := map[writers.Compression]string{writers.Gzip: ".gz", writers.Zstd: ".zst"}[b.enc.Compression]
	for k, node := range b.nodes {
		r := nodeReport{
			File:       fmt.Sprintf("node%0*d.%s%s", len(strconv.Itoa(len(b.nodes))), k+1, b.enc.Format, suffix),
			BranchedOn: []string{}, One: columnNames(b.m, node.One), Zero: columnNames(b.m, node.Zero),
		}
		for _, i := range node.Rows {
			r.BranchedOn = append(r.BranchedOn, b.m.Rows[i].Name)
		}
		b.Nodes = append(b.Nodes, r)
	}
	return nil
}

func columnNames[T int | int32](m *model.Model, columns []T) []string {
	names := make([]string, len(columns))
	for k, j := range columns {
		names[k] = m.Columns[j].Name
	}
	return names
}

// measure sizes all nodes. Their plans are not kept, as each holds a copy of the
// model's columns. Once the limit is passed, the nodes so far stand for the rest.
func (b *branching) measure(progress func(float64)) (*sizeReport, error) {
	size := &sizeReport{Exact: true}
	for k, node := range b.nodes {
		plan, err := extform.NewPlan(node.Apply(b.m), b.opt)
		if err != nil {
			return nil, err
		}
		b.Nodes[k].LiftedRows, b.Nodes[k].matrixSize = plan.LiftedRows, matrixSize{plan.Rows, plan.Columns, plan.Nonzeros}
		size.add(plan, b.m, b.enc)
		done := float64(k+1) / float64(len(b.nodes))
		if size.Nonzeros > float64(b.opt.MaxNonzeros) && done < 1 {
			size.matrixSize = matrixSize{size.Rows / done, size.Columns / done, size.Nonzeros / done}
			size.FileBytes, size.Exact = size.FileBytes/done, false
			break
		}
		if progress != nil {
			progress(done)
		}
	}
	return size, nil
}

var nodeFile = regexp.MustCompile(`^node\d+\.(mps|lp)(\.gz|\.zst)?$`)

// prepareFolder makes sure that dir exists and has no nodes.
func (s *session) prepareFolder(dir string) error {
	entries, _ := os.ReadDir(dir) // if it cannot be read, making or filling it fails
	for _, e := range entries {
		if e.Name() == manifestName || nodeFile.MatchString(e.Name()) { // mixed nodes would partition nothing
			return fmt.Errorf("%s already has %s; remove the earlier nodes, or choose another -dir", dir, e.Name())
		}
	}
	return s.outputs.makeFolder(dir)
}

// writeNodes writes the nodes and the manifest, and returns the size of the nodes.
func (s *session) writeNodes(b *branching, dir string) (bytes float64, err error) {
	progress := s.progress("writing")
	for k, node := range b.nodes {
		m, err := extform.Lift(node.Apply(b.m), b.opt)
		if err != nil {
			return 0, err
		}
		out, err := s.outputs.create(filepath.Join(dir, b.Nodes[k].File))
		if err != nil {
			return 0, err
		}
		if err := errors.Join(writers.Write(out, m, b.enc), out.close()); err != nil {
			return 0, err
		}
		if bytes += float64(out.size); progress != nil {
			progress(float64(k+1) / float64(len(b.nodes)))
		}
	}
	out, err := s.outputs.create(filepath.Join(dir, manifestName))
	if err != nil {
		return 0, err
	}
	return bytes, newEncoder(out).Encode(b.manifest)
}
