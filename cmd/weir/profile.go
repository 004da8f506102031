package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/pprof"
)

// startProfile starts a CPU profile, unless the path is empty.
func startProfile(path string) (stop func() error, err error) {
	if path == "" {
		return func() error { return nil }, nil
	}
	f, err := os.Create(path)
	if err != nil {
		return nil, fmt.Errorf("--profile: %w", err)
	}
	if err := pprof.StartCPUProfile(f); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return func() error {
		pprof.StopCPUProfile()
		return asFailure(f.Close())
	}, nil
}
