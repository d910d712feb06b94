package readers

// A Layout is a way to put a model in a file.
type Layout string

// The layouts.
const (
	MPS      Layout = "mps"      // fixed or free
	LP       Layout = "lp"       // CPLEX-LP
	SCP      Layout = "scp"      // OR-Library set covering, by rows
	Rail     Layout = "rail"     // OR-Library set covering, by columns
	Steiner  Layout = "stn"      // Steiner triple covering
	HGR      Layout = "hgr"      // PACE hitting set
	Coursera Layout = "coursera" // set covering by columns, rows from 0
	FIMI     Layout = "fimi"     // transactions as columns, items as rows
	KP       Layout = "kp"       // one knapsack
	Pisinger Layout = "pisinger" // Pisinger's knapsack collections
	MKnap    Layout = "mknap"    // OR-Library multidimensional knapsacks
	GR       Layout = "gr"       // PACE dominating set
	GAP      Layout = "gap"      // generalized assignment
	Table    Layout = "table"    // clients and sites, as a spreadsheet saves them
	Sets     Layout = "sets"     // a line of labels for each set to hit, as in an edge list
	DIMACS   Layout = "dimacs"   // a graph, as its vertex cover
)

// Layouts returns all layouts.
func Layouts() []Layout {
	return []Layout{MPS, LP, SCP, Rail, Steiner, HGR, Coursera, FIMI, KP, Pisinger, MKnap, GR, GAP, Table, Sets, DIMACS}
}
