package library

import (
	"context"
	"slices"

	"fejer/internal/document"
	"fejer/internal/lesson"
	"fejer/internal/solve"
)

// lessonSteps is the page's limit on steps, which a lesson's claims must share.
const lessonSteps = 10_000

func (l *Library) addLesson(id string, doc *document.Document) (*lesson.Lesson, error) {
	id = unique(id, func(id string) bool {
		return slices.ContainsFunc(l.Lessons, func(other *lesson.Lesson) bool { return other.ID == id })
	})
	read, err := lesson.Read(id, doc)
	if err != nil {
		return nil, err
	}
	l.Lessons = append(l.Lessons, read)
	return read, nil
}

// Preparer lets a lesson run its steps as the page would.
func (l *Library) Preparer(ctx context.Context) lesson.Preparer {
	return func(s *lesson.Setting, run lesson.Run) (*solve.Plan, error) {
		source, err := l.Find(s.Problem)
		if s.Source != "" {
			source, err = l.Document([]byte(s.Source))
		}
		if err != nil {
			return nil, err
		}
		settings := Settings{Set: map[string]float64{}, Move: s.Start}
		settings.Options = solve.Options{Method: run.Method, Printed: run.Printed, Tolerance: solve.DefaultTolerance, MaxSteps: lessonSteps}
		for name, value := range run.Params {
			settings.Set[name] = value
		}
		for name, value := range s.Sliders {
			settings.Set[SliderPrefix+name] = value
		}
		return source.Prepare(ctx, settings)
	}
}
