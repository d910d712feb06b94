package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/extform/extform/model"
	"github.com/extform/extform/proof"
)

func init() {
	register(command{
		name:    "verify",
		summary: "check a certificate of the optimum, in exact numbers",
		usage:   "extform verify [flags] MODEL PROOF",
		description: `Checks that PROOF, a certificate in the format VIPR, is about MODEL and that each of its steps
holds. It then prints what is proved, and the exit status is 0. A table needs the flags that it had before.

   extform tighten -proof towers.vipr -o tight.mps examples/towers.scp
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
	return verifyOptions{parseCommon(line, operands[0]), operands[1]}
}

func (o verifyOptions) run(p process) error {
	rep, err := o.startReport(p.files, "verify")
	if err != nil {
		return err
	}
	in, err := o.read(p.console, rep)
	if err != nil {
		return err
	}
	if err := in.checkMemory("verifying a certificate for the model", lpWork); err != nil {
		return err
	}
	if cuts := countUserCuts(in.model); cuts > 0 {
		p.console.Warn("the model has " + counted(cuts, "user cut") + "; a certificate takes them as rows, and does not show that they are valid")
	}
	var proved proof.Range
	began := p.console.Elapsed()
	err = withFile(o.proofPath, func(f *os.File, name string) (err error) {
		proved, err = verifyFile(in.model, f, name)
		rep.Proof = newProofReport(name, proved)
		return err
	})
	if err != nil {
		return err
	}
	rep.Proof.Seconds = (p.console.Elapsed() - began).Seconds()
	if err := printResult(p, proved.String()+"\n"); err != nil {
		return err
	}
	return rep.finish(p)
}

func countUserCuts(m *model.Model) (cuts int) {
	for _, r := range m.Rows {
		if r.Kind == model.UserCut {
			cuts++
		}
	}
	return cuts
}

// verifyFile checks a certificate that may be compressed, and names the file in an error.
func verifyFile(m *model.Model, f io.Reader, name string) (proved proof.Range, err error) {
	buffered := bufio.NewReader(f)
	content := io.Reader(buffered)
	switch magic, _ := buffered.Peek(2); string(magic) { // an error comes again with the first read
	case "\x1f\x8b":
		content, err = gzip.NewReader(buffered)
	case "\x28\xb5":
		content, err = zstd.NewReader(buffered, zstd.WithDecoderConcurrency(1))
	}
	if err == nil {
		proved, err = proof.Verify(m, content)
	}
	if fault, ok := errors.AsType[*proof.Error](err); ok {
		return proved, fmt.Errorf("%s:%d: %s", name, fault.Line, fault.Cause)
	} else if err != nil {
		return proved, fmt.Errorf("cannot verify %s: %w", name, err)
	}
	return proved, nil
}
