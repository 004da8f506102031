package scenarios_test

import (
	"strings"
	"testing"

	"github.com/weir/weir/scenarios"
)

func TestBuiltinsLoad(t *testing.T) {
	for _, b := range scenarios.Builtins() {
		_, err := scenarios.Load(b.Name)
		if err != nil {
			t.Error(err)
			continue
		}
		if !strings.HasPrefix(b.Text, "# "+b.Description+"\n") {
			t.Errorf("%s does not start with a comment that describes it", b.Name)
		}
	}
}
