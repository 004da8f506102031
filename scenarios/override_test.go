package scenarios_test

import (
	"testing"

	"github.com/weir/weir/scenarios"
)

func TestOverrideEqualsAnEdit(t *testing.T) {
	for _, c := range []struct {
		overrides []string
		edited    string
	}{
		{[]string{"users=7"}, edit("[25, 50]", "7")},
		{[]string{" USERS = [1,2,3]"}, edit("[25, 50]", "[1, 2, 3]")},
		{[]string{"level=packet"}, edit("flow", "packet")},
		{[]string{"Links.T1.Rate=2Mbps"}, edit("1.5 Mb/s", "2 Mb/s")},
		{[]string{"run.seed=9"}, edit("1%", "1%, seed: 9")},
		{[]string{"links.t1.delay="}, edit(", delay: 500 µs", "")},
		{[]string{"sources.web.tcp.pacing=true"}, edit("kind: onoff", "kind: onoff\n    tcp: {pacing: true}")},
		{[]string{"links.t1.queue=red", "links.t1.queue.min=3"}, edit("delay", "queue: {kind: red, min: 3}, delay")},
		{[]string{"sources.web.size.dist=exponential", "sources.web.size.shape="}, edit("pareto", "exponential", ", shape: 2.5", "")},
		{[]string{"sources.x={kind: greedy, count: ${users}}"}, edit("formulas", "  x: {kind: greedy, count: ${users}}\nformulas")},
	} {
		equal(t, scenarios.Diff(parse(t, c.edited), parse(t, web, c.overrides...)), nil)
	}
}

func TestOverrideOfADottedName(t *testing.T) {
	s := parse(t, edit("t1:", "t1.5:"), "links.t1.5.buffer=7")
	equal(t, point(t, s, 0).Network.Links[0].Buffer, 7)
}

func TestWithLeavesTheOriginal(t *testing.T) {
	s := parse(t, web)
	other, err := s.With("users=7")
	if err != nil {
		t.Fatal(err)
	}
	equal(t, []int{s.Len(), other.Len()}, []int{2, 1})
}

func TestBadOverrides(t *testing.T) {
	for override, want := range map[string]string{
		"users":                  "write KEY=VALUE",
		"user=5":                 `did you mean "users"?`,
		"seed=5":                 `did you mean "run.seed"?`,
		"t1.rate=1 Mb/s":         `did you mean "links.t1.rate"?`,
		"link.t1.rate=1 Mb/s":    `did you mean "links"?`,
		"links.t2.rate=1 Mb/s":   `did you mean "t1"?`,
		"links.t1.bufer=5":       `did you mean "buffer"?`,
		"links.t1.rate=5":        "has no unit",
		"links.t1.rate.max=5":    "has no keys",
		"links.t1.buffer=[1, 2]": "put the list under params",
		"links.t1.buffer=":       "to remove",
		"users=25,50":            "a list in [brackets]",
		"users=[1":               "not YAML",
	} {
		_, err := scenarios.Parse("test.yaml", []byte(web), nil, override)
		refused(t, err, "--set "+override+": ", want)
	}
}
