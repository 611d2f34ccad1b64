package fair

import (
	"syscall/js"
	"time"
)

// In WebAssembly nothing pre-empts a goroutine. Messages arrive and timers fire only while all of them wait.

const (
	shortestBreath, longestBreath = 4 * time.Millisecond, 60 * time.Millisecond
	// Reading the clock is dear here, so quick calls skip up to this many readings.
	mostSkipped = 32
)

var (
	lastBreath, lastReading time.Time
	breath                  = shortestBreath
	stride, skipped         int

	// A message to oneself waits behind those that have arrived, and has no timer's least delay.
	selfPort js.Value
	waiting  []chan struct{}
)

func init() {
	channel := js.Global().Get("MessageChannel").New()
	selfPort = channel.Get("port2")
	channel.Get("port1").Set("onmessage", js.FuncOf(func(js.Value, []js.Value) any {
		close(waiting[0])
		waiting = waiting[1:]
		return nil
	}))
}

// Woken notes that work begins after a pause, and so has a whole breath before it.
func Woken() { lastBreath = time.Now() }

func breathe() {
	if skipped++; skipped < stride || lastBreath.IsZero() { // nothing can be waiting before the first request
		return
	}
	now := time.Now()
	if stride, skipped = min(mostSkipped, 2*stride+1), 0; now.Sub(lastReading) > shortestBreath/4 {
		stride = 0
	}
	if lastReading = now; now.Sub(lastBreath) < breath {
		return
	}
	resumed := make(chan struct{})
	waiting = append(waiting, resumed)
	selfPort.Call("postMessage", 0)
	<-resumed
	Woken()
	// In WebKit such a message goes by way of another process, and would take longer than the work.
	breath = min(longestBreath, max(shortestBreath, 8*lastBreath.Sub(now)))
}
