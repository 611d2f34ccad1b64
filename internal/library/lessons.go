package library

import (
	"cmp"
	"context"
	"maps"

	"fejer/internal/document"
	"fejer/internal/lesson"
	"fejer/internal/problem"
	"fejer/internal/solve"
)

// lessonSteps is the page's limit on steps, which a lesson's claims must share.
const lessonSteps = 10_000

func (l *Library) addLesson(id string, doc *document.Document) (*lesson.Lesson, error) {
	read, err := lesson.Read(l.claimLessonID(id), doc)
	if err != nil {
		return nil, err
	}
	l.Lessons = append(l.Lessons, read)
	return read, nil
}

// OpenSetting is the lesson.Opener that finds a step's problem as the page would.
func (l *Library) OpenSetting(ctx context.Context, s *lesson.Setting, run lesson.Run) (*problem.Problem, solve.Options, error) {
	source, err := l.Find(s.Problem)
	if s.Source != "" {
		source, err = l.Document(ctx, []byte(s.Source))
	}
	if err != nil {
		return nil, solve.Options{}, err
	}
	settings := Settings{Set: maps.Clone(run.Params), Move: s.Start}
	settings.Options = solve.Options{Method: cmp.Or(run.Source, run.Method), Printed: run.Printed, Tolerance: solve.DefaultTolerance, MaxSteps: lessonSteps}
	if err := Resolve(ctx, &settings.Options, l.Method); err != nil {
		return nil, solve.Options{}, err
	}
	for name, value := range s.Sliders {
		settings.Set[SliderPrefix+name] = value
	}
	return source.Apply(ctx, settings)
}
