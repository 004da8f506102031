package scenarios_test

import (
	"fmt"

	"github.com/weir/weir/scenarios"
)

func ExampleLoad() {
	s, err := scenarios.Load("web-t1", "users=[10, 20]", "links.t1.rate=${users * 50} kb/s")
	if err != nil {
		fmt.Println(err)
		return
	}
	for i := range s.Len() {
		p, _ := s.Point(i)
		fmt.Println(s.Params(), p.Values, p.Network.Links[0].Rate)
	}
	// Output:
	// [users] [10] 500000
	// [users] [20] 1e+06
}
