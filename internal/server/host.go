package server

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"path"
	"regexp"
	"strconv"
	"strings"
)

// Host is a name by which browsers may reach the server, directly or through a proxy.
type Host struct {
	scheme string // empty unless a whole address was given
	name   string
	port   string // empty unless given
	prefix string // with no slash at its end
}

var (
	dnsName      = regexp.MustCompile(`^[a-z0-9_-]+(\.[a-z0-9_-]+)*$`)
	ownPath      = regexp.MustCompile(`^/(static|ws|healthz|files)(/|$)`)
	defaultPorts = map[string]string{"http": "80", "https": "443"}

	errNotAHost = errors.New("write one name in ASCII, as in lectern.local, or one address, as in https://example.edu/fejer/")
)

// ParseHost reads NAME, NAME:PORT or an http or https address. What follows the path of a pasted link is dropped.
func ParseHost(text string) (Host, error) {
	if address, err := netip.ParseAddr(text); err == nil && address.Is6() {
		text = "[" + text + "]"
	}
	if !strings.Contains(text, "://") {
		text = "//" + text
	}
	u, err := url.Parse(text)
	if err != nil || u.User != nil || u.Scheme != "" && defaultPorts[u.Scheme] == "" {
		return Host{}, errNotAHost
	}
	h := Host{scheme: u.Scheme, name: plainName(u.Hostname()), prefix: strings.TrimSuffix(path.Clean("/"+u.Path), "/")}
	if u.Port() != "" {
		port, err := strconv.ParseUint(u.Port(), 10, 16)
		if err != nil || port == 0 {
			return Host{}, errors.New("a port is a number from 1 to 65535")
		}
		h.port = strconv.FormatUint(port, 10)
	}
	address, notNumeric := netip.ParseAddr(h.name)
	switch {
	case notNumeric != nil && !dnsName.MatchString(h.name):
		return Host{}, errNotAHost
	case address.IsUnspecified():
		return Host{}, errors.New("it takes a name that browsers use; to listen on every network, write --addr 0.0.0.0:8080")
	case h.prefix != "" && h.scheme == "":
		return Host{}, errors.New("an address with a path must begin with https:// or http://")
	case ownPath.MatchString(h.prefix):
		return Host{}, fmt.Errorf("the path %s would hide the server's own; have the proxy strip it, and leave it out here", h.prefix)
	}
	return h, nil
}

// plainName gives one spelling to the names that DNS takes for the same.
func plainName(name string) string { return strings.TrimSuffix(strings.ToLower(name), ".") }

// IsBare reports whether no scheme was given, so that nothing is known of a proxy.
func (h Host) IsBare() bool { return h.scheme == "" }

// URL returns the page's address. A bare name is taken to lead straight to the listening port.
func (h Host) URL(listening int) string {
	scheme, port := h.scheme, cmp.Or(h.port, defaultPorts[h.scheme], strconv.Itoa(listening))
	if h.IsBare() {
		scheme = "http"
	}
	u := url.URL{Scheme: scheme, Host: strings.TrimSuffix(net.JoinHostPort(h.name, port), ":"+defaultPorts[scheme])}
	if h.prefix != "" {
		u.Path = h.prefix + "/"
	}
	return u.String()
}

// isOrigin reports whether a page's origin is exactly the one named. A bare name stands for an https proxy.
func (h Host) isOrigin(origin *url.URL) bool {
	scheme := cmp.Or(h.scheme, "https")
	return origin.Scheme == scheme && plainName(origin.Hostname()) == h.name &&
		cmp.Or(origin.Port(), defaultPorts[scheme]) == cmp.Or(h.port, defaultPorts[scheme])
}
