package validate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/weir/weir/sim"
	"github.com/weir/weir/traffic"
	"github.com/weir/weir/validate"
)

func webUsers(count int) sim.Network {
	return sim.Network{
		Links: []sim.Link{{Name: "t1", Rate: 1.5e6}},
		Sources: []sim.Source{{Name: "web", Objective: 32e3, Traffic: traffic.OnOff{
			Count: count,
			Idle:  traffic.Exponential{Mean: 5},
			Size:  traffic.Exponential{Mean: 1.6e6},
		}}},
	}
}

// A rule of thumb takes the link to be always busy. That holds with many users only.
func Example() {
	rule := validate.Func("rule", "web.active", func(n sim.Network) (float64, error) {
		web := n.Sources[0].Traffic.(traffic.OnOff)
		return float64(web.Count) - n.Links[0].Rate*traffic.Mean(web.Idle)/traffic.Mean(web.Size), nil
	})

	sweep := validate.NewSweep("users")
	for _, users := range []int{5, 25, 50} {
		n := webUsers(users)
		solution, err := validate.SolveOwn(n, rule)
		if err != nil {
			log.Fatal(err)
		}
		result, err := sim.Run(context.Background(), n, sim.Options{Seed: 1, Precision: 0.02, Watch: []sim.Metric{"web.active"}})
		if err != nil {
			log.Fatal(err)
		}
		if err := sweep.Add([]float64{float64(users)}, validate.Compare(solution, result, 0.05)); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(sweep.Summaries()[0].Text)
	// Output: within 5% for users >= 25; differs at 1 of 3 points
}

func ExampleDimension() {
	goal := validate.Goal{Vary: "sources.web.count", Metric: "web.below", Limit: 0.01}
	solution, err := validate.Dimension(context.Background(), webUsers(25), goal)
	if err != nil {
		log.Fatal(err)
	}
	exact, _ := solution.Prediction("cqn")
	fmt.Println(exact.Values[0].Value, "users")
	// Output: 47 users
}
