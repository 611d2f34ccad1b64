package cli

import (
	"bufio"
	"net"
	"net/url"
	"slices"
	"strings"
	"testing"

	"fejer/internal/server"
	"fejer/internal/stream"
)

// Nothing listens in these tests: only the addresses are worked out.

func TestThePrintedAddressesFollowTheHosts(t *testing.T) {
	bound := &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: 8080}
	for _, c := range []struct{ hosts, token, want string }{
		{"", "", "Fejér is at http://127.0.0.1:8080\n"},
		{"", "T", "Fejér is at http://127.0.0.1:8080/#token=T\n" +
			"That link presents, so keep it to yourself. Students join at http://127.0.0.1:8080\n"},
		{"lectern.local Lectern.local.", "", "Fejér is at http://127.0.0.1:8080\nIt is also at http://lectern.local:8080/\n" +
			"It listens on this computer only. Others need --addr 0.0.0.0:8080, or a proxy, whose whole address --host takes.\n"},
		{"https://uni.example/fejer", "T", "Fejér is at http://127.0.0.1:8080/#token=T\n" +
			"That link presents, so keep it to yourself. Students join at https://uni.example/fejer/\n" +
			"From another computer, present at https://uni.example/fejer/#token=T\n"},
	} {
		config, opening := server.Config{Named: must(parseHosts(strings.Fields(c.hosts)))}, url.Values{}
		if c.token != "" {
			config.Sharing = &stream.Sharing{Token: c.token, Join: roomURLs(config.Named, bound)}
			opening.Set("token", c.token)
		}
		var out strings.Builder
		a := &app{out: bufio.NewWriter(&out)}
		a.announce(config, bound, opening)
		if _ = a.out.Flush(); out.String() != c.want+"Ctrl-C stops it.\n" {
			t.Errorf("--host %s:\n%s", c.hosts, out.String())
		}
	}
}

func TestARoomOffersItsNameAndThenItsNumber(t *testing.T) {
	links := roomURLs(must(parseHosts([]string{"lectern.local"})), &net.TCPAddr{IP: net.IPv4(192, 0, 2, 7), Port: 8081})
	if !slices.Equal(links, []string{"http://lectern.local:8081", "http://192.0.2.7:8081"}) {
		t.Error(links)
	}
}

func TestABadHostIsBadInput(t *testing.T) {
	status, _, errs := viz(t, "--no-open --addr 127.0.0.1:0 --host lectern.local --host *.example")
	if status != 2 || !strings.Contains(errs, `--host "*.example": write one name`) {
		t.Error(status, errs)
	}
}
