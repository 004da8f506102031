package tree

import (
	"regexp"
	"strings"

	"github.com/goccy/go-yaml/token"

	"github.com/weir/weir/scenarios/internal/input"
)

// The limits of a document.
const (
	MaxDepth = 32      // of nesting
	MaxNodes = 100_000 // with aliases expanded
	MaxKeys  = 10_000  // as written; the parser's time grows with their square
)

// YAML would read these inside an unquoted ${...} as its own syntax. They pass
// through it as private-use characters, one for one, so that columns stay true.
const (
	special  = "{}[],:?#"
	maskBase = '\ue000'
)

func mask(expression string) string {
	return strings.Map(func(r rune) rune {
		if i := strings.IndexRune(special, r); i >= 0 {
			return maskBase + rune(i)
		}
		return r
	}, expression)
}

func unmask(text string) string {
	return strings.Map(func(r rune) rune {
		if i := int(r - maskBase); i >= 0 && i < len(special) {
			return rune(special[i])
		}
		return r
	}, text)
}

// prepare mends what people write and YAML does not allow, and refuses tabs
// where their width would matter.
func prepare(text string) (string, error) {
	expression := regexp.MustCompile(`\$\{[^{}]*\}`)
	curlyQuotes := regexp.MustCompile(`([:,\[{-]\s*)[“‘]([^“”‘’"\\]*)[”’]`)
	isJSON := strings.HasPrefix(strings.TrimSpace(text), "{")
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		line = strings.TrimRight(line, " \t")
		content := strings.TrimLeft(line, " \t")
		if tab := strings.IndexByte(line[:len(line)-len(content)], '\t'); tab >= 0 && !isJSON && content[0] != '#' {
			return "", input.Errorf(i+1, tab+1, "this line is indented with a tab, which YAML forbids; indent with spaces")
		}
		if strings.ContainsAny(line, "“‘") && !strings.Contains(line, `"`) {
			line = curlyQuotes.ReplaceAllString(line, `$1"$2"`)
		}
		lines[i] = expression.ReplaceAllStringFunc(strings.ReplaceAll(line, "\t", " "), mask)
	}
	return strings.Join(lines, "\n"), nil
}

// checkTokens refuses a document that would keep the parser busy.
func checkTokens(tokens token.Tokens) error {
	var open []token.Type // brackets
	var keys, entries, line, onLine int
	for i, t := range tokens {
		if t.Position.Line != line {
			line, onLine = t.Position.Line, 0
		}
		inBraces := len(open) > 0 && open[len(open)-1] == token.MappingStartType
		switch t.Type {
		case token.MappingStartType:
			open, keys = append(open, t.Type), keys+1
		case token.SequenceStartType:
			open = append(open, t.Type)
		case token.MappingEndType, token.SequenceEndType:
			open = open[:max(len(open)-1, 0)]
		case token.SequenceEntryType, token.MappingKeyType:
			onLine, entries = onLine+1, entries+1
		case token.MappingValueType, token.CollectEntryType:
			// In braces a key needs no colon, so there the commas count.
			if inBraces == (t.Type == token.CollectEntryType) {
				keys++
			}
		case token.TagType:
			return input.Errorf(line, t.Position.Column, "%s is a YAML tag; remove it, or put the value in quotes", t.Value)
		}
		switch {
		case len(open)+onLine > MaxDepth:
			return tooDeep(line)
		case keys > MaxKeys:
			return input.Errorf(line, 0, "there are more than %d keys; describe like flows as one source with a count", MaxKeys)
		case entries > MaxNodes || i > 3*MaxNodes:
			return tooMany(line)
		}
	}
	return nil
}

func tooDeep(line int) error {
	return input.Errorf(line, 0, "the nesting is more than %d deep; look for brackets that are never closed", MaxDepth)
}

func tooMany(line int) error {
	return input.Errorf(line, 0, "there are more than %d values, with aliases expanded; "+
		"write a long sweep as {from, to, step}, and keep data in a CSV file", MaxNodes)
}
