package web

import (
	"maps"
	"net/netip"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

const (
	freeFailures = 5
	failureEvery = 12 * time.Second
	mostClients  = 10_000
)

// throttle limits each client's wrong passwords.
type throttle struct {
	mu      sync.Mutex
	clients map[netip.Prefix]*rate.Limiter
}

func newThrottle() *throttle { return &throttle{clients: map[netip.Prefix]*rate.Limiter{}} }

// allow reports whether a client may learn the outcome of a try, and charges it for a wrong one.
func (t *throttle) allow(client string, right bool) bool {
	t.mu.Lock()
	defer t.mu.Unlock()

	limiter := t.limiterOf(networkOf(client))
	if limiter.Tokens() < 1 {
		return false
	}

	return right || limiter.Allow()
}

// networkOf returns an IPv4 address itself, and the /64 of an IPv6 one.
func networkOf(client string) netip.Prefix {
	address, _ := netip.ParseAddr(client) // those that cannot be read share one allowance
	address = address.Unmap()

	network, _ := address.Prefix(min(address.BitLen(), 64))

	return network
}

// limiterOf gives new networks one limiter between them while the table is full. The caller holds the lock.
func (t *throttle) limiterOf(network netip.Prefix) *rate.Limiter {
	if len(t.clients) >= mostClients {
		maps.DeleteFunc(t.clients, func(_ netip.Prefix, l *rate.Limiter) bool { return l.Tokens() >= freeFailures })
	}

	if t.clients[network] == nil && len(t.clients) >= mostClients {
		network = netip.Prefix{}
	}

	if t.clients[network] == nil {
		t.clients[network] = rate.NewLimiter(rate.Every(failureEvery), freeFailures)
	}

	return t.clients[network]
}
