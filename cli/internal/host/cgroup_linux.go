package host

import (
	"math"
	"os"
	"path"
	"slices"
	"strings"
)

// cgroupFiles names the figures of one version of cgroups.
type cgroupFiles struct {
	limits     []string
	usage      string
	statPrefix string // of the keys in memory.stat that count the descendants too
}

var (
	cgroupV1 = cgroupFiles{[]string{"memory.limit_in_bytes"}, "memory.usage_in_bytes", "total_"}
	// Above memory.high a process is not killed, but is slowed to a crawl.
	cgroupV2 = cgroupFiles{[]string{"memory.max", "memory.high"}, "memory.current", ""}
)

// cgroupRoom returns the least room in the memory cgroups that the file membership
// lists, and in their ancestors.
func cgroupRoom(membership, root string) float64 {
	room := math.Inf(1)
	text, _ := os.ReadFile(membership) // without it, there is no limit
	for line := range strings.Lines(string(text)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, ok := strings.Cut(rest, ":")
		switch {
		case ok && controllers == "":
			room = min(room, cgroupV2.room(root, group))
		case slices.Contains(strings.Split(controllers, ","), "memory"):
			// Controllers that are mounted together have a folder under their joint
			// name, or a link under each name, or both.
			room = min(room, cgroupV1.room(path.Join(root, controllers), group), cgroupV1.room(path.Join(root, "memory"), group))
		}
	}
	return room
}

// room returns the least room in a group and its ancestors. Cached files make way,
// so they count as room.
func (c cgroupFiles) room(mount, group string) float64 {
	room := math.Inf(1)
	for group = path.Clean("/" + group); ; group = path.Dir(group) {
		dir := path.Join(mount, group)
		for _, file := range c.limits {
			if limit, ok := figure(path.Join(dir, file), ""); ok {
				used, _ := figure(path.Join(dir, c.usage), "")
				active, _ := figure(path.Join(dir, "memory.stat"), c.statPrefix+"active_file ")
				inactive, _ := figure(path.Join(dir, "memory.stat"), c.statPrefix+"inactive_file ")
				room = min(room, limit-used+active+inactive)
			}
		}
		if group == "/" {
			return room
		}
	}
}
