package tree

import (
	"strconv"
	"strings"
	"unicode"
)

// Document writes a map as YAML that [Parse] reads back the same.
func (n *Node) Document() string {
	var out strings.Builder
	n.writeBlock(&out, "")
	return out.String()
}

func (n *Node) writeBlock(out *strings.Builder, indent string) {
	const deepestBlock = len("    ")
	for _, child := range n.Children {
		out.WriteString(indent + quote(child.Key) + ":")
		if child.Kind == Map && len(child.Children) > 0 && len(indent) < deepestBlock {
			out.WriteString("\n")
			child.writeBlock(out, indent+"  ")
		} else {
			out.WriteString(" " + child.String() + "\n")
		}
	}
}

// String writes n as YAML on one line.
func (n *Node) String() string {
	parts := make([]string, len(n.Children))
	for i, child := range n.Children {
		parts[i] = child.String()
		if n.Kind == Map {
			parts[i] = quote(child.Key) + ": " + parts[i]
		}
	}
	switch n.Kind {
	case Scalar:
		return quote(n.Text)
	case List:
		return "[" + strings.Join(parts, ", ") + "]"
	case Map:
		return "{" + strings.Join(parts, ", ") + "}"
	}
	return "null"
}

func quote(text string) string {
	plain := text != "" && !strings.EqualFold(text, "null")
	for i, r := range text {
		plain = plain && (unicode.IsLetter(r) || unicode.IsDigit(r) || i > 0 && strings.ContainsRune(" ./_+-%", r))
	}
	if plain && !strings.Contains(text, "- ") {
		return text
	}
	return strconv.Quote(text)
}
