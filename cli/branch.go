package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/extform/extform/cli/internal/outputs"
	"github.com/extform/extform/extform"
	"github.com/extform/extform/model"
	"github.com/extform/extform/writers"
)

func init() {
	register(command{
		name:    "branch",
		summary: "split a covering model into smaller ones that can be solved independently",
		usage:   "extform branch [flags] FILE",
		description: `Splits the model in FILE on a covering row, by which of the row's columns is the first that is 1.
Each case is a node. extform writes a model for each node, and lists them in manifest.json.
Every solution lies in exactly one node, so the optimum is the best of the nodes' optima.

   extform branch -depth 2 -dir nodes examples/steiner27.stn
   extform branch -guided -depth 3 -dir guided examples/weighted.scp
   extform branch -pi 2 -budget 2k -compress gzip -dir lifted examples/weighted.scp`,
		flags: slices.Concat([]cli.Flag{
			preset("depth", "1", "split the model, then its nodes, and so on, `N` times over"),
			toggle("guided", "choose the rows by the LP relaxation, not by their length; slower, and best after tighten"),
			preset("dir", "nodes", "write the nodes to the folder `DIR`"),
			preset("max-nodes", "10k", "refuse to write more than `N` nodes"),
		}, liftFlags(1, formFlag), encodingFlags(), commonFlags()),
		parse: parseBranch,
	})
}

type branchOptions struct {
	commonOptions
	lift            liftOptions
	encoding        writers.Options
	depth, maxNodes int
	guided          bool
	dir             string
	retry           retry
}

func parseBranch(line *commandLine) job {
	if strings.EqualFold(line.String("form"), extform.Cuts.String()) {
		line.fail("branch does not take -form cuts; write that form first and split its file, so that every node has the cuts")
	}
	o := branchOptions{
		commonOptions: parseCommon(line, line.file()),
		lift:          parseLift(line, formFlag),
		encoding:      parseEncoding(line, ""),
		depth:         int(line.count("depth", 0, maxInt)),
		maxNodes:      int(line.count("max-nodes", 1, maxInt)),
		guided:        line.Bool("guided"),
		dir:           line.String("dir"),
	}
	o.retry = parseRetry(line, o.lift, o.path, o.encoding)
	return o
}

func (o branchOptions) run(p process) error {
	if !o.lift.dryRun { // first, as the report may go there
		if err := prepareFolder(p.files, o.dir); err != nil {
			return err
		}
	}
	rep, err := o.startReport(p.files, "branch")
	if err != nil {
		return err
	}
	in, err := o.read(p.console, rep)
	if err != nil {
		return err
	}
	if err := in.asCovering(); err != nil {
		return err
	}
	if err := o.lift.aim(in); err != nil {
		return err
	}
	if o.guided {
		if err := in.checkMemory("solving the LP relaxation", lpWork); err != nil {
			return err
		}
	}
	nodes, err := o.split(in)
	if errors.Is(err, extform.ErrTooManyNodes) {
		err = fmt.Errorf("%w; lower -depth, or raise -max-nodes", err)
	}
	if err != nil {
		return in.fault(err)
	}
	if o.depth > 0 && len(nodes[0].Rows) == 0 {
		p.console.Warn("the model has no covering row of two columns or more to branch on, so it is the only node")
	}
	rep.Branch = o.newManifest(in.model, nodes)

	size, err := o.measure(in.model, rep.Branch.Nodes, p.console.Progress("sizing"))
	if err != nil {
		return in.fault(err)
	}
	headline := fmt.Sprintf("depth %d, level %d: %s", o.depth, o.lift.Level, counted(len(nodes), "node"))
	if o.lift.dryRun {
		return size.finishDryRun(p, rep, o.lift, o.encoding, headline)
	}
	if err := size.check(o.lift); err != nil {
		room := float64(o.lift.MaxNonzeros)/float64(len(nodes)) - float64(in.model.Size().Nonzeros)
		return o.retry.advise(fmt.Errorf("over %s, %w", counted(len(nodes), "node"), err), o.lift, room)
	}

	bytes, err := o.write(p.files, in.model, rep.Branch, p.console.Progress("writing"))
	if err != nil {
		return err
	}
	tellChanges(p.console, rep, in.model, o.encoding)
	if o.lift.Budget > 0 {
		p.console.Say("under a budget, the guarantee covers only the lifted part of each node")
	}
	return rep.finish(p, fmt.Sprintf("%s; wrote them and %s to %s (%s, %s, %s) in %s", headline, manifestName, o.dir,
		describe(o.encoding), counted(int64(size.Nonzeros), "nonzero"), byteSize(bytes), seconds(p.console.Elapsed())))
}

// split returns the nodes of the model.
func (o branchOptions) split(in *input) ([]extform.Node, error) {
	if !o.guided {
		return extform.Branch(in.model, o.depth, o.maxNodes)
	}
	return extform.BranchGuided(context.Background(), in.model, o.depth, o.maxNodes)
}

const manifestName = "manifest.json"

var nodeFile = regexp.MustCompile(`^node\d+\.(mps|lp)(\.gz|\.zst)?$`)

// prepareFolder makes sure that dir exists and has no nodes.
func prepareFolder(files *outputs.Set, dir string) error {
	entries, _ := os.ReadDir(dir) // if it cannot be read, making or filling it fails
	for _, e := range entries {
		if e.Name() == manifestName || nodeFile.MatchString(e.Name()) { // mixed nodes would partition nothing
			return fmt.Errorf("%s already has %s; remove the earlier nodes, or choose another -dir", dir, e.Name())
		}
	}
	return files.MakeFolder(dir)
}

// measure fills in the sizes of the nodes, and returns their sum. Their plans are not
// kept, as each holds a copy of the model's columns. Once the limit is passed, the
// nodes so far stand for the rest.
func (o branchOptions) measure(m *model.Model, nodes []nodeReport, progress func(float64)) (*sizeReport, error) {
	size := &sizeReport{Exact: true}
	for k := range nodes {
		plan, err := extform.NewPlan(nodes[k].node.Apply(m), o.lift.Options)
		if err != nil {
			return nil, err
		}
		nodes[k].LiftedRows, nodes[k].matrixSize = plan.LiftedRows, matrixSize{plan.Rows, plan.Columns, plan.Nonzeros}
		size.add(plan, m, o.encoding)
		done := float64(k+1) / float64(len(nodes))
		if size.Nonzeros > float64(o.lift.MaxNonzeros) && done < 1 {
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

// write writes the nodes and their manifest, and returns the size of the nodes.
func (o branchOptions) write(files *outputs.Set, m *model.Model, list *manifest, progress func(float64)) (bytes float64, err error) {
	for k, r := range list.Nodes {
		lifted, err := extform.Lift(r.node.Apply(m), o.lift.Options)
		if err != nil {
			return 0, err
		}
		f, err := files.Create(filepath.Join(o.dir, r.File))
		if err != nil {
			return 0, err
		}
		if err := errors.Join(writers.Write(f, lifted, o.encoding), f.Close()); err != nil {
			return 0, err
		}
		bytes += float64(f.Size())
		if progress != nil {
			progress(float64(k+1) / float64(len(list.Nodes)))
		}
	}
	f, err := files.Create(filepath.Join(o.dir, manifestName))
	if err != nil {
		return 0, err
	}
	return bytes, writeJSON(f, list)
}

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

	node extform.Node
}

func (o branchOptions) newManifest(m *model.Model, nodes []extform.Node) *manifest {
	list := &manifest{Depth: o.depth, Level: o.lift.Level, Form: o.lift.Form.String(), Sense: "min"}
	if m.Maximize {
		list.Sense = "max"
	}
	for k, node := range nodes {
		r := nodeReport{
			File:       fmt.Sprintf("node%0*d%s", len(strconv.Itoa(len(nodes))), k+1, extension(o.encoding)),
			BranchedOn: []string{}, One: columnNames(m, node.One), Zero: columnNames(m, node.Zero), node: node,
		}
		for _, i := range node.Rows {
			r.BranchedOn = append(r.BranchedOn, m.Rows[i].Name)
		}
		list.Nodes = append(list.Nodes, r)
	}
	return list
}
