package sim_test

import (
	"context"
	"fmt"
	"log"

	"github.com/weir/weir/sim"
	"github.com/weir/weir/tcp"
	"github.com/weir/weir/traffic"
)

// Five TCP flows with ten segments of 1040 bytes under way in each round trip of
// about 0.1 s send 4.1 Mb/s, however fast the link. Units are seconds and bits.
func ExampleRun() {
	network := sim.Network{
		Level: sim.PacketLevel,
		Links: []sim.Link{{Name: "line", Rate: 10e6, Delay: 0.05, Buffer: 50}},
		Sources: []sim.Source{{
			Name: "backups", Traffic: traffic.Greedy{Count: 5}, TCP: tcp.Config{ReceiverWindow: 10},
		}},
	}
	throughput := sim.Throughput.Of("backups")
	result, err := sim.Run(context.Background(), network, sim.Options{Seed: 1, Precision: 0.005, Watch: []sim.Metric{throughput}})
	if err != nil {
		log.Fatal(err)
	}
	e, _ := result.Estimate(throughput)
	fmt.Printf("%.1f Mb/s, stopped by %s\n", e.Value/1e6, result.Stop)
	// Output: 4.1 Mb/s, stopped by precision
}
