package service

import (
	"cmp"
	"fmt"
	"time"

	"fejer/internal/hunt"
)

const longestHunt = 600

func (j *job) hunt() error {
	m, err := j.service.library.Method(j.ctx, j.Method)
	if err != nil {
		return err
	}
	if j.Seconds < 0 || j.Seconds > longestHunt {
		return fmt.Errorf(`"seconds" is from 0 to the limit of %d`, longestHunt)
	}
	o := hunt.Options{Method: m, Printed: j.Printed, Seed: uint64(cmp.Or(j.Seed, 1)), Time: time.Duration(cmp.Or(j.Seconds, 10) * float64(time.Second))}
	result, err := hunt.Run(j.ctx, o, func(sofar *hunt.Result) error { return j.reply("hunting", sofar) })
	if err != nil {
		return err
	}
	return j.reply("hunted", result)
}
