// Package metrics keeps what the server shows to Prometheus.
package metrics

import (
	"net/http"
	"strconv"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// Metrics is one server's figures.
type Metrics struct {
	registry       *prometheus.Registry
	requests, runs *prometheus.HistogramVec
}

// New returns metrics with nothing counted.
func New() *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector())
	registry.MustRegister(collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))

	requests := prometheus.HistogramOpts{
		Name: "wattfront_http_request_seconds",
		Help: "Time to answer a request.",
	}

	runs := prometheus.HistogramOpts{
		Name:    "wattfront_run_seconds",
		Help:    "Time to solve a run.",
		Buckets: prometheus.ExponentialBuckets(0.1, 4, 8),
	}

	return &Metrics{
		registry: registry,
		requests: promauto.With(registry).NewHistogramVec(requests, []string{"route", "status"}),
		runs:     promauto.With(registry).NewHistogramVec(runs, []string{"status", "solver"}),
	}
}

// Gauge adds a figure that is read at each scrape.
func (m *Metrics) Gauge(name, help string, read func() float64) {
	promauto.With(m.registry).NewGaugeFunc(prometheus.GaugeOpts{Name: "wattfront_" + name, Help: help}, read)
}

// Answered counts a request.
func (m *Metrics) Answered(route string, status int, seconds float64) {
	m.requests.WithLabelValues(route, strconv.Itoa(status)).Observe(seconds)
}

// RunEnded counts a run.
func (m *Metrics) RunEnded(status, solver string, seconds float64) {
	m.runs.WithLabelValues(status, solver).Observe(seconds)
}

// Handler serves the figures.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{})
}
