package cli

import (
	"context"
	"io"
	"math"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/extform/extform/cli/internal/console"
	"github.com/extform/extform/cli/internal/outputs"
	"github.com/extform/extform/internal/decimal"
	"github.com/extform/extform/proof"
	"github.com/extform/extform/tighten"
	"github.com/extform/extform/writers"
)

var proofFlag = text("proof", "write a certificate of the bound and the solution to `FILE`, for extform verify; .gz and .zst are compressed")

// proofOptions say where a certificate is written. The path is empty if none is wanted.
type proofOptions struct {
	path        string
	compression writers.Compression
}

func parseProof(line *commandLine) proofOptions {
	path := line.String("proof")
	ending := strings.ToLower(filepath.Ext(path))
	if slices.Contains(unwritable, ending) {
		line.fail("cannot write " + ending + " files; end the name in .gz or .zst")
	}
	return proofOptions{path, compressionOf[ending]}
}

// A proofFile is an output that waits for its certificate. Its File is nil if none is wanted.
type proofFile struct {
	*outputs.File
	proofOptions
}

func (o proofOptions) create(files *outputs.Set) (proofFile, error) {
	f, err := files.Create(o.path)
	return proofFile{f, o}, err
}

// A certifier is the result of a search.
type certifier interface {
	WriteCertificate(context.Context, io.Writer) (tighten.Certified, error)
}

// write writes the certificate of a search, notes it in the report, and returns the lines of the
// summary that tell of it. An interrupt that ended the search does not end this, but a second one does.
// Unless lack is empty, it says why there is nothing to certify.
func (f proofFile) write(p process, rep *report, found certifier, lack string) ([]string, error) {
	switch {
	case f.File == nil:
		return nil, nil
	case lack != "":
		leaveUnwritten(p, f.File, lack)
		return nil, nil
	}
	began := p.console.Elapsed()
	certified, err := f.pack(p.console, found)
	if err != nil {
		return nil, err
	}
	took := p.console.Elapsed() - began
	rep.Proof = newProofReport(f.Name(), certified.Range)
	rep.Proof.Bytes, rep.Proof.Seconds, rep.Proof.Cause = f.Size(), took.Seconds(), certified.Cause
	if certified.Cause != "" {
		p.console.Warn("the certificate proves less than the run found: " + certified.Cause)
	}
	lines := []string{summaryLine("proof", certified.String())}
	return append(lines, "wrote the certificate to "+f.Name()+" ("+byteSize(float64(f.Size()))+") in "+seconds(took)), nil
}

// pack writes a certificate through the compressor that the file's name asks for.
func (f proofFile) pack(con *console.Console, found certifier) (certified tighten.Certified, err error) {
	con.TimedStatus("deriving the certificate")
	defer con.ClearStatus()
	var packer io.WriteCloser
	switch f.compression {
	case writers.Gzip:
		packer = gzip.NewWriter(f)
	case writers.Zstd:
		packer, err = zstd.NewWriter(f, zstd.WithEncoderConcurrency(1))
	default:
		return found.WriteCertificate(context.Background(), f)
	}
	if err == nil {
		certified, err = found.WriteCertificate(context.Background(), packer)
	}
	if err == nil {
		err = packer.Close()
	}
	return certified, err
}

// A proofReport describes a certificate that was written or verified.
type proofReport struct {
	File       string  `json:"file"`
	Lower      *number `json:"lower,omitempty"`
	Upper      *number `json:"upper,omitempty"`
	Optimal    bool    `json:"optimal"`
	Optimum    string  `json:"optimum,omitempty"` // exactly, as a whole number or a fraction
	Infeasible bool    `json:"infeasible,omitempty"`

	Cause   string  `json:"cause,omitempty"`
	Bytes   int64   `json:"bytes,omitempty"`
	Seconds float64 `json:"seconds"`
}

func newProofReport(file string, proved proof.Range) *proofReport {
	r := &proofReport{File: file, Lower: outward(proved.Lower, -1), Upper: outward(proved.Upper, 1),
		Optimal: proved.IsOptimum(), Infeasible: proved.Infeasible}
	if r.Optimal {
		r.Optimum = proved.Lower.RatString()
	}
	return r
}

// outward returns an end of a range as a number whose digits in JSON are not inside the range. The
// direction is -1 for the lower end and 1 for the upper one.
func outward(end *big.Rat, direction int) *number {
	if end == nil {
		return nil
	}
	v, _ := end.Float64()
	if shown := decimal.Rat(v); shown != nil && shown.Cmp(end) == -direction {
		v = math.Nextafter(v, math.Inf(direction))
	}
	return new(number(v))
}
