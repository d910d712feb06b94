//go:build linux

package main

import (
	"flag"
	"fmt"
	"slices"
	"strings"
)

// A group is the instances of one table.
type group struct {
	name      string
	timed     bool // beside a solver, tighten gets a share of the time limit and not its default effort
	instances []instance
}

var (
	sixteen = group{"sixteen", true, []instance{
		public("pace/hs_084.hgr").optimum(491), public("pace/hs_090.hgr").optimum(428),
		public("pace/hs_063.hgr").optimum(530), public("pace/hs_028.hgr").optimum(902),
		public("pace/hs_044.hgr").optimum(694), public("pace/hs_056.hgr").optimum(2151),
		public("pace/hs_055.hgr").optimum(144), public("pace/hs_100.hgr").seen(131),
		public("pace/ds_052.gr").optimum(437), public("pace/ds_038.gr").optimum(295),
		public("pace/ds_051.gr").optimum(849), public("pace/ds_082.gr").optimum(784),
		seeded("sites", 2000).optimum(184), seeded("wsites", 2000).optimum(17186),
		seeded("disk", 2000).optimum(186), public("miplib/seymour.mps.gz").optimum(423),
	}}
	sideRows = group{"siderows", false, []instance{
		seeded("maxcover", 2000).optimum(96874).maximized(), seeded("maxcover-loose", 2000).optimum(96874).maximized(),
		seeded("penalty", 2000).optimum(74538).maximized(), seeded("partial", 2000).optimum(153),
		seeded("backup", 2000).optimum(802).maximized(), seeded("apart", 2000).optimum(17370),
		seeded("quota", 2000).optimum(17497), seeded("twice", 2000).optimum(366),
		seeded("packing", 2000).optimum(27475).maximized(),
	}}

	// The values with a number of sites are those that Máximo, Cordeau and Nascimento published.
	cities = group{"cities", false, []instance{
		city("NewYork", 400, 50).optimum(1153640), city("NewYork", 400, 60).optimum(1288174),
		city("NewYork", 400, 70).optimum(1396333), city("NewYork", 400, 80).optimum(1481434),
		city("NewYork", 400, 90).optimum(1539992), city("NewYork", 400, 100).seen(1574256),
		city("Bronx", 600, 50).optimum(1205051), city("Bronx", 600, 60).optimum(1290635),
		city("Bronx", 600, 70).seen(1348232), city("Bronx", 600, 80).seen(1376061),
		city("Bronx", 600, 90).seen(1384376), city("Bronx", 600, 100).seen(1385099),
		city("NewYork", 400, 0).seen(119), city("Bronx", 600, 0).seen(105),
	}}
	pace = group{"pace", true, []instance{
		public("pace/large_005.hgr").optimum(1322), public("pace/large_076.hgr").optimum(1798),
		public("pace/large_011.hgr").optimum(2115), public("pace/large_019.hgr").seen(1646),
		public("pace/large_035.hgr").seen(1021), public("pace/large_071.hgr").seen(2107),
	}}
	assignment = group{"assignment", false, []instance{
		public("gap/c10100").optimum(1402), public("gap/c20100").optimum(1243), public("gap/d05100").optimum(6353),
		public("gap/d10100").optimum(6347), public("gap/e10100").optimum(11577), public("gap/e20100").optimum(8436),
	}}
	hardForCuts = group{"hard", false, []instance{
		public("orlib/scpb1.txt").optimum(69), public("orlib/scpnrg1.txt").seen(176),
		public("steiner/data.27").optimum(18), public("steiner/data.45").optimum(30),
		public("orlib/scpcyc06.txt").seen(60), public("orlib/scpclr10.txt").optimum(25), public("pace/hs_100.hgr").seen(131),
	}}

	// These two are measured for time and memory, and need no best values.
	large = group{"large", false, []instance{
		public("orlib/rail507.txt"), public("orlib/scpnrh1.txt"), public("pace/ds_062.gr.gz"),
		public("miplib/harp2.mps.gz"), public("miplib/cap6000.mps.gz"), public("gap/d201600"),
	}}
	scaling = group{"scaling", false, []instance{
		seeded("disk", 2000), seeded("disk", 20000), seeded("maxcover", 2000).maximized(), seeded("maxcover", 20000).maximized(),
	}}
)

// setting returns the flags with which tighten runs on the group, if a timed one gets so many seconds.
func (g group) setting(seconds float64) setting {
	if g.timed {
		return timed(seconds)
	}
	return ""
}

// suitsClp reports whether clp can confirm the bounds of a group in seconds.
func (g group) suitsClp() bool { return g.name != cities.name && g.name != pace.name }

// onGroups declares the flags of a table whose runs are on groups of instances, and are made only [once].
func onGroups(flags *flag.FlagSet, all []group, table func(b *bench, picked []group)) func(*bench) {
	var names []string
	for _, g := range all {
		names = append(names, g.name)
	}
	only := flags.String("only", "", "a `list` of groups ("+strings.Join(names, ", ")+") and instances, such as cities,hs_084 (default all)")
	folder := flags.String("results", "results", "the `folder` of finished runs, which are not repeated; delete its tightened/ after a change to extform")
	printOnly := flags.Bool("print", false, "run nothing, and print the tables from the finished runs")
	return func(b *bench) {
		picked, err := pick(*only, all...)
		b.fail(err)
		b.openResults(*folder, *printOnly)
		table(b, picked)
	}
}

// pick returns the groups and instances that a list names, or all for an empty list.
func pick(list string, groups ...group) (picked []group, err error) {
	if list == "" {
		return groups, nil
	}
	names, used := strings.Split(list, ","), map[string]bool{}
	for _, g := range groups {
		whole := slices.Contains(names, g.name)
		g.instances = slices.DeleteFunc(slices.Clone(g.instances), func(in instance) bool {
			used[in.name] = true
			return !whole && !slices.Contains(names, in.name)
		})
		used[g.name] = true
		if len(g.instances) > 0 {
			picked = append(picked, g)
		}
	}
	for _, name := range names {
		if !used[name] {
			return nil, fmt.Errorf("there is no group or instance %q", name)
		}
	}
	return picked, nil
}
