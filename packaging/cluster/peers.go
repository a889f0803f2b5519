package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"time"
)

const peerPath = "/peer/"

// peers carries dqlite's own protocol between the nodes of one cluster, in upgraded HTTP
// connections. That protocol can show uncommitted answers, so no port speaks it directly.
type peers struct {
	network *network
	cluster string
	socket  string // dqlite's listener, which accepts this process alone
}

func newPeers(network *network, cluster string) *peers {
	return &peers{network: network, cluster: cluster, socket: "@dpgraph-" + randomName()}
}

func (p *peers) dialOwnNode() (net.Conn, error) {
	return net.Dial("unix", p.socket)
}

func (p *peers) dial(ctx context.Context, address string) (net.Conn, error) {
	conn, err := p.network.dial(ctx, address)
	if err != nil {
		return nil, err
	}
	conn.SetDeadline(time.Now().Add(p.network.timeout))
	fmt.Fprintf(conn, "GET %s%s HTTP/1.1\r\nHost: %s\r\nConnection: Upgrade\r\nUpgrade: dqlite\r\n\r\n",
		peerPath, p.cluster, address)
	// The other side sends nothing more until it is asked, so the reader swallows nothing.
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	if err == nil && response.StatusCode != http.StatusSwitchingProtocols {
		err = fmt.Errorf("%s is no node of this cluster: %s", address, response.Status)
	}
	if err != nil {
		conn.Close()
		return nil, err
	}
	conn.SetDeadline(time.Time{})
	return conn, nil
}

func (p *peers) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.URL.Path != peerPath+p.cluster || r.Header.Get("Upgrade") != "dqlite" {
		reply(w, r, nil, refusal{http.StatusNotFound, "only the nodes of this cluster connect here"})
		return
	}
	local, err := p.dialOwnNode()
	if err != nil {
		reply(w, r, nil, err)
		return
	}
	defer local.Close()
	remote, _, err := w.(http.Hijacker).Hijack()
	if err != nil {
		return
	}
	defer remote.Close()
	io.WriteString(remote, "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: dqlite\r\n\r\n")
	go func() {
		io.Copy(local, remote)
		local.Close()
	}()
	io.Copy(remote, local)
}
