package main

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// expect runs a command in this process, and fails the test unless it has a status.
func expect(t testing.TB, want int, args ...string) (stdout, stderr string) {
	t.Helper()
	stdout, stderr, status := weir(t.Context(), "", args...)
	if status != want {
		t.Fatalf("weir %s: status %d, want %d\n%s", strings.Join(args, " "), status, want, stderr)
	}
	return stdout, stderr
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// edit replaces the matches of a pattern in a file.
func edit(t *testing.T, path, pattern, with string) {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	changed := regexp.MustCompile(pattern).ReplaceAll(data, []byte(with))
	if bytes.Equal(data, changed) {
		t.Fatalf("%s has no %s", path, pattern)
	}
	check(t, os.WriteFile(path, changed, 0o666))
}

func TestOnlyAnotherVersionNeedsMix(t *testing.T) {
	dir := t.TempDir()
	manifest := filepath.Join(dir, "plan", "weir.json")
	expect(t, statusDone, "run", "web-t1", "--set", "users=[2, 3, 4]", "--set", "run.precision=20%", "--out", dir, "--shard", "0/3")

	edit(t, manifest, `"platform": ".*"`, `"platform": "abacus"`)
	if _, said := expect(t, statusDone, "resume", dir, "--shard", "1/3"); !strings.Contains(said, "(abacus) wrote in") {
		t.Errorf("another platform is not noted: %s", said)
	}
	edit(t, manifest, `"weir": ".*"`, `"weir": "v0.0.1"`)
	if _, said := expect(t, statusBadInput, "resume", dir); !strings.Contains(said, "begun by weir v0.0.1") {
		t.Errorf("another version is not named: %s", said)
	}
	expect(t, statusDone, "resume", dir, "--mix")
	expect(t, statusDone, "resume", dir)
	expect(t, statusDone, "collect", dir)
}

// testdata/format-1 was written once, and must never be written again: every
// release has to read it. Points 0 and 2 are whole, and the others in replications.
func TestAFolderOfFormat1Opens(t *testing.T) {
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS("testdata/format-1")))
	t.Setenv("PATH", "") // its job is long gone, so ask no Slurm
	expect(t, statusDone, "status", dir)
	expect(t, statusDone, "report", dir)
	expect(t, statusDone, "collect", dir, "--solve")

	printed, _ := expect(t, statusDone, "collect", dir, "--format", "csv")
	kept, err := os.ReadFile("testdata/format-1.csv")
	check(t, err)
	got := numbersOf(t, printed)
	for row, want := range numbersOf(t, string(kept)) {
		// Of a point in replications, a later release decides the interval and the formulas.
		var options []cmp.Option
		if row.point == "1" || row.point == "3" {
			if row.method != "simulation" {
				continue
			}
			want[1], want[2] = got[row][1], got[row][2]
			options = append(options, cmpopts.EquateApprox(1e-9, 0))
		}
		if !cmp.Equal(got[row], want, options...) {
			t.Errorf("%v: got %v, want %v", row, got[row], want)
		}
	}
}

type rowKey struct{ point, metric, method string }

// numbersOf returns the value, low and high of each row of a CSV with two parameters.
func numbersOf(t *testing.T, text string) map[rowKey][3]float64 {
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	check(t, err)
	rows := map[rowKey][3]float64{}
	for _, r := range records[1:] {
		var numbers [3]float64
		for i := range numbers {
			numbers[i], _ = strconv.ParseFloat(r[6+i], 64) // an empty cell is 0
		}
		rows[rowKey{r[0], r[3], r[5]}] = numbers
	}
	return rows
}
