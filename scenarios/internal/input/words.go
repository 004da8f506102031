package input

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Fold returns a word without what does not tell words apart: letter case,
// spaces, hyphens and underscores.
func Fold(word string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || r == '_' || unicode.IsSpace(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, word)
}

// Match returns the index of the choice that is word, or else of the only one
// that folds to the same, or else -1.
func Match(word string, choices []string) int {
	if i := slices.Index(choices, word); i >= 0 {
		return i
	}
	found, folded := -1, Fold(word)
	for i, choice := range choices {
		if Fold(choice) == folded {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}

// Suggest says how to mend a word that is none of the choices.
func Suggest(word string, choices []string) string {
	const longestWord, longestList = 100, 30
	best, folded := "", Fold(word)
	least := (len(folded)+1)/3 + 1
	for _, choice := range choices {
		other := Fold(choice)
		if len(folded) > longestWord || len(other) > longestWord {
			continue
		}
		distance := levenshtein.ComputeDistance(folded, other)
		if distance > 1 && (sameLetters(folded, other) || len(folded) > 2 && strings.HasPrefix(other, folded)) {
			distance = 1
		}
		if distance < least {
			best, least = choice, distance
		}
	}
	switch {
	case best != "":
		return fmt.Sprintf("did you mean %q?", best)
	case len(choices) == 0:
		return "there are none"
	case len(choices) > longestList:
		return "choose from " + strings.Join(choices[:longestList], ", ") + ", ..."
	}
	return "choose from " + strings.Join(choices, ", ")
}

// sameLetters catches swapped letters, which the edit distance counts twice.
func sameLetters(a, b string) bool {
	return slices.Equal(slices.Sorted(slices.Values([]rune(a))), slices.Sorted(slices.Values([]rune(b))))
}
