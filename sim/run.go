package sim

import (
	"context"
	"errors"
)

// Run simulates n. If ctx ends first, it returns what is known so far, marked Interrupted.
func Run(ctx context.Context, n Network, o Options) (*Result, error) {
	return nil, errors.New("not wired")
}
