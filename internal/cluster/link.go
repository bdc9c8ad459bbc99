package cluster

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"os"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Address says how to reach a NATS server, or how to open one.
type Address struct {
	// URL is that of a server to join, and Listen the address at which to open one.
	URL, Listen string
	Token       string
	// Credentials and CA are files for joining, and Cert and Key for TLS: the
	// server's when opening, and the client's when joining.
	Credentials, CA, Cert, Key string
}

// Link is a connection to NATS, and the embedded server if there is one.
type Link struct {
	conn     *nats.Conn
	js       jetstream.JetStream
	embedded *server.Server
	folder   string
}

// Connect opens the embedded server, or joins an outside one.
func Connect(a Address) (*Link, error) {
	l := &Link{}
	options := []nats.Option{nats.Name("wattfront"), nats.MaxReconnects(-1), nats.ReconnectWait(250 * time.Millisecond), nats.ReconnectBufSize(-1), nats.PingInterval(lease)}
	if a.Token != "" {
		options = append(options, nats.Token(a.Token))
	}
	if a.Credentials != "" {
		options = append(options, nats.UserCredentials(a.Credentials))
	}
	if a.CA != "" {
		options = append(options, nats.RootCAs(a.CA))
	}
	var err error
	if a.Listen != "" {
		err = l.embed(a)
		options = append(options, nats.InProcessServer(l.embedded))
	} else if a.Cert != "" {
		options = append(options, nats.ClientCert(a.Cert, a.Key))
	}
	if err == nil {
		l.conn, err = nats.Connect(a.URL, options...)
	}
	if err == nil {
		l.js, err = jetstream.New(l.conn)
	}
	if err != nil {
		l.Close()
		return nil, fmt.Errorf("connecting to NATS: %w", err)
	}
	return l, nil
}

func (l *Link) embed(a Address) error {
	// Listening first gives a plain error for a bad or busy address, which the server would only log.
	probe, err := net.Listen("tcp", a.Listen)
	if err != nil {
		return err
	}
	host, port, _ := net.SplitHostPort(probe.Addr().String())
	options := &server.Options{Host: host, JetStream: true, Authorization: a.Token, NoLog: true, NoSigs: true}
	if options.Port, _ = strconv.Atoi(port); a.Cert != "" {
		pair, bad := tls.LoadX509KeyPair(a.Cert, a.Key)
		options.TLSConfig, options.TLSTimeout, err = &tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS12}, lease.Seconds(), bad
	}
	if err = errors.Join(err, probe.Close()); err != nil {
		return err
	}
	if l.folder, err = os.MkdirTemp("", "wattfront-nats-"); err != nil { // it stays empty: the streams are in memory
		return err
	}
	options.StoreDir = l.folder
	if l.embedded, err = server.NewServer(options); err != nil {
		return err
	}
	if l.embedded.Start(); !l.embedded.ReadyForConnections(4 * lease) {
		return fmt.Errorf("the server at %s did not start", a.Listen)
	}
	return nil
}

// URL returns the address at which workers join.
func (l *Link) URL() string {
	if l.embedded != nil {
		return l.embedded.ClientURL()
	}
	return l.conn.ConnectedUrlRedacted()
}

// Close ends the connection and the embedded server.
func (l *Link) Close() {
	if l.conn != nil {
		l.conn.Close()
	}
	if l.embedded != nil {
		l.embedded.Shutdown()
		l.embedded.WaitForShutdown()
	}
	if l.folder != "" {
		_ = os.RemoveAll(l.folder) // an empty temporary folder does no harm
	}
}
