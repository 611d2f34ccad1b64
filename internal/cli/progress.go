package cli

import (
	"os"
	"time"

	"golang.org/x/term"
)

// progress rewrites one line of a terminal while a long job runs. It shows nothing in a pipe, or for a short job.
type progress struct {
	*app
	shown   bool
	written bool
	due     time.Time
}

func (a *app) newProgress() *progress {
	file, ok := a.stderr.(*os.File)
	return &progress{app: a, shown: ok && term.IsTerminal(int(file.Fd())), due: time.Now().Add(300 * time.Millisecond)}
}

func (p *progress) update(format string, args ...any) {
	if p.shown && time.Now().After(p.due) {
		p.warnf("\r"+format+"    ", args...)
		p.written, p.due = true, time.Now().Add(100*time.Millisecond)
	}
}

func (p *progress) clear() {
	if p.written {
		p.warnf("\r%70s\r", "")
	}
}
