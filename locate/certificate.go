package locate

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/extform/extform/internal/decimal"
	engine "github.com/extform/extform/internal/solve"
	"github.com/extform/extform/model"
	"github.com/extform/extform/proof"
	"github.com/extform/extform/siting"
	"github.com/extform/extform/tighten"
)

// Mark is the comment that a certificate of an answer starts with.
const Mark = "% extform locate\n"

// HasMark reports whether a certificate starts with [Mark], whatever its line ends. It looks at the
// first len(Mark) bytes.
func HasMark(start []byte) bool {
	rest, found := bytes.CutPrefix(start, []byte(strings.TrimSpace(Mark)))
	return found && len(rest) > 0 && (rest[0] == '\n' || rest[0] == '\r')
}

// evidence is what a certificate is made from.
type evidence struct {
	model   *model.Model
	outcome *engine.Outcome // whose point is the solution
	clients []int           // that the model of a radius has rows for

	isRounded bool // the model has rounded sums of weights, so a certificate would not be about the table
}

// newEvidence returns the evidence that a run on the model of some members has left.
func newEvidence(m *model.Model, found *engine.Outcome, members []member) evidence {
	e := evidence{model: m, outcome: found}
	for _, member := range members {
		e.clients = append(e.clients, member.client)
	}
	return e
}

// CanCertify reports whether the search has proved a bound that [Answer.WriteCertificate] can write.
// Where weights have very many digits, that needs Options.Certifiable.
func (a *Answer) CanCertify() bool {
	return !a.isRounded && a.outcome != nil && !math.IsInf(a.outcome.Bound, 0)
}

// WriteCertificate writes a certificate for [Answer.Model], as [tighten.Result.WriteCertificate] does.
// Comments before it let [Verify] check it against the table. For the least radius they name the
// chosen sites, the bound and the model's clients, and the range that is returned is that of the radius.
func (a *Answer) WriteCertificate(ctx context.Context, w io.Writer) (tighten.Certified, error) {
	if !a.CanCertify() {
		return tighten.Certified{}, errors.New("the answer has no bound to certify")
	}
	head := Mark
	if a.Goal == LeastRadius {
		head += claim{a.Chosen, a.clients, a.Bound}.String()
	}
	if _, err := io.WriteString(w, head); err != nil {
		return tighten.Certified{}, err
	}
	certified, err := a.outcome.Evidence.Write(ctx, w, a.outcome.Claim())
	if err == nil && a.Goal == LeastRadius {
		fewest := certified.Range
		certified.Range = proof.Range{Lower: decimal.Rat(0), Upper: decimal.Rat(a.Radius)}
		if exceeds(fewest, a.Question.Choose) {
			certified.Lower, certified.Cause = decimal.Rat(a.Bound), ""
		}
	}
	return tighten.Certified(certified), err
}

// Verify checks a certificate from [Answer.WriteCertificate] against a table and a question, and
// returns the range that it proves for [Answer.Value]. It makes the model anew from the table, and
// leaves the steps to [proof.Verify]. A fault in the certificate is a [*proof.Error].
func Verify(t *siting.Table, q siting.Question, certificate io.Reader) (proof.Range, error) {
	return VerifyWithin(t, q, certificate, 0)
}

// VerifyWithin is [Verify] with the limit on memory that [proof.VerifyWithin] has.
func VerifyWithin(t *siting.Table, q siting.Question, certificate io.Reader, memory int64) (proof.Range, error) {
	c, whole, err := readClaim(certificate, t)
	switch isRadius := GoalOf(t, q) == LeastRadius; {
	case err != nil:
		return proof.Range{}, err
	case isRadius && c.clients == nil:
		return proof.Range{}, &proof.Error{Line: 1, Cause: "the question is for the least radius, and the certificate is not"}
	case isRadius:
		return c.verify(t, q, whole, memory)
	case c.clients != nil:
		return proof.Range{}, &proof.Error{Line: 1, Cause: "the certificate is for the least radius, and the question is not"}
	}
	p, err := newCoverage(t, q, true)
	if err != nil {
		return proof.Range{}, err
	}
	m, _, err := p.groups.Model(q)
	if err != nil {
		return proof.Range{}, err
	}
	p.groups.AdmitEarlierBudgets(m, q)
	return proof.VerifyWithin(m, whole, memory)
}

// A claim says that the chosen sites are an answer for the least radius, and that no answer
// serves certain clients at less than the bound.
type claim struct {
	chosen, clients []int
	bound           float64
}

// String returns the claim as comments, which count sites and clients from 1.
func (c claim) String() string {
	const perLine = 20
	var text strings.Builder
	list := func(key string, indices []int) {
		for line := range slices.Chunk(indices, perLine) {
			text.WriteString("% " + key)
			for _, k := range line {
				fmt.Fprint(&text, " ", k+1)
			}
			text.WriteString("\n")
		}
	}
	list("chosen", c.chosen)
	fmt.Fprintln(&text, "% bound", c.bound)
	list("clients", c.clients)
	return text.String()
}

// readClaim reads the comments at the start of a certificate. It returns the certificate with
// empty lines in their place.
func readClaim(certificate io.Reader, t *siting.Table) (c claim, whole io.Reader, err error) {
	r, lines := bufio.NewReader(certificate), 0
	for next, _ := r.Peek(1); string(next) == "%"; next, _ = r.Peek(1) {
		line, err := r.ReadSlice('\n')
		lines++
		if errors.Is(err, bufio.ErrBufferFull) {
			return c, nil, &proof.Error{Line: lines, Cause: "the comment is too long"}
		} else if err != nil && !errors.Is(err, io.EOF) {
			return c, nil, err
		}
		if err := c.take(strings.Fields(string(line[1:])), t); err != nil {
			return c, nil, &proof.Error{Line: lines, Cause: err.Error()}
		}
	}
	return c, io.MultiReader(bytes.NewReader(bytes.Repeat([]byte("\n"), lines)), r), nil
}

// take adds what the words of a comment say.
func (c *claim) take(words []string, t *siting.Table) (err error) {
	if len(words) < 2 {
		return nil
	}
	switch words[0] {
	case "chosen":
		c.chosen, err = appendIndices(c.chosen, words[1:], len(t.Sites), "site")
	case "clients":
		c.clients, err = appendIndices(c.clients, words[1:], len(t.Clients), "client")
	case "bound":
		if c.bound, err = strconv.ParseFloat(words[1], 64); err != nil || !(c.bound >= 0) || math.IsInf(c.bound, 0) {
			return fmt.Errorf("the bound is %q, want a distance", words[1])
		}
	}
	return err
}

func appendIndices(indices []int, words []string, count int, noun string) ([]int, error) {
	for _, word := range words {
		k, err := strconv.Atoi(word)
		if err != nil || k < 1 || k > count {
			return nil, fmt.Errorf("found %s %q, want 1 to %d", noun, word, count)
		}
		if indices = append(indices, k-1); len(indices) > count {
			return nil, fmt.Errorf("there are more %ss than in the table", noun)
		}
	}
	return indices, nil
}

// verify measures the radius of the chosen sites, and has the certificate show that more sites
// than the question allows are needed below the bound.
func (c claim) verify(t *siting.Table, q siting.Question, certificate io.Reader, memory int64) (proof.Range, error) {
	fail := func(format string, args ...any) (proof.Range, error) {
		return proof.Range{}, &proof.Error{Line: 1, Cause: fmt.Sprintf(format, args...)}
	}
	p, err := newRadiusProblem(t)
	if err != nil {
		return proof.Range{}, err
	}
	s, isChosen := newSample(p), make([]bool, len(t.Sites))
	for _, j := range c.chosen {
		isChosen[j] = true
	}
	v := s.survey(func(j int) bool { return isChosen[j] })
	switch {
	case v.chosen() > q.Choose:
		return fail("the certificate chooses %d sites, and the question allows %d", v.chosen(), q.Choose)
	case math.IsInf(v.radius(), 1):
		return fail("no chosen site reaches the client %s", t.Clients[v.farthest()].Label)
	}
	s.narrow(c.bound)
	for _, i := range c.clients {
		if !p.canReach(i) {
			return fail("no site reaches the client %s, so it does not count", t.Clients[i].Label)
		}
		s.add(i)
	}
	m, err := modelBelow(t, s.members, c.bound, q.Choose)
	if err != nil {
		return proof.Range{}, err
	}
	fewest, err := proof.VerifyWithin(m, certificate, memory)
	if err != nil {
		return proof.Range{}, err
	} else if !exceeds(fewest, q.Choose) {
		return fail("the certificate does not show that more than %d sites are needed below the bound", q.Choose)
	}
	return proof.Range{Lower: decimal.Rat(c.bound), Upper: decimal.Rat(v.radius())}, nil
}

// exceeds reports whether a range lies above a count.
func exceeds(r proof.Range, count int) bool {
	return r.Lower != nil && r.Lower.Cmp(big.NewRat(int64(count), 1)) > 0
}
