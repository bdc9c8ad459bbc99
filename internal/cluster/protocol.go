// Package cluster hands runs to workers on other machines, through NATS.
//
// The server puts a run's token in a JetStream work queue. The worker that takes it fetches the run, and
// delivers the outcome, in pieces. Meanwhile it reports several times a second, which carries progress one way
// and Cancel the other. Nothing here needs to last: a run whose reports stop goes back into SQLite's queue.
package cluster

import (
	"time"

	"github.com/wattfront/wattfront/pareto"
)

const (
	helloSubject    = "wattfront.hello"
	jobSubject      = "wattfront.jobs"
	reportSubject   = "wattfront.report"
	fetchSubject    = "wattfront.fetch"
	deliverySubject = "wattfront.delivery"

	streamName   = "WATTFRONT"
	consumerName = "workers"
)

const (
	reportEvery = 200 * time.Millisecond
	// usualLease is how long a silence means that the other side has gone.
	usualLease = 5 * time.Second
)

// MostLanes bounds how many runs one worker may hold.
const MostLanes = 256

// hello is a worker's sign of life. Every release reads it, if only to refuse the worker.
type hello struct {
	build

	ID    string `json:"id"`
	Host  string `json:"host"`
	Lanes int    `json:"lanes"`
	// Fault says why the worker cannot read the queue, if it cannot.
	Fault string `json:"fault,omitempty"`
}

// welcome answers a hello.
type welcome struct {
	Refusal string `json:"refusal,omitempty"`
}

// ticket names a job, and the worker that speaks of it.
type ticket struct {
	Token  string `json:"token"`
	Worker string `json:"worker"`
}

// report is a worker's news of a job.
type report struct {
	ticket

	// Progress is nil if it has not changed.
	Progress *pareto.Progress `json:"progress,omitempty"`
	// Solved says that the outcome is on its way.
	Solved bool `json:"solved,omitempty"`
	// Fault gives the job up, and says why. Leaving gives it up because the worker is being stopped.
	Fault   string `json:"fault,omitempty"`
	Leaving bool   `json:"leaving,omitempty"`
}

// order answers a report or a delivery.
type order string

const (
	carryOn order = "carry on"
	cancel  order = "cancel" // and send the points found so far
	drop    order = "drop"   // the job is not, or no longer, this worker's
)

// fetch asks for a piece of a run. One of no size answers a worker whose job it is not.
type fetch struct {
	ticket

	Offset int `json:"offset"`
}

// delivery is a piece of an outcome.
type delivery struct {
	ticket
	piece
}
