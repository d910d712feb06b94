// Package siting reads clients, sites and the distances between them, and makes the model
// of a question about them: which sites serve everyone, or the most people.
//
// [Read] takes a table of distances, as a matrix or as a list of pairs, and lists of places
// with weights, costs and coordinates. docs/tables.md describes these files.
//
// # How columns are told apart
//
// An [Assignment] decides first, then the lists, and then the shape of the data. Headings only
// choose among the readings that the shape allows. The shape is taken from the first 300,000
// cells, or from the first 100,000 if the table has over 100 columns.
//
// Where several readings remain, Read asks: it returns an error that shows the Assignment for each.
//
// These rules hold for a table of any shape:
//
//   - Two columns make a list of pairs if each repeats its labels, but no two lines agree in both.
//   - A square with zeros on its diagonal is a matrix, even without a header or without labels.
//   - A table with coordinates is a list of places. It lists pairs only if it has distances too, and
//     its headings name both sides or the coordinates repeat with one of them.
//   - The first line of a list is data if it has numbers just where the lines below do. Read asks what
//     the columns of any other table without headings hold.
//   - A running number, or a rank within each client, is an id and is left out. In a matrix of
//     few lines it might be a site, so Read asks.
//   - Numbers under an unknown heading may be weights. They are left out, and a [Question] with
//     Choose or Spend then asks about them.
//   - Such numbers may also be costs. A Question with Spend asks about them, and the others warn.
//   - If nothing tells clients from sites, the clients come first, or are the origins. There is a
//     warning if the sites then outnumber them.
//
// In a list of pairs, a column with one value for each client is a fact about the client. So a
// column of weights shows which side the clients are.
//
// In a matrix, a column of text is left out with a warning. If the other columns have numbered
// headings, a column without one gets a warning too. Read asks about:
//
//   - such a column, if its numbers stand out as well
//   - a column of whole numbers among fractions, or one of another scale than the rest
//   - a column that is the least, the greatest, the sum or the mean of the others
//   - two neighbouring columns that look like coordinates
//   - one more column or line beside a square, if its numbers break the triangle inequality
//   - a line among the first or the last three that is unlike the others
//
// A column whose numbers look just like distances, under an unknown heading, passes for a site.
// docs/tables.md lists the misreadings of this kind that are known.
package siting
