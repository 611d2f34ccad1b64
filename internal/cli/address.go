package cli

import (
	"errors"
	"fmt"
	"net"
	"slices"
	"strconv"

	"fejer/internal/server"
)

func (a *app) listen(address string, mayMove bool) (net.Listener, error) {
	listener, err := net.Listen("tcp", address)
	host, portText, _ := net.SplitHostPort(address)
	port, _ := strconv.Atoi(portText)
	for next := port + 1; err != nil && mayMove && next <= port+50; next++ {
		if listener, _ := net.Listen("tcp", net.JoinHostPort(host, strconv.Itoa(next))); listener != nil {
			a.warnf("Port %d is in use, so this one takes %d.\n", port, next)
			return listener, nil
		}
	}
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		return nil, fmt.Errorf("cannot listen on %s (%w); choose another port with --addr, or port 0 for any free one", address, failure.Err)
	}
	return listener, err
}

func localURL(address *net.TCPAddr) string {
	host := address.IP.String()
	if address.IP.IsUnspecified() {
		host = "127.0.0.1"
	}
	return "http://" + net.JoinHostPort(host, strconv.Itoa(address.Port))
}

// joinURLs lists where other machines can reach the server. Private addresses come first, as a classroom's usually is.
func joinURLs(bound *net.TCPAddr) []string {
	var private, others []string
	interfaces, _ := net.Interfaces() // without them, the local address is all there is to offer
	for _, face := range interfaces {
		addresses, _ := face.Addrs()
		for _, address := range addresses {
			network, ok := address.(*net.IPNet)
			if !ok || !bound.IP.IsUnspecified() || face.Flags&net.FlagRunning == 0 || network.IP.To4() == nil || !network.IP.IsGlobalUnicast() {
				continue
			}
			if link := localURL(&net.TCPAddr{IP: network.IP, Port: bound.Port}); network.IP.IsPrivate() {
				private = append(private, link)
			} else {
				others = append(others, link)
			}
		}
	}
	if links := slices.Concat(private, others); len(links) > 0 {
		return links
	}
	return []string{localURL(bound)}
}

func parseHosts(texts []string) ([]server.Host, error) {
	hosts := make([]server.Host, len(texts))
	for i, text := range texts {
		var err error
		if hosts[i], err = server.ParseHost(text); err != nil {
			return nil, fmt.Errorf("--host %q: %w", text, err)
		}
	}
	return hosts, nil
}

func namedURLs(hosts []server.Host, bound *net.TCPAddr) (links []string) {
	for _, host := range hosts {
		links = appendNew(links, host.URL(bound.Port))
	}
	return links
}

// roomURLs puts the names first. Numbers follow for phones that cannot look a name up, unless they lead to no other machine.
func roomURLs(hosts []server.Host, bound *net.TCPAddr) []string {
	links := namedURLs(hosts, bound)
	if len(links) > 0 && bound.IP.IsLoopback() {
		return links
	}
	return appendNew(links, joinURLs(bound)...)
}

func appendNew(links []string, more ...string) []string {
	for _, link := range more {
		if !slices.Contains(links, link) {
			links = append(links, link)
		}
	}
	return links
}
