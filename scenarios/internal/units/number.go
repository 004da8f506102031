package units

import (
	"fmt"
	"strconv"
	"strings"
)

// Mark is a decimal mark.
type Mark byte

// The decimal marks.
const (
	Unknown Mark = 0
	Point   Mark = '.'
	Comma   Mark = ','
)

func isDigit(s string, i int) bool { return i < len(s) && s[i] >= '0' && s[i] <= '9' }

func isSign(s string, i int) bool { return i < len(s) && (s[i] == '+' || s[i] == '-') }

// Split cuts text after the number that it starts with, which may be empty.
func Split(text string) (number, rest string) {
	start := 0
	if isSign(text, 0) {
		start = 1
	}
	i := start
	for isDigit(text, i) || continuesNumber(text, i, i > start) {
		i++
	}
	if i == start {
		return "", text
	}
	if i < len(text) && (text[i] == 'e' || text[i] == 'E') {
		j := i + 1
		if isSign(text, j) {
			j++
		}
		for ; isDigit(text, j); j++ {
			i = j + 1
		}
	}
	return text[:i], strings.TrimSpace(text[i:])
}

// continuesNumber reports whether text[i] is a mark inside a number.
func continuesNumber(text string, i int, begun bool) bool {
	if i >= len(text) {
		return false
	}
	switch text[i] {
	case '.':
		return begun || isDigit(text, i+1)
	case ',':
		return isDigit(text, i+1)
	case ' ', '_', '\'':
		return begun && isDigit(text, i+1) && isDigit(text, i+2) && isDigit(text, i+3)
	}
	return false
}

// MarkOf returns the only decimal mark with which a number can be read. It is
// Unknown for 1500, 1.500 and 1,500.
func MarkOf(number string) Mark {
	_, point := plain(number, Point)
	_, comma := plain(number, Comma)
	switch {
	case point && !comma:
		return Point
	case comma && !point:
		return Comma
	}
	return Unknown
}

// ParseNumber reads a number as [Split] returns it, with the given decimal mark.
func ParseNumber(number string, mark Mark) (float64, error) {
	if mark == Unknown {
		point, asPoint := plain(number, Point)
		comma, asComma := plain(number, Comma)
		if asPoint && asComma && point != comma {
			return 0, fmt.Errorf("%s is ambiguous: its comma or point may mark thousands or decimals; "+
				"write %s or %s", number, trimZeros(point), trimZeros(comma))
		}
		mark = Point
	}
	text, ok := plain(number, mark)
	if !ok {
		return 0, fmt.Errorf("%s is no number; write one such as 1500, 1.5 or 1.5e3", number)
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, fmt.Errorf("%s is too large; give less than 1e308", number)
	}
	return x, nil
}

func trimZeros(number string) string {
	x, _ := strconv.ParseFloat(number, 64)
	return formatNumber(x)
}

// plain rewrites a number for strconv, if it is well formed with that decimal
// mark: whatever else stands among its digits must group them in threes.
func plain(number string, mark Mark) (string, bool) {
	digits, exponent := number, ""
	if i := strings.IndexAny(number, "eE"); i >= 0 {
		digits, exponent = number[:i], number[i:]
	}
	sign := ""
	if isSign(digits, 0) {
		sign, digits = digits[:1], digits[1:]
	}
	whole, fraction, _ := strings.Cut(digits, string(mark))
	if whole+fraction == "" || strings.ContainsAny(fraction, separators) {
		return "", false
	}
	if first := strings.IndexAny(whole, separators); first >= 0 {
		groups := strings.Split(whole, whole[first:first+1])
		if first == 0 || first > 3 || whole[0] == '0' || exponent != "" {
			return "", false
		}
		for _, g := range groups[1:] {
			if len(g) != 3 || strings.ContainsAny(g, separators) {
				return "", false
			}
		}
		whole = strings.Join(groups, "")
	}
	return sign + whole + "." + fraction + exponent, true
}

const separators = ".,_' "
