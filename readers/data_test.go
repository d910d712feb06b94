package readers_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/extform/extform/dev/testkit"
	"github.com/extform/extform/readers"
	"github.com/extform/extform/writers"
)

// Published LP values of the public instances.
var lpValues = map[string]float64{
	"sc_1000_1": 429, "sc_157_0": 94050, "sc_9_0": 3, "petersen_graph.hgr": 2.5, "chess.dat": 6,
	"scp41.txt": 429, "scp46.txt": 557.25, "scp48.txt": 488.6667, "scp49.txt": 638.5385, "scp410.txt": 513.5, "scp54.txt": 240.5,
	"scp61.txt": 133.1396, "scpa1.txt": 246.8368, "scpb1.txt": 64.5417, "scpe1.txt": 3.479492, "scpcyc06.txt": 48, "rail507.txt": 172.1456,
	"data.9": 3, "data.15": 5, "data.27": 9, "data.45": 15, "data.81": 27,
	"stein27_nocard.mps": 9, "stein27.mps": 13, "seymour.mps.gz": 403.846474, "p0033.mps": 2520.5717, "lseu.mps": 834.6824,
	"mod008.mps": 290.9311, "p0282.mps": 176867.50, "p0548.mps": 315.2549, "p2756.mps": 2688.75,
}

// Published optima; for a file of several problems, that of the first.
var optima = map[string]float64{
	"knapPI_1_100_1000_1": 9147, "knapPI_3_1000_1000_1": 14390, "f1_l-d_kp_10_269": 295, "f5_l-d_kp_15_375": 481.0694,
	"ks_19_0": 12248, "kplib_strong_n50_R1000_s000.kp": 17539, "weing1.dat": 141278, "mknap1.txt": 3800, "knapPI_1_50_1000.csv": 8373,
}

// publicFiles returns the files in these folders: the small ones, or all in a full run.
func publicFiles(t *testing.T, folders ...string) (files []string) {
	t.Helper()
	for _, folder := range folders {
		found, err := filepath.Glob(testkit.Data(t, folder) + "/*")
		if err != nil || len(found) == 0 {
			t.Fatalf("no files in %s: %v", folder, err)
		}
		for _, file := range found {
			info, err := os.Stat(file)
			testkit.Check(t, err)
			if info.Size() < 30_000 || testkit.Full() {
				files = append(files, file)
			}
		}
	}
	return files
}

func TestPublicInstancesReadByContentAlone(t *testing.T) {
	for _, file := range publicFiles(t, "cover", "gap", "knapsack", "miplib", "orlib", "pace", "steiner") {
		name := filepath.Base(file)
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := testkit.Load(t, file)
			testkit.Check(t, m.Validate())
			if want, ok := lpValues[name]; ok {
				testkit.Near(t, "the LP value", testkit.Bound(t, m), want, 1e-6)
			}
			if want, ok := optima[name]; ok {
				testkit.Near(t, "the optimum", testkit.Solve(t, "cbc", testkit.Save(t, m, writers.Options{Format: writers.LP})), want, 1e-6)
			}
		})
	}
}

func TestMIPLIBKeepsItsLPValueThroughLPAndBack(t *testing.T) {
	for _, file := range publicFiles(t, "miplib") {
		if name := filepath.Base(file); name == "thor50dday.mps.gz" || name == "uccase12.mps.gz" { // too much for glpsol
			continue
		}
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			want := testkit.Solve(t, "clp", file)
			lp := testkit.Load(t, testkit.Save(t, testkit.Load(t, file), writers.Options{Format: writers.LP}))
			for _, format := range []writers.Format{writers.LP, writers.MPS} {
				path := testkit.Save(t, lp, writers.Options{Format: format, Relax: true})
				for _, solver := range []string{"clp", "glpsol"} {
					testkit.Near(t, solver+" on "+format.String(), testkit.Solve(t, solver, path), want, 1e-7)
				}
			}
		})
	}
}

func TestFilesThatSolversWrite(t *testing.T) {
	solvers := testkit.Solvers(t, "cbc", "glpsol")
	const text = `min
 3 x + 2 y - z + w
st
 a: x + y + z >= 1.5
 b: - x + 2.5 z = 0.5
 c: 1 <= y - w <= 2.5
bounds
 -2 <= y <= 5
 z free
 -inf <= w <= 3
binary
 x
general
 y
end`
	path := testkit.Save(t, testkit.Parse(t, text), writers.Options{})
	want := testkit.Solve(t, "cbc", path)
	for _, solver := range solvers {
		for _, out := range []string{"out.lp", "out.mps"} {
			dir := t.TempDir()
			testkit.Run(t, dir, solver, map[string][]string{
				"cbc":    {path, "-presolve", "off", "-export", out},
				"glpsol": {"--freemps", path, "--check", "--w" + out[len("out."):], out},
				"highs":  {"--write_model_file", out, path},
				"scip":   {"-c", "read " + path + " write problem " + out + " quit"},
			}[solver]...)
			files, _ := filepath.Glob(filepath.Join(dir, out+"*")) // cbc adds .gz
			if len(files) != 1 {
				t.Fatalf("%s wrote %v", solver, files)
			}
			again := testkit.Save(t, testkit.Load(t, files[0]), writers.Options{})
			testkit.Near(t, solver+"'s "+out, testkit.Solve(t, "cbc", again), want, 1e-9)
		}
	}
}

func TestTruncatedPublicInstancesAreErrors(t *testing.T) {
	for name, layout := range map[string]string{
		"orlib/scp41.txt": "scp", "orlib/rail507.txt": "rail", "steiner/data.27": "stn", "cover/sc_157_0": "coursera",
		"knapsack/ks_19_0": "kp", "knapsack/weing1.dat": "mknap", "knapsack/mknap1.txt": "mknap",
		"gap/c10100": "gap", "gap/d05100": "gap", "gap/e20100": "gap",
	} {
		text := testkit.ReadFile(t, testkit.Data(t, name))
		for _, share := range []float64{0.3, 0.6, 0.9} {
			cut := text[:strings.LastIndex(text[:int(share*float64(len(text)))], "\n")]
			_, err := readers.Read(strings.NewReader(cut), readers.Options{File: name})
			testkit.WantError(t, err, "the file ends before")
			testkit.WantError(t, err, "read as "+layout)
		}
	}
}
