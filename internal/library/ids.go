package library

import (
	"slices"
	"strconv"

	"fejer/internal/lesson"
)

// The gallery of version 1. A user's file of such a name has always been given a number. Against any other id of the
// gallery it keeps its name, as links and lessons that were written before that id existed rely on it.
var (
	firstProblems = []string{
		"arctan5", "braess", "cournot5", "duopoly", "general-vi", "grid-city", "one-price", "river-basin",
		"rock-paper-scissors", "rotation", "swirl", "three-blocks", "two-balls", "two-discs",
	}
	firstLessons = []string{"braess", "in-turn-or-parallel", "predict-cut-correct", "prices", "rotation", "staying-inside", "what-is-a-vi"}
)

// displaced goes before the id of a gallery's entry that has given way.
const displaced = "gallery-"

func (s *Source) givesWay() bool { return s.builtIn && !slices.Contains(firstProblems, s.ID) }

func (l *Library) addProblem(source *Source) {
	find := func(id string) int { return slices.IndexFunc(l.Problems, func(s *Source) bool { return s.ID == id }) }
	taken := func(id string) bool { return find(id) >= 0 }
	if i := find(source.ID); i >= 0 && l.Problems[i].givesWay() {
		l.Problems[i].ID = unique(displaced+source.ID, taken)
		for _, own := range l.Lessons[:l.builtInLessons] {
			for _, setting := range own.Settings() {
				if setting.Problem == source.ID {
					setting.Problem = l.Problems[i].ID
				}
			}
		}
	}
	source.ID, source.variants = unique(source.ID, taken), l.variants
	l.Problems = append(l.Problems, source)
}

func (l *Library) claimLessonID(id string) string {
	find := func(id string) int {
		return slices.IndexFunc(l.Lessons, func(other *lesson.Lesson) bool { return other.ID == id })
	}
	taken := func(id string) bool { return find(id) >= 0 }
	if i := find(id); i >= 0 && i < l.builtInLessons && !slices.Contains(firstLessons, id) {
		l.Lessons[i].ID = unique(displaced+id, taken)
	}
	return unique(id, taken)
}

func unique(id string, taken func(string) bool) string {
	candidate := id
	for n := 2; taken(candidate); n++ {
		candidate = id + "-" + strconv.Itoa(n)
	}
	return candidate
}
