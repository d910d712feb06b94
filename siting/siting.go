package siting

import "github.com/extform/extform/internal/source"

// A Table has the clients and the sites, in the order of their files, and knows the
// distances between them.
type Table struct {
	Clients  []Client
	Sites    []Site
	Geometry Geometry // what the places' points mean
	Summary  Summary
	Notices  []string // choices made, or parts left out, that the user should hear of

	given   *Reach    // the distances of a table, up to within; nil if they come from the points
	within  float64   // as in [Options]
	nearest []float64 // for each client of a table, the least distance, even beyond within
	space   space
	memory  int64 // the bytes that are left of Options.Memory

	file        string // that names the clients
	clientLines []int  // in that file
	weights     doubt
	costs       doubt
}

// A Client is a place that wants to be served.
type Client struct {
	Label  string
	Weight float64 // 1 if the files give no weights
	At     Point
}

// A Site is a place that can serve clients.
type Site struct {
	Label string
	Cost  float64 // 1 if the files give no costs, and 0 if it is built
	Built bool    // it is open already
	At    Point
}

// A Point is a position. On the sphere, X is the longitude and Y the latitude, in degrees.
type Point struct{ X, Y float64 }

// A Geometry says where points lie.
type Geometry int

// The geometries.
const (
	NoPoints Geometry = iota // some place has no coordinates
	Plane                    // straight lines are in the unit of the coordinates
	Sphere                   // straight lines are great circles of the earth, in kilometres
)

// A Summary says how the files were read. Each of its texts names the column or line
// that something came from, and is empty if the files do not have that thing.
type Summary struct {
	Clients, Sites        string
	Weights, Costs, Built string
	Coordinates           string

	// Distances is empty if they are computed from the coordinates.
	Distances   string
	Count       int64   // of the distances in the table, or under YesOrNo of the pairs that serve
	Least, Most float64 // of those distances
	Unit        string  // that they were written with; "h:mm" for times, which become minutes
	YesOrNo     bool    // the table says which site serves which client, and has no distances

	LeftOut    []string // the columns and lines that were not used
	Incomplete int      // how many places Options.SkipIncomplete has left out
}

// An Error is a fault in a file. It has the fields File, Line and Cause. Lines count from 1,
// and a fault that has no one place has the line 0.
type Error = source.Error

// A doubt is a problem with the weights or with the costs. It is kept until a question needs them.
type doubt struct {
	fault   error  // they are incomplete, or several columns could hold them
	unused  error  // there are none, but a column that was left out might hold them
	warning string // about that column, for a question that can do without
}
