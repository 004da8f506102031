//go:build linux

package main

import (
	"fmt"
	"io/fs"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// BenchmarkSweep runs many small points into a folder, and collects them. Each
// step is a process, whose CPU time includes reading the scenario and writing
// the CSV, and for run also the simulations and the formulas.
//
//	go test -run '^$' -bench Sweep -benchtime 1x ./cmd/weir
func BenchmarkSweep(b *testing.B) {
	for _, points := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(points), func(b *testing.B) {
			for b.Loop() {
				dir := b.TempDir()
				measure(b, points, "run", "web-t1", "--set", "users=5", "--set", fmt.Sprintf("params.k={from: 1, to: %d, step: 1}", points),
					"--set", "run={seed: '${k}', replications: 1, warmup: 10 s, duration: 100 s}", "--out", dir, "--format=csv")
				measure(b, points, "collect", dir, "--format=csv")
				files, bytes := usage(b, dir)
				b.ReportMetric(files, "files")
				b.ReportMetric(bytes/1e3/float64(points), "kB/point")
			}
		})
	}
}

func measure(b *testing.B, points int, args ...string) {
	var said strings.Builder
	cmd := exec.Command("weir", args...)
	cmd.Stderr = &said
	if err := cmd.Run(); err != nil {
		b.Fatal(err, &said)
	}
	state := cmd.ProcessState
	b.ReportMetric((state.UserTime()+state.SystemTime()).Seconds()*1e3/float64(points), args[0]+"-CPU-ms/point")
	b.ReportMetric(float64(state.SysUsage().(*syscall.Rusage).Maxrss)*1024/1e6, args[0]+"-peak-MB")
}

func usage(b *testing.B, dir string) (files, bytes float64) {
	check(b, filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		info, err := entry.Info()
		if err == nil {
			files, bytes = files+1, bytes+float64(info.Size())
		}
		return err
	}))
	return files, bytes
}
