package cluster

import (
	"context"
	"encoding/json"

	"github.com/nats-io/nats.go"
)

// ask sends a request and reads its answer.
func ask[Question, Answer any](ctx context.Context, link *Link, subject string, q Question) (a Answer, err error) {
	ctx, stop := context.WithTimeout(ctx, link.lease/2)
	defer stop()

	data, err := json.Marshal(q)
	if err != nil {
		return a, err
	}

	reply, err := link.current().conn.RequestWithContext(ctx, subject, data)
	if err != nil {
		return a, link.explain(err)
	}

	err = json.Unmarshal(reply.Data, &a)

	return a, err
}

// responder answers the requests on a subject.
type responder struct {
	subject string
	handle  nats.MsgHandler
}

// respondWith returns a responder that ignores the requests that it cannot read.
func respondWith[Question, Answer any](subject string, reply func(Question) Answer) responder {
	handle := func(m *nats.Msg) {
		var q Question
		if err := json.Unmarshal(m.Data, &q); err != nil {
			return
		}

		if data, err := json.Marshal(reply(q)); err == nil {
			_ = m.Respond(data) // the other side asks again
		}
	}

	return responder{subject, handle}
}
