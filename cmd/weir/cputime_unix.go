//go:build unix

package main

import (
	"syscall"
	"time"
)

// cpuSeconds returns the processor time that weir has used, or 0 if it is unknown.
func cpuSeconds() float64 {
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return 0
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}
