package solution

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/extform/extform/internal/scan"
	"github.com/extform/extform/internal/source"
)

// readAll returns the text, and books the memory for decoding it: for its copies,
// and for an entry at each character that can start an element or an attribute.
func readAll(src *source.File) ([]byte, error) {
	var text bytes.Buffer
	for src.Next() {
		parts := 0
		for _, c := range []byte(",{<=") {
			parts += bytes.Count(src.Text, []byte{c})
		}
		if src.Book(2*source.Growth*(len(src.Text)+1) + parts*solutionEntryBytes) {
			text.Write(src.Text)
			text.WriteByte('\n')
		}
	}
	return text.Bytes(), src.Err
}

// gurobiStatus names the status codes that decide whether there is a solution.
var gurobiStatus = map[json.Number]string{"2": "optimal", "3": "infeasible", "4": "infeasible or unbounded", "5": "unbounded"}

func readGurobiJSON(src *source.File) (*solution, error) {
	var file struct {
		SolutionInfo struct{ Status, ObjVal json.Number }
		Vars         []struct {
			VarName string
			X       json.Number // older versions quote it
		}
	}
	text, err := readAll(src)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(text, &file); err != nil {
		line := 0
		if syntax := (*json.SyntaxError)(nil); errors.As(err, &syntax) {
			line = 1 + bytes.Count(text[:max(syntax.Offset-1, 0)], []byte("\n"))
		}
		return nil, src.FaultAt(line, "this is not a Gurobi JSON solution: "+err.Error())
	}
	s := &solution{}
	s.stateValue(string(file.SolutionInfo.ObjVal))
	s.optimal, err = checkStatus(gurobiStatus[file.SolutionInfo.Status])
	if err != nil {
		return nil, src.FaultAt(0, err.Error())
	}
	for k, v := range file.Vars {
		x, err := scan.Number([]byte(v.X))
		if err != nil || v.VarName == "" {
			return nil, src.FaultAt(0, fmt.Sprintf(`entry %d of "Vars" needs a "VarName" and a finite "X"`, k+1))
		}
		s.entries = source.Push(s.entries, solutionEntry{name: v.VarName, value: x})
	}
	return s, nil
}

// readCPLEXXML reads the first solution in the file.
func readCPLEXXML(src *source.File) (*solution, error) {
	text, err := readAll(src)
	if err != nil {
		return nil, err
	}
	d := xml.NewDecoder(bytes.NewReader(text))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is decoded already
	s := &solution{}
	for {
		token, err := d.Token()
		line, _ := d.InputPos()
		if errors.Is(err, io.EOF) {
			err = errors.New("there is no CPLEXSolution element")
		}
		switch element := token.(type) {
		case xml.StartElement:
			err = s.addCPLEX(element, line)
		case xml.EndElement:
			if element.Name.Local == "CPLEXSolution" {
				return s, nil
			}
		}
		if err != nil {
			return nil, src.FaultAt(line, err.Error())
		}
	}
}

func (s *solution) addCPLEX(element xml.StartElement, line int) (err error) {
	attribute := map[string]string{}
	for _, a := range element.Attr {
		attribute[a.Name.Local] = a.Value
	}
	switch element.Name.Local {
	case "header":
		s.optimal, err = checkStatus(attribute["solutionStatusString"])
		if err == nil && attribute["primalFeasible"] == "0" {
			err = errors.New("there is no solution: CPLEX says that the point is not feasible")
		}
	case "variable":
		e := solutionEntry{name: attribute["name"], line: line}
		if len(s.entries) == 0 {
			s.unnamed = e.name == ""
		}
		if s.unnamed && attribute["index"] != strconv.Itoa(len(s.entries)) {
			return fmt.Errorf("a variable without a name has the index %s, want %d", scan.Quote(attribute["index"]), len(s.entries))
		}
		e.value, err = scan.Number([]byte(attribute["value"]))
		s.entries = source.Push(s.entries, e)
	}
	return err
}
