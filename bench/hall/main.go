// Command hall measures a server under a lecture hall's load. It starts the server itself, on loopback, and stops by itself.
//
//	go build -o .tools/viz ./cmd/viz && go run ./bench/hall .tools/viz
package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gorilla/websocket"
)

const (
	students = 300
	duration = 12 * time.Second
	// run is what the page asks for when a slider moves.
	run = `{"type":"run","id":%d,"problem":"two-discs","method":"ppdm","detail":true,"coords":[0,1,2,3,4,5],` +
		`"params":{"beta":0.15,"r":0.5,"gamma":%g}}`
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

type server struct {
	process    *exec.Cmd
	url, token string
}

func start(binary string) server {
	process := exec.Command(binary, "--no-open", "--share", "--addr", "127.0.0.1:0")
	out := must(process.StdoutPipe())
	must(0, process.Start())
	link := regexp.MustCompile(`http(\S+)/#token=(\S+)`).FindStringSubmatch(must(bufio.NewReader(out).ReadString('\n')))
	return server{process, "ws" + link[1] + "/ws", link[2]}
}

// stop returns the server's peak memory, which Linux alone reports here.
func (s server) stop() string {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.process.Process.Pid))
	_ = s.process.Process.Kill()
	_ = s.process.Wait()
	if peak := regexp.MustCompile(`VmHWM:\s*(\d+)\d{3} kB`).FindSubmatch(status); peak != nil {
		return string(peak[1]) + " MB"
	}
	return "unknown"
}

type client struct{ *websocket.Conn }

func (s server) dial(token string) client {
	conn, response, err := websocket.DefaultDialer.Dial(s.url+"?token="+token, nil)
	must(0, err)
	_ = response.Body.Close()
	_ = conn.SetReadDeadline(time.Now().Add(duration + 20*time.Second))
	return client{conn}
}

func (c client) send(format string, args ...any) {
	_ = c.WriteMessage(websocket.TextMessage, fmt.Appendf(nil, format, args...))
}

// await reads to the next message that starts with prefix. It is false if the socket fails or reports an error.
func (c client) await(prefix string) bool {
	for {
		_, data, err := c.ReadMessage()
		if err != nil || bytes.HasPrefix(data, []byte(`{"type":"error"`)) {
			return false
		}
		if bytes.HasPrefix(data, []byte(prefix)) {
			return true
		}
	}
}

type samples struct {
	mu    sync.Mutex
	times []time.Duration
	lost  int
}

func (s *samples) add(since time.Time, arrived bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if arrived {
		s.times = append(s.times, time.Since(since))
	} else {
		s.lost++
	}
}

func (s *samples) String() string {
	slices.Sort(s.times)
	at := func(percent int) float64 { return s.times[len(s.times)*percent/100].Seconds() * 1000 }
	return fmt.Sprintf("median %.1f ms, p95 %.1f ms, %d samples, %d lost", at(50), at(95), len(s.times), s.lost)
}

// solveEvery asks for a new run at each interval, and times it to its done.
func (c client) solveEvery(interval time.Duration, timed *samples) {
	time.Sleep(rand.N(interval))
	for id := 1; id <= int(duration/interval); id++ {
		began := time.Now()
		c.send(run, id, 0.5+rand.Float64())
		timed.add(began, c.await(fmt.Sprintf(`{"type":"done","id":%d,`, id)))
		time.Sleep(interval - time.Since(began))
	}
}

func everyoneSolves(s server) string {
	var timed samples
	var all sync.WaitGroup
	for range students {
		c := s.dial("")
		all.Go(func() { c.solveEvery(2*time.Second, &timed) })
	}
	all.Wait()
	return "to done: " + timed.String()
}

// everyoneFollows moves the playhead 25 times a second, and changes the run twice a second.
func everyoneFollows(s server) string {
	var states, runs samples
	var all sync.WaitGroup
	for range students {
		c := s.dial("")
		c.send(`{"type":"join"}`)
		c.await(`{"type":"room"`)
		all.Go(func() { c.follow(&states, &runs) })
	}
	presenter := s.dial(s.token)
	presenter.send(`{"type":"join"}`)
	go presenter.await("never")
	for tick := range int(duration / (40 * time.Millisecond)) {
		version := 1 + tick/12
		if tick%12 == 0 {
			presenter.send(run, version, gammaOf(version))
		}
		presenter.send(`{"type":"show","link":"%d %d"}`, version, time.Now().UnixNano())
		time.Sleep(40 * time.Millisecond)
	}
	presenter.send(`{"type":"show","link":"0 0"}`)
	all.Wait()
	return "state: " + states.String() + "; whole new run: " + runs.String()
}

func gammaOf(version int) float64 { return 1 + float64(version)/100 }

func (c client) follow(states, runs *samples) {
	current, asked := 0, time.Time{}
	for {
		_, data, err := c.ReadMessage()
		var show struct{ Link string }
		switch {
		case err != nil:
			states.add(asked, false)
			return
		case bytes.HasPrefix(data, fmt.Appendf(nil, `{"type":"done","id":%d,`, current)):
			runs.add(asked, true)
		case bytes.HasPrefix(data, []byte(`{"type":"show"`)) && json.Unmarshal(data, &show) == nil:
			var version int
			var sent int64
			if must(fmt.Fscan(strings.NewReader(show.Link), &version, &sent)); version == 0 {
				return
			}
			if states.add(time.Unix(0, sent), true); version != current {
				current, asked = version, time.Unix(0, sent)
				c.send(run, version, gammaOf(version))
			}
		}
	}
}

// slideAmongMaps times the presenter's slider while the presenter and twenty visitors each run a long map.
func slideAmongMaps(s server) string {
	const longMap = `{"type":"map","id":1,"problem":"two-discs","method":"ppdm","cells":512,"maxIter":10000,` +
		`"x":{"name":"beta","lo":0.001,"hi":100,"log":true},"y":{"name":"gamma","lo":0.05,"hi":3}}`
	for _, token := range append(make([]string, 20), s.token) {
		c := s.dial(token)
		c.send(longMap)
		go c.await("never")
	}
	var presenter, visitor samples
	var both sync.WaitGroup
	both.Go(func() { s.dial(s.token).solveEvery(50*time.Millisecond, &presenter) })
	both.Go(func() { s.dial("").solveEvery(50*time.Millisecond, &visitor) })
	both.Wait()
	return "presenter: " + presenter.String() + "; a visitor: " + visitor.String()
}

// drag moves a slider as the page does: a new request once the last is answered, or after 90 ms.
func (c client) drag(problem, slider string, lo, hi float64, until time.Time) {
	answered := make(chan struct{}, 1)
	go func() {
		for c.await(`{"type":"done"`) {
			select {
			case answered <- struct{}{}:
			default:
			}
		}
	}()
	for time.Now().Before(until) {
		params := fmt.Sprintf(`"problem":%s,"params":{%q:%g}`, problem, slider, lo+(hi-lo)*rand.Float64())
		c.send(`{"type":"scene",%s}`, params)
		c.send(`{"type":"run",%s,"detail":true,"coords":[0,1]}`, params)
		time.Sleep(16 * time.Millisecond)
		select {
		case <-answered:
		case <-time.After(74 * time.Millisecond):
		}
	}
}

// presentAmongDrags times the presenter's runs on grid-city alone, and then while forty visitors drag a slider.
func presentAmongDrags(problem, slider string, lo, hi float64) func(server) string {
	return func(s server) string {
		presenter, runs := s.dial(s.token), 0
		present := func(until time.Time) *samples {
			var timed samples
			for ; time.Now().Before(until); time.Sleep(50 * time.Millisecond) {
				began := time.Now()
				runs++
				presenter.send(`{"type":"run","problem":"grid-city","method":"idm1","params":{"rush":%g},"detail":true,"coords":[0,1]}`, 1+1e-6*float64(runs))
				timed.add(began, presenter.await(`{"type":"done"`))
			}
			return &timed
		}
		alone, until := present(time.Now().Add(duration/4)), time.Now().Add(duration)
		for range 40 {
			go s.dial("").drag(problem, slider, lo, hi, until)
		}
		time.Sleep(time.Second)
		return "alone: " + alone.String() + "; among them: " + present(until).String()
	}
}

func logSumExp(n int) string {
	terms := make([]string, n)
	for i := range terms {
		terms[i] = fmt.Sprintf("exp(x%d)", i+1)
	}
	return fmt.Sprintf(`{"sliders":{"c":1},"blocks":[{"size":%d,"set":"simplex","operator":{"minimize":"c*x1+log(%s)"}}]}`, n, strings.Join(terms, "+"))
}

func main() {
	if len(os.Args) < 2 {
		log.Fatal("usage: hall PATH-TO-VIZ [WORDS OF A LOAD'S NAME]")
	}
	measure := func(name string, load func(server) string) {
		if !strings.Contains(name, strings.Join(os.Args[2:], " ")) {
			return
		}
		s := start(os.Args[1])
		result := load(s)
		fmt.Printf("%s\n  %s; server's peak %s\n", name, result, s.stop())
	}
	measure("300 sockets, each with a new run every 2 s", everyoneSolves)
	measure("300 followers of one presenter", everyoneFollows)
	measure("A slider among 21 maps", slideAmongMaps)
	measure("The presenter's run while 40 visitors drag a slider on grid-city", presentAmongDrags(`"grid-city"`, "rush", 0.2, 2))
	measure("The same while they drag one on log-sum-exp in 100 variables", presentAmongDrags(logSumExp(100), "c", 0, 2))
}
