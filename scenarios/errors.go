package scenarios

import (
	"errors"
	"fmt"
	"strings"

	"github.com/weir/weir/scenarios/internal/input"
	"github.com/weir/weir/scenarios/internal/tree"
	"github.com/weir/weir/sim"
)

// Error is bad input: where it is, and how to mend it.
type Error struct {
	File         string // or the override that holds the fault
	Line, Column int    // from 1; 0 if unknown
	Key          string // a path such as links.t1.rate, if there is one
	Message      string // what is wrong, then the mend
}

func (e *Error) Error() string {
	place := e.File
	if e.Line > 0 {
		place += fmt.Sprintf(":%d", e.Line)
		if e.Column > 0 {
			place += fmt.Sprintf(":%d", e.Column)
		}
	}
	var out strings.Builder
	for _, part := range []string{place, e.Key} {
		if part != "" {
			out.WriteString(part + ": ")
		}
	}
	return out.String() + e.Message
}

// Suggest says how to mend a word that is none of the choices: "did you mean"
// the nearest, or else "choose from" them all.
func Suggest(word string, choices []string) string { return input.Suggest(word, choices) }

// inFile makes an Error of what went wrong in reading a file.
func inFile(file string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*input.Error](err); ok {
		return &Error{File: file, Line: e.Line, Column: e.Column, Message: e.Message}
	}
	return &Error{File: file, Message: err.Error()}
}

// Locate turns a [*sim.FieldError], from running or solving one of the points,
// into an [*Error] with the field's line. It returns any other error as it is.
func (s *Scenario) Locate(err error) error {
	if field, ok := errors.AsType[*sim.FieldError](err); ok {
		return locate(s.resolved, field)
	}
	return err
}

// locate blames the field or, if it was left out, the nearest thing that holds it.
func locate(root *tree.Node, field *sim.FieldError) error {
	n, rest := root, field.Path
	for rest != "" {
		child, after := descend(n, rest)
		if child == nil {
			break
		}
		n, rest = child, after
	}
	return site{n, field.Path}.wrap(field.Err)
}

// descend follows the first key of a path. A name may itself hold dots.
func descend(n *tree.Node, path string) (child *tree.Node, rest string) {
	for end := len(path); end > 0; end = strings.LastIndexByte(path[:end], '.') {
		if child := n.Get(path[:end]); child != nil {
			return child, strings.TrimPrefix(path[end:], ".")
		}
	}
	return nil, path
}

// site is a node of a scenario, with the path that leads to it.
type site struct {
	*tree.Node
	path string
}

func (s site) errorf(format string, args ...any) error {
	return &Error{s.Place.Origin, s.Place.Line, s.Place.Column, s.path, fmt.Sprintf(format, args...)}
}

func (s site) wrap(err error) error {
	if err == nil {
		return nil
	}
	return s.errorf("%v", err)
}

// child returns the site of an entry of this map or list.
func (s site) child(n *tree.Node) site {
	if s.Kind != tree.Map {
		return site{n, s.path}
	}
	return site{n, strings.TrimPrefix(s.path+"."+n.Key, ".")}
}

// at returns the site of a key, whose Node is nil if the key is absent.
func (s site) at(key string) site {
	if n := s.Get(key); n != nil {
		return s.child(n)
	}
	return site{}
}

// text returns the single value that must stand here.
func (s site) text() (string, error) {
	switch s.Kind {
	case tree.List:
		return "", s.errorf("a list cannot stand here; to sweep, put the list under params and write ${name} here")
	case tree.Map:
		return "", s.errorf("keys cannot stand here; give a single value")
	case tree.Empty:
		return "", s.errorf("it has no value; give one, or remove the key")
	}
	return s.Text, nil
}

// asMap requires a map, for which no value at all will do.
func (s site) asMap() error {
	switch s.Kind {
	case tree.Scalar, tree.List:
		return s.errorf("expected keys and values, not %.60s; write key: value, with a space after the colon", s.String())
	case tree.Empty:
		s.Kind = tree.Map
	}
	return nil
}

// asList lets a single value stand for a list of one.
func (s site) asList() error {
	if s.Kind != tree.List {
		text, err := s.text()
		if err != nil {
			return err
		}
		s.Kind, s.Text, s.Children = tree.List, "", []*tree.Node{{Kind: tree.Scalar, Text: text, Place: s.Place}}
	}
	return nil
}

// choose returns which of the names stands here, and spells it as they do.
func (s site) choose(what string, names []string) (int, error) {
	text, err := s.text()
	if err != nil {
		return 0, err
	}
	i := input.Match(text, names)
	if i < 0 {
		return 0, s.errorf("there is no %s %q; %s", what, text, input.Suggest(text, names))
	}
	s.Text = names[i]
	return i, nil
}
