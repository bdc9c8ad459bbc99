// Package cluster hands runs to workers on other machines, through NATS JetStream.
//
// The server puts a run in an object store and its token in a work queue. The
// worker that takes it reports several times a second, which carries progress one
// way and Cancel the other, and leaves the outcome in the object store. Nothing
// here needs to last: a run whose reports stop goes back into SQLite's queue.
package cluster

import (
	"context"
	"encoding/json"
	"regexp"
	"runtime"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/wattfront/wattfront/internal/version"
	"github.com/wattfront/wattfront/pareto"
)

const (
	helloSubject, reportSubject, jobSubject = "wattfront.hello", "wattfront.report", "wattfront.jobs"
	streamName, consumerName, bucketName    = "WATTFRONT", "workers", "wattfront"

	reportEvery = 200 * time.Millisecond
	helloEvery  = time.Second
	// lease is how long a silence means that the other side has gone.
	lease = 5 * time.Second
)

// build names what must be the same on both sides for the same points to come out.
// Processors differ in how they round a fused multiply and add.
func build() string { return version.String() + " on " + runtime.GOARCH }

var commit = regexp.MustCompile(`\+\w+`)

// sameBuild compares commits only if both builds name one, since go run records none.
func sameBuild(a, b string) bool {
	return a == b || commit.ReplaceAllString(a, "") == b || a == commit.ReplaceAllString(b, "")
}

// hello is a worker's sign of life.
type hello struct {
	ID    string `json:"id"`
	Host  string `json:"host"`
	Build string `json:"build"`
	Lanes int    `json:"lanes"`
}

// welcome answers a hello.
type welcome struct {
	Refusal string `json:"refusal,omitempty"`
}

// report is a worker's news of a job.
type report struct {
	Token    string          `json:"token"`
	Worker   string          `json:"worker"`
	Progress pareto.Progress `json:"progress"`
	// Done says that the outcome is in the object store.
	Done bool `json:"done"`
}

// order answers a report.
type order string

const (
	carryOn order = "carry on"
	cancel  order = "cancel" // and send the points found so far
	drop    order = "drop"   // the job is not, or no longer, this worker's
)

func outcomeName(token string) string { return token + ".outcome" }

// ask sends a request and reads its answer.
func ask[Question, Answer any](ctx context.Context, conn *nats.Conn, subject string, q Question) (a Answer, err error) {
	ctx, stop := context.WithTimeout(ctx, lease/2)
	defer stop()
	data, err := json.Marshal(q)
	if err != nil {
		return a, err
	}
	reply, err := conn.RequestWithContext(ctx, subject, data)
	if err != nil {
		return a, err
	}
	err = json.Unmarshal(reply.Data, &a)
	return a, err
}

// answer replies to the requests on a subject, and ignores those that it cannot read.
func answer[Question, Answer any](conn *nats.Conn, subject string, reply func(Question) Answer) (*nats.Subscription, error) {
	return conn.Subscribe(subject, func(m *nats.Msg) {
		var q Question
		if json.Unmarshal(m.Data, &q) != nil {
			return
		}
		if data, err := json.Marshal(reply(q)); err == nil {
			_ = m.Respond(data) // the other side asks again
		}
	})
}

func putJSON[T any](ctx context.Context, objects jetstream.ObjectStore, name string, value T) error {
	data, err := json.Marshal(value)
	if err == nil {
		_, err = objects.PutBytes(ctx, name, data)
	}
	return err
}

func getJSON[T any](ctx context.Context, objects jetstream.ObjectStore, name string) (value T, err error) {
	data, err := objects.GetBytes(ctx, name)
	if err == nil {
		err = json.Unmarshal(data, &value)
	}
	return value, err
}

// transferTime is the longest that moving a run or an outcome may take.
const transferTime = 2 * time.Minute

// sleep waits, and reports whether ctx is still alive.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
