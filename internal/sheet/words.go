package sheet

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// A Wording is a set of words for a heading, in any case and with any punctuation.
type Wording struct {
	source  string
	pattern func() *regexp.Regexp // it is compiled on first use, as most runs read no table
}

func newWording(pattern string) Wording {
	return Wording{pattern, sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) })}
}

// Matches reports whether cell is one of the words. A remark in brackets may follow, as in "Cost (k$)".
func (w Wording) Matches(cell string) bool {
	const longest = 40 // bytes; it spares long labels the search
	if len(cell) > longest {
		return false
	}
	if at := strings.IndexAny(cell, "(["); at > 0 && w.Matches(cell[:at]) {
		return true
	}
	return w.pattern().MatchString(Letters(cell))
}

// Letters returns the letters of a heading in lower case, and its digits.
func Letters(heading string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, heading)
}

const (
	idSuffix  = `s?(code)?(id|oid|fid|name|no|index|idx)?`
	origins   = `(origin|orig|from|source|src|input|start)`
	targets   = `(dest|destination|dst|to|target|end)`
	direction = `(` + origins + `|` + targets + `)?`
	currency  = `(in)?k?(usd|eur|gbp|chf)?`
	year      = `((19|20)?\d\d)?`
	position  = `(` + origins + `|` + targets + `|near|point|centroid|cent|center|centre|intpt|gps|coord|decimal|client|site|demand|facility)?`
	degrees   = `(d|dd|deg|degree|degrees|wgs84|coord)?` + year
	lengths   = `(m|km|mi|miles|min|minutes|s|sec|seconds|h)`
)

// The words for labels.
var (
	ClientWords      = newWording(direction + `(client|customer|demand(point|node)?)` + idSuffix)
	SiteWords        = newWording(direction + `(site|facility|facilities|depot|station|candidate|warehouse)` + idSuffix)
	OriginWords      = newWording(origins + idSuffix + `|in(fid|id)|incident` + idSuffix + `|von`)
	DestinationWords = newWording(targets + idSuffix + `|(near|hub)(fid|id|name)|nach`)
	// HomeWords and ServiceWords name things that are mostly clients, and mostly sites.
	HomeWords    = newWording(`(town|village|city|county|district|zone|area|tract|block|zip|postcode|household|ort|dorf|gemeinde|kunde|commune)` + idSuffix)
	ServiceWords = newWording(`(store|shop|clinic|hospital|school|hub|tower|plant|supply|standort|filiale|lager)` + idSuffix)
	LabelWords   = newWording(`(id|geoid|fips|code|name|label|index|place|point|node|location|level\d|fromto|nr|no|nom|nombre)` + idSuffix + year)
	// ProperNames are words for labels that may also be the name of one site.
	ProperNames = newWording(`(depot|station|warehouse)s?|sites|target|source|start|end`)
	// CounterWords head the numbers that a program gives to its lines.
	CounterWords = newWording(`|unnamed\d+|o?id|[oi]?fid|ogcfid|objectid\d?|row(id|no|number)?|index`)
)

// The words for numbers.
var (
	WeightWords = union(newWording(`weights?|demand|people|(tot|total)?(pop|population)(tot|total|est)?`+year+`|inhabitants|residents`), ForeignWeightWords)
	// ForeignWeightWords may also name a place, as Poblacion does in the Philippines.
	ForeignWeightWords = newWording(`einwohner|gewicht|habitantes|habitants|poblaci[oó]n|popula[cç][aã]o|peso|poids`)
	CostWords          = newWording(`(fixed|opening|setup|building|build|construction|site|facility|annual)?costs?` + currency +
		`|(fix|bau)?kosten|co[uû]ts?|cost[eo]s?`)
	BuiltWords = newWording(`(is|already)?(built|existing|exists|open|opened)|predefined(loc)?`)
	XWords     = newWording(position + `x(coord|coordinate|m|km|utm)?|utmx|eastings?|rechtswert`)
	YWords     = newWording(position + `y(coord|coordinate|m|km|utm)?|utmy|northings?|hochwert`)
	LatWords   = newWording(position + `(lat|latitude|latitud|breite|breitengrad)` + degrees)
	LonWords   = newWording(position + `(lon|long|lng|longitude|longitud|länge|längengrad)` + degrees)

	DistanceWords = newWording(`totalcost|(total|travel|network|road|drive|driving|walking)*` +
		`(dist|distances?|time|duration|length|minutes|seconds|km|miles|(kilo)?met(er|re)s)(in)?` + lengths + `?`)
	// MeasureWords are looser than DistanceWords, as in NEAR_DIST or travel_time_p50.
	MeasureWords = newWording(`(near|hub|total|travel|walk|drive|net|euclid|geo)\pL*(dist|distance|time|minutes|miles|meters)(p\d+|` + lengths + `)?` +
		`|distan[zc]\pL*|entfernung\pL*|fahrzeit\pL*|minuten|mins?|aggcost`)

	// AsideWords head what is surely no part of the model.
	AsideWords = newWording(`(grand)?total|totals|summe|gesamt|sum|average|capacity|notes?|remarks?|comments?|shape(length|leng|area)`)
	// StatisticWords head what sums up the distances of a line.
	StatisticWords = newWording(`(mean|avg|median|min|minimum|max|maximum|std|stddev|nearest|closest|farthest)(dist|distance|time|site|km)?`)
	// RankWords head the place of a site among those near a client.
	RankWords = newWording(`(near|dest|destination|facility)?rank`)
	// PropertyWords head other numbers that describe a place.
	PropertyWords = newWording(`count|price|preis|prix|precio|rent|budget|households|(zip|post|postal)(code)?|plz|elevation|altitude|year|income|priority|score|size|area(km2)?`)
)

// Unions of the words above, which spare most cells a search for each.
var (
	// LineWords label the lines of a matrix that are no places.
	LineWords = union(AsideWords, CostWords, WeightWords, BuiltWords)
	// RoleWords suggest a role for a column.
	RoleWords = union(ClientWords, SiteWords, OriginWords, DestinationWords, LineWords, DistanceWords, MeasureWords, XWords, YWords, LatWords, LonWords)
)

func union(wordings ...Wording) Wording {
	var patterns []string
	for _, w := range wordings {
		patterns = append(patterns, w.source)
	}
	return newWording(strings.Join(patterns, "|"))
}

// These match a heading or label that has such a word among others, as in "Population over 65".
var (
	MentionsWeight = regexp.MustCompile(`(?i)(^|[^\pL])(pop|population|people|weight|households|residents|demand)([^\pL\d]+\pL|[^\pL\d]*(\d{4})?$)`).MatchString
	MentionsCost   = regexp.MustCompile(`(?i)(^|[^\pL])(costs?|built|existing|usd|eur|gbp)([^\pL]|$)|[$€£]`).MatchString
)

// EndsInX matches a heading such as pos_x or POS_X, but neither Box nor Depot_X.
var EndsInX = regexp.MustCompile(`(^|[^\pL])x[^\pL]*$|^\P{Ll}+_X$`).MatchString

// idEnding matches a heading whose last word is "id", as in tract_id and TractID, but not Madrid.
var idEnding = regexp.MustCompile(`[^\pL](?i:[of]?id|code|name|key)$|\p{Ll}([OF]?I[Dd]|Code|Name)$`)

// NamesAnID reports whether a heading says that its column has ids.
func NamesAnID(heading string) bool {
	return idEnding.MatchString(heading) || CounterWords.Matches(heading) || LabelWords.Matches(heading)
}

// HeadsLabels reports whether cell is a usual word above the clients.
func HeadsLabels(cell string) bool {
	return cell != "" && MatchesAny(cell, ClientWords, OriginWords, HomeWords, LabelWords, DistanceWords)
}

// MatchesAny reports whether cell is one of any of these words.
func MatchesAny(cell string, wordings ...Wording) bool {
	return slices.ContainsFunc(wordings, func(w Wording) bool { return w.Matches(cell) })
}
