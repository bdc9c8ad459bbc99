package cluster

import (
	"crypto/tls"
	"fmt"
	"net"
	"os"

	"github.com/nats-io/nats-server/v2/server"
)

// embedded is a NATS server in this process.
type embedded struct {
	*server.Server

	// folder stays empty, since the queue is in memory.
	folder string
}

func embed(a Address) (*embedded, error) {
	options, err := serverOptions(a)
	if err != nil {
		return nil, err
	}

	options.StoreDir, err = os.MkdirTemp("", "wattfront-nats-")
	if err != nil {
		return nil, err
	}

	e := &embedded{folder: options.StoreDir}

	e.Server, err = server.NewServer(options)
	if err != nil {
		e.stop()
		return nil, err
	}

	e.Start()

	if !e.ReadyForConnections(4 * usualLease) {
		e.stop()
		return nil, fmt.Errorf("the server at %s did not start", a.Listen)
	}

	return e, nil
}

func serverOptions(a Address) (*server.Options, error) {
	local, err := freeAddress(a.Listen)
	if err != nil {
		return nil, err
	}

	options := &server.Options{
		Host:          local.IP.String(),
		Port:          local.Port,
		Authorization: a.Token,
		JetStream:     true,
		NoLog:         true,
		NoSigs:        true,
	}

	if a.Cert == "" {
		return options, nil
	}

	pair, err := tls.LoadX509KeyPair(a.Cert, a.Key)
	if err != nil {
		return nil, err
	}

	options.TLSConfig = &tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS12}
	options.TLSTimeout = usualLease.Seconds()

	return options, nil
}

// freeAddress listens for a moment. That gives a plain error for a bad or busy address, which NATS would only log.
func freeAddress(address string) (*net.TCPAddr, error) {
	wanted, err := net.ResolveTCPAddr("tcp", address)
	if err != nil {
		return nil, err
	}

	probe, err := net.ListenTCP("tcp", wanted)
	if err != nil {
		return nil, err
	}

	local := probe.Addr().(*net.TCPAddr)

	return local, probe.Close()
}

func (e *embedded) stop() {
	if e.Server != nil {
		e.Shutdown()
		e.WaitForShutdown()
	}

	_ = os.RemoveAll(e.folder) // an empty temporary folder does no harm
}
