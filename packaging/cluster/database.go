package main

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/canonical/go-dqlite/client"
	dqlite "github.com/canonical/go-dqlite/driver"
)

// A new leader can take an entry for committed that a later one will overwrite, until it has
// committed one of its own. dqlite ends a connection when the leadership ends, so each connection
// begins with a write. Setting user_version is one, even when the value stays.
//
// Without spilling, dqlite sees a transaction's pages once, at its commit.
const opening = `BEGIN IMMEDIATE;
	CREATE TABLE IF NOT EXISTS node_receipts(
		id TEXT PRIMARY KEY, digest TEXT NOT NULL, time INTEGER DEFAULT (unixepoch())) WITHOUT ROWID;
	PRAGMA user_version=1;
	COMMIT;
	PRAGMA cache_spill=OFF`

// 1 GiB. A snapshot holds the database and its WAL, and is read back as one buffer.
const limitSize = "PRAGMA max_page_count=262144"

// query is SQL with the values of its parameters.
type query struct {
	SQL  string `json:"sql"`
	Args []any  `json:"args"`
}

// statement runs once for each of its rows, or without any, once with its args.
type statement struct {
	query
	Rows [][]any `json:"rows"`
}

// receipt is committed with a write, and so tells a retry from a first try.
type receipt struct{ id, digest string }

// database runs one request at a time on the leader's one connection. Between requests no
// transaction is open, so a read sees committed rows only. It uses the driver without database/sql,
// which would repeat a statement on its own when a connection breaks.
type database struct {
	members  *membership
	peers    *peers
	failover time.Duration
	turn     chan struct{}
	conn     *dqlite.Conn // nil unless this node led at the last request
}

func newDatabase(members *membership, peers *peers, failover time.Duration) *database {
	return &database{members: members, peers: peers, failover: failover, turn: make(chan struct{}, 1)}
}

func (d *database) connect(ctx context.Context) error {
	if _, err := d.members.viewAsLeader(ctx); err != nil {
		return err
	}
	own := d.members.node.Address()
	store := client.NewInmemNodeStore()
	store.Set(ctx, []client.NodeInfo{{Address: own}})
	dialOwnNode := func(_ context.Context, address string) (net.Conn, error) {
		if address != own {
			return nil, otherLeader(address)
		}
		return d.peers.dialOwnNode()
	}
	connector, err := dqlite.New(store, dqlite.WithDialFunc(dialOwnNode), dqlite.WithRetryLimit(1))
	if err != nil {
		return err
	}
	conn, err := connector.Open("dpgraph")
	if err != nil {
		return err
	}
	d.conn = conn.(*dqlite.Conn)
	if err := d.exec(opening); err != nil {
		return err
	}
	return d.ask(limitSize)
}

// check drops the connection after an error of dqlite's, since its cache may then hold pages that
// were never committed.
func (d *database) check(err error) error {
	if err == nil {
		return nil
	}
	d.conn.Close()
	d.conn = nil
	var failure dqlite.Error
	if errors.As(err, &failure) {
		return refusalAtCommit(failure)
	}
	return errors.New("this node is no longer the leader")
}

// Nothing is ever cancelled half-way: dqlite answers, at the latest when it gives up the lead.
func (d *database) exec(sql string) error {
	_, err := d.conn.ExecContext(context.Background(), sql, nil)
	return d.check(err)
}

// ask runs a statement that gives one value, which exec cannot.
func (d *database) ask(sql string) error {
	rows, err := d.conn.QueryContext(context.Background(), sql, nil)
	if err == nil {
		err = rows.Next(make([]driver.Value, 1))
		rows.Close()
	}
	return d.check(err)
}

// inside has dqlite's thread call work with the SQLite connection.
func (d *database) inside(work func(connection) error) error {
	failure := errors.New("the request did not run")
	offer(func(c connection) { failure = work(c) })
	defer offer(nil)
	if err := d.ask("SELECT node_work()"); err != nil {
		return err
	}
	return failure
}

func (d *database) takeTurn(ctx context.Context) error {
	select {
	case d.turn <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (d *database) inTurn(ctx context.Context, request func() error) error {
	if err := d.takeTurn(ctx); err != nil {
		return err
	}
	defer func() { <-d.turn }()
	if d.conn == nil {
		if err := d.connect(ctx); err != nil {
			return err
		}
	}
	start := time.Now()
	err := request()
	if took := time.Since(start); err != nil && d.conn == nil && took > d.failover {
		return fmt.Errorf("%w, after %v on this request (if that recurs, split the request or "+
			"raise -failover)", err, took.Round(time.Millisecond))
	}
	return err
}

func (d *database) read(ctx context.Context, q query) (result table, err error) {
	err = d.inTurn(ctx, func() error {
		return d.inside(func(c connection) (err error) {
			result, err = c.read(q)
			return err
		})
	})
	return result, err
}

func (d *database) write(ctx context.Context, r receipt, statements []statement) (repeat bool, err error) {
	err = d.inTurn(ctx, func() error {
		if err := d.members.checkReplicated(ctx); err != nil {
			return err
		}
		if err := d.exec("BEGIN IMMEDIATE"); err != nil {
			return err
		}
		err := d.inside(func(c connection) (err error) {
			repeat, err = writeOnce(c, r, statements)
			return err
		})
		if err == nil {
			return d.exec("COMMIT")
		}
		if d.conn != nil {
			d.exec("ROLLBACK") // if that fails the connection goes, and the transaction with it
		}
		return err
	})
	return repeat, err
}

func writeOnce(c connection, r receipt, statements []statement) (repeat bool, err error) {
	earlier, err := c.read(query{"SELECT digest FROM node_receipts WHERE id = ?", []any{r.id}})
	switch {
	case err != nil:
		return false, err
	case len(earlier.Rows) > 0 && earlier.Rows[0][0] == r.digest:
		return true, nil
	case len(earlier.Rows) > 0:
		return false, refusal{http.StatusConflict, fmt.Sprintf("the id %q belongs to a write with "+
			"other statements; give each write its own id, and retry with the same bytes", r.id)}
	}
	for i, s := range statements {
		if err := c.write(s); err != nil {
			return false, fmt.Errorf("statement %d: %w", i+1, err)
		}
	}
	return false, c.write(statement{query: query{
		"INSERT INTO node_receipts(id, digest) VALUES (?, ?)", []any{r.id, r.digest}}})
}
