package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/locate"
	"github.com/extform/extform/model"
	"github.com/extform/extform/proof"
)

func init() {
	register(command{
		name:    "verify",
		summary: "check a certificate of the optimum, in exact numbers",
		usage:   "extform verify [flags] MODEL PROOF",
		description: `Checks that PROOF, a certificate in the format VIPR, is about MODEL and that each of its steps
holds. It then prints what is proved, and the exit status is 0.
If MODEL is a table, repeat the flags for tables, such as -within, that the proof was made with.

   extform solve -proof towers.vipr examples/towers.scp
   extform verify examples/towers.scp towers.vipr`,
		flags: commonFlags(),
		parse: parseVerify,
	})
}

type verifyOptions struct {
	commonOptions
	proofPath string
}

func parseVerify(line *commandLine) job {
	operands := line.exactly(2, "a MODEL and a PROOF")
	if operands[0] == "-" && operands[1] == "-" {
		line.fail("the model and the certificate cannot both come from standard input")
	}
	o := verifyOptions{parseCommon(line, operands[0]), operands[1]}
	o.reading.Exact, o.wantsExact = true, true
	return o
}

func (o verifyOptions) run(p process) error {
	rep, err := o.startReport(p.files, "verify")
	if err != nil {
		return err
	}
	var proved proof.Range
	err = withFile(o.proofPath, func(f *os.File, name string) error {
		certificate, err := unpack(f)
		if err != nil {
			return blame(name, err)
		}
		verify, err := o.readSubject(p.console, rep, certificate)
		if err != nil {
			return err
		}
		began := p.console.Elapsed()
		proved, err = verify(certificate)
		rep.Proof = newProofReport(name, proved)
		rep.Proof.Seconds = (p.console.Elapsed() - began).Seconds()
		return blame(name, err)
	})
	if err != nil {
		return err
	}
	if err := printResult(p, proved.String()+"\n"); err != nil {
		return err
	}
	return rep.finish(p)
}

// readSubject reads what a certificate should be about, and returns the check against that. It is
// the model, or for a certificate from locate it may be the table with its question.
func (o verifyOptions) readSubject(con *console.Console, rep *report, certificate *bufio.Reader) (func(io.Reader) (proof.Range, error), error) {
	file, err := o.open()
	if err != nil {
		return nil, err
	}
	defer file.close()
	start, _ := certificate.Peek(len(locate.Mark)) // an error comes again with the first read
	if locate.HasMark(start) && file.isTable {
		in, err := o.readQuestion(con, rep, file)
		if err != nil {
			return nil, err
		}
		con.Say(summaryLine("question", goalText[locate.GoalOf(in.table, o.question)]))
		o.tellOfUnreachable(con, rep, in)
		return func(r io.Reader) (proof.Range, error) {
			return locate.VerifyWithin(in.table, o.question, r, certificateMemory())
		}, nil
	}
	in, err := o.readFrom(con, rep, file)
	if err != nil {
		return nil, err
	}
	if err := in.checkMemory("verifying a certificate for the model", lpWork); err != nil {
		return nil, err
	}
	if cuts := countUserCuts(in.model); cuts > 0 {
		con.Warn("the model has " + counted(cuts, "user cut") + "; a certificate takes such cuts as rows, and does not show that they are valid")
	}
	if in.table != nil {
		in.table.AdmitEarlierBudgets(in.model, o.question)
	}
	return func(r io.Reader) (proof.Range, error) { return proof.VerifyWithin(in.model, r, certificateMemory()) }, nil
}

// tellOfUnreachable names the clients that no site can reach. A certificate of locate says nothing about them.
func (o verifyOptions) tellOfUnreachable(con *console.Console, rep *report, in *input) {
	var labels []string
	for _, i := range in.table.Unreachable(cmp.Or(o.question.Within, math.Inf(1))) {
		labels = append(labels, visible(in.table.Clients[i].Label))
	}
	if rep.Table.Unreachable = len(labels); labels != nil {
		con.Warn(fmt.Sprintf("%s: no site reaches %s of the %s, so the model leaves them out, and the optimum is about the others: %s",
			in.name, grouped(int64(len(labels))), counted(len(in.table.Clients), "client"), listed(labels)))
	}
}

func countUserCuts(m *model.Model) (cuts int) {
	for _, r := range m.Rows {
		if r.Kind == model.UserCut {
			cuts++
		}
	}
	return cuts
}

// unpack returns the text of a certificate that may be compressed.
func unpack(f io.Reader) (text *bufio.Reader, err error) {
	buffered := bufio.NewReader(f)
	content := io.Reader(buffered)
	switch magic, _ := buffered.Peek(2); string(magic) { // an error comes again with the first read
	case "\x1f\x8b":
		content, err = gzip.NewReader(buffered)
	case "\x28\xb5":
		content, err = zstd.NewReader(buffered, zstd.WithDecoderConcurrency(1))
	}
	return bufio.NewReader(content), err
}

// blame names the file of a certificate in an error, unless that is nil.
func blame(name string, err error) error {
	if fault, ok := errors.AsType[*proof.Error](err); ok {
		return fmt.Errorf("%s:%d: %s", name, fault.Line, fault.Cause)
	} else if err != nil {
		return fmt.Errorf("cannot verify %s: %w", name, err)
	}
	return nil
}
