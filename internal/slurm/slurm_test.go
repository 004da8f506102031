package slurm

import (
	"errors"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/weir/weir/internal/store"
)

func TestOptionsOfSbatch(t *testing.T) {
	for text, want := range map[string]string{
		"--qos=low":              "#SBATCH --qos=low",
		" --qos low":             "#SBATCH --qos=low",
		"--exclusive":            "#SBATCH --exclusive",
		"-C fast":                "#SBATCH -C fast",
		"-Cfast":                 "#SBATCH -C fast",
		"--wait-all-nodes=1":     "#SBATCH --wait-all-nodes=1",
		`--comment=a "b" \c #d`:  `#SBATCH --comment="a \"b\" \\c #d"`,
		"--comment=it's $(true)": `#SBATCH --comment="it's $(true)"`,
	} {
		if o, err := parseOption(text); err != nil || o.directive() != want {
			t.Errorf("%s: got %s, %v", text, o.directive(), err)
		}
	}
	for _, text := range []string{"", "qos=low", "--array=1", "--arr=1", "-a1", "-o log", "--wait", "--test-only", "--comment=a\nb"} {
		if _, err := newSubmission("dir", Options{Request: Request{Extra: []string{text}}}, 1, []int{0}); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

// lacking returns an inventory of six units.
func lacking(numbers ...int) store.Inventory {
	inv := store.Inventory{Units: 6}
	for _, n := range numbers {
		inv.Missing = append(inv.Missing, store.Pending{Number: n})
	}
	return inv
}

func TestGroups(t *testing.T) {
	q := &Queue{
		jobs: []Job{{ID: "9", Shards: 6, Tasks: []int{1, 2}}, {ID: "7", Shards: 6, Tasks: []int{0, 1, 2, 3, 4}}},
		reports: []map[int]report{
			{1: {"PENDING", "Priority"}, 2: {"CANCELLED", "None"}},
			{0: {"COMPLETED", "None"}, 1: {"FAILED", ""}, 2: {"COMPLETING", ""}, 3: {"TIMEOUT", ""}},
		},
	}
	want := []Group{
		{State: Done, Units: 1}, {Running, "COMPLETING", 1, "7_2", ""}, {Queued, "Priority", 1, "9_1", ""},
		{Failed, "TIMEOUT", 1, "7_3", ""}, {Failed, "ended", 1, "7_4", ""}, {State: Unsent, Units: 1},
	}
	if diff := cmp.Diff(want, q.Groups(lacking(1, 2, 3, 4, 5))); diff != "" {
		t.Error(diff)
	}

	t.Setenv("PATH", "") // no scontrol
	s, _, err := q.Prepare(t.Context(), lacking(0, 1, 2, 3, 4, 5), Options{})
	if err != nil || s.Shards != 6 || !slices.Equal(s.Tasks, []int{0, 3, 4, 5}) {
		t.Errorf("got %+v, %v", s, err)
	}

	q.Err = errors.New("timed out")
	if _, _, err := q.Prepare(t.Context(), lacking(3), Options{}); err == nil || q.Groups(lacking(3))[1].State != Unknown {
		t.Error("a failure of squeue was taken for an empty queue")
	}
}
