package service

import (
	"cmp"
	"sync"
	"time"

	"fejer/internal/explore"
)

// mapBatchAge is short enough for a map to sharpen smoothly.
const mapBatchAge = 30 * time.Millisecond

func (j *job) parameterMap() error {
	source, settings, err := j.open(explore.DefaultBudget)
	if err != nil {
		return err
	}
	m := explore.Map{Source: source, Settings: settings, X: j.X, Y: j.Y, Cells: cmp.Or(j.Cells, 64), Share: j.Share}
	xs, ys, err := m.Grid(j.ctx)
	if err != nil {
		return err
	}
	if err := j.reply("grid", Grid{xs, ys, settings.MaxSteps}); err != nil {
		return err
	}
	var mu sync.Mutex
	var batch [][6]any
	sent := time.Now()
	err = m.Run(j.ctx, func(c explore.Cell) error {
		mu.Lock()
		defer mu.Unlock()
		batch = append(batch, [6]any{c.I, c.J, c.Size, c.Steps, c.Status, c.Proved})
		if time.Since(sent) < mapBatchAge {
			return nil
		}
		err := j.reply("cells", Cells{batch})
		batch, sent = batch[:0], time.Now()
		return err
	})
	if err == nil && len(batch) > 0 {
		err = j.reply("cells", Cells{batch})
	}
	if err != nil {
		return err
	}
	return j.reply("mapped", struct{}{})
}

func (j *job) tune() error {
	source, settings, err := j.open(defaultMaxSteps)
	if err != nil {
		return err
	}
	tuned, err := explore.Tune(j.ctx, source, settings)
	if err != nil {
		return err
	}
	return j.reply("tuned", tuned)
}

func (j *job) tables() error {
	tables, err := explore.Tables(j.ctx)
	if err != nil {
		return err
	}
	return j.reply("tables", Tables{tables, explore.TablesNote})
}
