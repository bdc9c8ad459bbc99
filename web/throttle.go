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
	address, _ := netip.ParseAddr(client) // those that cannot be read share one allowance
	network, _ := address.Unmap().Prefix(min(address.Unmap().BitLen(), 64))
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.clients) >= mostClients {
		maps.DeleteFunc(t.clients, func(_ netip.Prefix, l *rate.Limiter) bool { return l.Tokens() >= freeFailures })
	}
	if t.clients[network] == nil && len(t.clients) >= mostClients {
		network = netip.Prefix{}
	}
	if t.clients[network] == nil {
		t.clients[network] = rate.NewLimiter(rate.Every(failureEvery), freeFailures)
	}
	return t.clients[network].Tokens() >= 1 && (right || t.clients[network].Allow())
}
