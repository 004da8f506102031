//go:build unix

package main

import (
	"bufio"
	"cmp"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// await polls until something holds.
func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting until", what)
		}
	}
}

// piecesIn returns the pieces whose names start a certain way.
func piecesIn(dir, prefix string) (paths []string) {
	files, _ := os.ReadDir(filepath.Join(dir, "pieces")) // none, until the first is saved
	for _, f := range files {
		if strings.HasPrefix(f.Name(), prefix) && strings.HasSuffix(f.Name(), ".jsonl") {
			paths = append(paths, filepath.Join(dir, "pieces", f.Name()))
		}
	}
	return paths
}

// mixedSweep is the arguments of a scenario with whole points and split ones.
func mixedSweep(duration string, more ...string) []string {
	return append([]string{
		"web-t1", "--set", "users={from: 5, to: 16, step: 1}", "--set", "params.r=[1, 4]",
		"--set", "run={replications: '${r}', warmup: 100 s, duration: " + duration + "}",
	}, more...)
}

func sameAsCollected(t *testing.T, dir, want string) {
	t.Helper()
	if got, _ := expect(t, statusDone, "collect", dir, "--format", "csv"); got != want || !strings.Contains(got, "simulation") {
		t.Errorf("the collected CSV is not that of one run:\n%s", got)
	}
}

func TestMishapsChangeNoResult(t *testing.T) {
	run := func(more ...string) []string { return append([]string{"run"}, mixedSweep("30000 s", more...)...) }
	want, _ := expect(t, statusDone, run("--format", "csv")...)
	for name, mishap := range map[string]func(*testing.T, string, func(...string) []string){
		"kill -9": killAtRandom, "truncation": truncatePiece, "full disk": fillDisk, "one shard twice": doubleShard,
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			mishap(t, dir, func(more ...string) []string { return run(append(more, "--out", dir)...) })
			sameAsCollected(t, dir, want)
		})
	}
}

func killAtRandom(t *testing.T, dir string, run func(...string) []string) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 6 {
		before := len(piecesIn(dir, ""))
		cmd := exec.Command("weir", run([][]string{{"--workers=1"}, {"--workers=1", "--shard=1/2"}}[i%2]...)...)
		check(t, cmd.Start())
		if i == 2 { // so that some work is saved, however slow the machine
			await(t, "a piece is saved", func() bool { return before > 0 || len(piecesIn(dir, "")) > 0 })
		}
		time.Sleep(time.Duration(random.Int64N(int64(200 * time.Millisecond))))
		check(t, cmd.Process.Kill())
		_ = cmd.Wait() // it was killed, or had just finished
	}
	if _, said := expect(t, statusDone, run()...); !strings.Contains(said, "points already") || strings.Contains(said, "damaged") {
		t.Errorf("want work kept, and none damaged: %s", said)
	}
}

func truncatePiece(t *testing.T, dir string, run func(...string) []string) {
	expect(t, statusDone, run("--shard=0/2")...)
	expect(t, statusDone, run("--shard=1/2")...)
	piece := piecesIn(dir, "1-of-2")[0]
	check(t, os.Truncate(piece, 20_000))
	_, found := expect(t, statusFailed, "collect", dir)
	_, mending := expect(t, statusDone, run("--shard=1/2")...)
	_, after := expect(t, statusDone, "status", dir)
	if damaged := piece + " is damaged"; !strings.Contains(found, damaged) || !strings.Contains(mending, damaged) || after != "" {
		t.Errorf("want the piece named until it is redone:\n%s\n%s\n%s", found, mending, after)
	}
}

// fillDisk lets files grow too little for the plan, then too little for all the work.
func fillDisk(t *testing.T, dir string, run func(...string) []string) {
	for _, blocks := range []string{"0", "400"} {
		cmd := exec.Command("sh", slices.Concat([]string{"-c", `ulimit -f "$0" && exec weir "$@"`, blocks}, run("--shard=0/1"))...)
		if said, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != statusFailed || !strings.Contains(string(said), "cannot write in "+dir) {
			t.Fatalf("%s blocks: %s: %s", blocks, cmd.ProcessState, said)
		}
	}
	if _, said := expect(t, statusDone, run()...); strings.Contains(said, "damaged") {
		t.Error(said)
	}
}

func doubleShard(t *testing.T, _ string, run func(...string) []string) {
	var group sync.WaitGroup
	for _, shard := range []string{"0/2", "0/2", "1/2"} {
		group.Go(func() {
			if said, err := exec.Command("weir", run("--shard", shard)...).CombinedOutput(); err != nil {
				t.Errorf("%v: %s", err, said)
			}
		})
	}
	group.Wait()
}

// Point 1 would never end.
func TestSIGTERMSavesWhatIsFinished(t *testing.T) {
	dir := t.TempDir()
	cmd := exec.Command("weir", "run", "web-t1", "--set", "users=5", "--set", "params.p=[0.2, 1e-7]",
		"--set", "run={precision: '${p}', budget: 1e15}", "--workers=1", "--out", dir)
	out, err := cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())
	_, err = bufio.NewReader(out).ReadString('\n')
	check(t, cmp.Or(cmd.Process.Signal(syscall.SIGTERM), err))
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != statusFailed {
		t.Errorf("got %v, want status 1", err)
	}
	if _, said := expect(t, statusFailed, "collect", dir); !strings.Contains(said, "lacks 1 of 2 points: 1\n") {
		t.Error(said)
	}
}
