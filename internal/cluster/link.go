package cluster

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const reconnectEvery = 250 * time.Millisecond

// Address says how to reach a NATS server, or how to open one.
type Address struct {
	// URL is that of a server to join, and Listen the address at which to open one.
	URL, Listen string
	Token       string
	// Credentials and CA are files for joining, and Cert and Key for TLS: the
	// server's when opening, and the client's when joining.
	Credentials, CA, Cert, Key string
}

// Link is a connection to NATS, and the embedded server if there is one. It reconnects until it is closed.
type Link struct {
	address  Address
	embedded *embedded
	lease    time.Duration

	mu         sync.Mutex
	connection connection
	responders []responder
	// trouble is what last went wrong with the connection, until that is made again.
	trouble  error
	isClosed bool
}

type connection struct {
	conn *nats.Conn
	js   jetstream.JetStream
}

// Connect opens the embedded server, or joins an outside one. If that is not there yet, the link goes on trying.
// If it answers and refuses, as it does a wrong token, that is an error.
func Connect(a Address) (*Link, error) {
	l := &Link{address: a, lease: usualLease}

	if err := l.open(); err != nil {
		l.Close()
		return nil, fmt.Errorf("connecting to NATS: %w", err)
	}

	return l, nil
}

func (l *Link) open() (err error) {
	if l.address.Listen != "" {
		l.embedded, err = embed(l.address)
		if err != nil {
			return err
		}
	}

	err = l.dial()
	if !isUnreachable(err) {
		return err
	}

	l.noteTrouble(err)

	return l.dial(nats.RetryOnFailedConnect(true))
}

// isUnreachable reports whether nothing answered as NATS, as when it has yet to start or to get its name.
func isUnreachable(err error) bool {
	if fault, ok := errors.AsType[*net.OpError](err); ok {
		return fault.Op == "dial" || fault.Op == "read"
	}

	return errors.Is(err, nats.ErrNoServers) || errors.Is(err, io.EOF)
}

// dial makes a new connection, and has the link's responders answer on it.
func (l *Link) dial(more ...nats.Option) error {
	conn, err := nats.Connect(l.address.URL, append(l.options(), more...)...)
	if err != nil {
		return err
	}

	js, err := jetstream.New(conn)
	if err != nil {
		conn.Close()
		return err
	}

	l.mu.Lock()
	defer l.mu.Unlock()

	if l.isClosed {
		conn.Close()
		return nil
	}

	l.connection = connection{conn, js}

	return subscribe(conn, l.responders)
}

func (l *Link) options() []nats.Option {
	onTrouble := func(_ *nats.Conn, err error) { l.noteTrouble(err) }

	options := []nats.Option{
		nats.Name("wattfront"),
		nats.PingInterval(usualLease),
		nats.MaxReconnects(-1),
		nats.ReconnectWait(reconnectEvery),
		nats.ReconnectBufSize(-1),
		nats.IgnoreAuthErrorAbort(), // the client would give up at the second refusal
		nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(onTrouble),
		nats.ReconnectErrHandler(onTrouble),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { l.noteTrouble(err) }),
		nats.ConnectHandler(l.noteConnected),
		nats.ReconnectHandler(l.noteConnected),
		nats.ClosedHandler(l.redial),
	}

	a := l.address

	if a.Token != "" {
		options = append(options, nats.Token(a.Token))
	}

	if a.Credentials != "" {
		options = append(options, nats.UserCredentials(a.Credentials))
	}

	if a.CA != "" {
		options = append(options, nats.RootCAs(a.CA))
	}

	if l.embedded != nil {
		options = append(options, nats.InProcessServer(l.embedded))
	} else if a.Cert != "" {
		options = append(options, nats.ClientCert(a.Cert, a.Key))
	}

	return options
}

// redial replaces a connection that the client has closed for good, as it does on an error that it does not know.
func (l *Link) redial(closed *nats.Conn) {
	l.noteTrouble(closed.LastError())

	for {
		time.Sleep(reconnectEvery)

		if l.current().conn != closed || l.hasBeenClosed() {
			return
		}

		l.noteTrouble(l.dial(nats.RetryOnFailedConnect(true)))
	}
}

// noteTrouble logs a cause once, however often trying again meets it.
func (l *Link) noteTrouble(err error) {
	l.mu.Lock()
	defer l.mu.Unlock()

	if err == nil || l.isClosed {
		return
	}

	if l.trouble == nil || l.trouble.Error() != err.Error() {
		slog.Warn("trouble with NATS", "error", err)
	}

	l.trouble = err
}

func (l *Link) noteConnected(*nats.Conn) {
	l.mu.Lock()
	defer l.mu.Unlock()

	if l.trouble != nil {
		slog.Info("connected to NATS")
	}

	l.trouble = nil
}

// explain adds to a request's error what NATS said apart from it: a request that is forbidden only times out.
func (l *Link) explain(err error) error {
	l.mu.Lock()
	defer l.mu.Unlock()

	if err == nil || l.trouble == nil {
		return err
	}

	return fmt.Errorf("%w (%w)", err, l.trouble)
}

// respond answers requests until the link is closed.
func (l *Link) respond(responders ...responder) error {
	l.mu.Lock()
	defer l.mu.Unlock()

	l.responders = append(l.responders, responders...)

	return subscribe(l.connection.conn, responders)
}

func subscribe(conn *nats.Conn, responders []responder) error {
	for _, r := range responders {
		if _, err := conn.Subscribe(r.subject, r.handle); err != nil {
			return err
		}
	}

	return nil
}

func (l *Link) current() connection {
	l.mu.Lock()
	defer l.mu.Unlock()

	return l.connection
}

func (l *Link) hasBeenClosed() bool {
	l.mu.Lock()
	defer l.mu.Unlock()

	return l.isClosed
}

// IsConnected reports whether NATS is there now.
func (l *Link) IsConnected() bool { return l.current().conn.IsConnected() }

// pieceSize leaves room, in the largest message that NATS allows, for base64 and a ticket.
func (l *Link) pieceSize() int {
	if most := int(l.current().conn.MaxPayload()); most > 0 {
		return min(usualPieceSize, most/2)
	}

	return usualPieceSize
}

// URL returns the address at which workers join. It is empty while an outside server is out of reach.
func (l *Link) URL() string {
	if l.embedded != nil {
		return l.embedded.ClientURL()
	}

	return l.current().conn.ConnectedUrlRedacted()
}

// Close ends the connection and the embedded server.
func (l *Link) Close() {
	l.mu.Lock()
	l.isClosed = true
	conn := l.connection.conn
	l.mu.Unlock()

	if conn != nil {
		conn.Close()
	}

	if l.embedded != nil {
		l.embedded.stop()
	}
}
