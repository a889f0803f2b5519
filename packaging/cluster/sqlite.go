package main

/*
#cgo CFLAGS: -I${SRCDIR}/../../ext
#cgo LDFLAGS: -ldpgraph -lsqlite3 -lz -lm
#include <stdlib.h>
#include "hooks.h"
*/
import "C"

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"strings"
	"sync"
	"time"
	"unsafe"

	dqlite "github.com/canonical/go-dqlite"
	"github.com/canonical/go-dqlite/driver"
)

// connection is dqlite's SQLite connection, while its thread is inside node_work(). Clients' SQL
// runs here and not through dqlite's protocol, which cannot refuse a query that writes.
type connection struct{ db *C.sqlite3 }

type table struct {
	Columns []string `json:"columns"`
	Rows    [][]any  `json:"rows"`
}

var offered struct {
	sync.Mutex
	work func(connection)
}

// offer sets what the next node_work() does, and gives what was set before.
func offer(work func(connection)) func(connection) {
	offered.Lock()
	defer offered.Unlock()
	work, offered.work = offered.work, work
	return work
}

//export takeWork
func takeWork(db *C.sqlite3) {
	if work := offer(nil); work != nil {
		work(connection{db})
	}
}

func startSQLite(workLimit time.Duration) error {
	if err := dqlite.ConfigMultiThread(); err != nil {
		return err
	}
	if code := C.hooks_install(C.double(workLimit.Seconds())); code != C.SQLITE_OK {
		return errors.New(C.GoString(C.sqlite3_errstr(code)))
	}
	return nil
}

func refusalOf(code C.int, message string) error {
	switch code & 0xff {
	case C.SQLITE_AUTH:
		return badRequest("a request is one transaction on the replicated database, so leave out " +
			"BEGIN, COMMIT, ROLLBACK, SAVEPOINT, PRAGMA, ATTACH and TEMP")
	case C.SQLITE_INTERRUPT:
		return badRequest("the request would keep the leader busy past -failover; split it, or raise that")
	case C.SQLITE_FULL, C.SQLITE_NOMEM:
		return refusal{http.StatusInsufficientStorage, message + "; see the limits in docs/cluster.md"}
	}
	return badRequest("%s", message)
}

// refusalAtCommit tells SQLite's refusals from the failures that leave a commit in doubt.
func refusalAtCommit(failure driver.Error) error {
	for _, success := range []C.int{C.SQLITE_OK, C.SQLITE_DONE} {
		// If SQLite's part went well the code is Raft's, whose numbers overlap with SQLite's.
		if failure.Message == C.GoString(C.sqlite3_errstr(success)) {
			return fmt.Errorf("the request was not replicated (Raft's error %d)", failure.Code)
		}
	}
	switch code := C.int(failure.Code); code & 0xff {
	case C.SQLITE_CONSTRAINT, C.SQLITE_FULL, C.SQLITE_NOMEM:
		return refusalOf(code, failure.Message)
	}
	return failure
}

func (c connection) refusal(code C.int) error {
	return refusalOf(code, C.GoString(C.sqlite3_errmsg(c.db)))
}

func (c connection) prepare(sql string) (*C.sqlite3_stmt, error) {
	text := C.CString(sql)
	defer C.free(unsafe.Pointer(text))
	var prepared, next *C.sqlite3_stmt
	var rest *C.char
	if code := C.prepare_vetted(c.db, text, &prepared, &rest); code != C.SQLITE_OK {
		return nil, c.refusal(code)
	}
	code := C.prepare_vetted(c.db, rest, &next, &rest)
	C.sqlite3_finalize(next)
	if prepared == nil || next != nil || code != C.SQLITE_OK || *rest != 0 || strings.Contains(sql, "\x00") {
		C.sqlite3_finalize(prepared)
		return nil, badRequest(`"sql" must hold exactly one statement`)
	}
	return prepared, nil
}

func (c connection) bind(prepared *C.sqlite3_stmt, parameters int, values []any) error {
	if len(values) != parameters {
		return badRequest("the SQL has %d parameters, and is given %d values", parameters, len(values))
	}
	for i, value := range values {
		place, code := C.int(i+1), C.int(C.SQLITE_OK)
		switch value := value.(type) {
		case nil:
			code = C.sqlite3_bind_null(prepared, place)
		case string:
			code = C.bind_owned_text(prepared, place, C.CString(value), C.int(len(value)))
		case json.Number:
			if integer, err := value.Int64(); err == nil {
				code = C.sqlite3_bind_int64(prepared, place, C.sqlite3_int64(integer))
			} else if real, err := value.Float64(); err == nil {
				code = C.sqlite3_bind_double(prepared, place, C.double(real))
			} else {
				return badRequest("the number %.40s is too large; send it as text", value)
			}
		default:
			return badRequest("the value %.40s is not a number, text or null", fmt.Sprint(value))
		}
		if code != C.SQLITE_OK {
			return c.refusal(code)
		}
	}
	return nil
}

func (c connection) write(s statement) error {
	prepared, err := c.prepare(s.SQL)
	if err != nil {
		return err
	}
	defer C.sqlite3_finalize(prepared)
	if C.sqlite3_column_count(prepared) > 0 {
		return badRequest("a write gives no rows, since they might never be committed; leave out " +
			"SELECT and RETURNING, and use /read afterwards")
	}
	parameters := int(C.sqlite3_bind_parameter_count(prepared))
	run := func(values []any) error {
		if err := c.bind(prepared, parameters, values); err != nil {
			return err
		}
		if code := C.step_and_reset(prepared); code != C.SQLITE_OK {
			return c.refusal(code)
		}
		return nil
	}
	if s.Rows == nil {
		return run(s.Args)
	}
	if s.Args != nil {
		return badRequest(`give "args" or "rows", not both`)
	}
	for i, row := range s.Rows {
		if err := run(row); err != nil {
			return fmt.Errorf("row %d: %w", i+1, err)
		}
	}
	return nil
}

func columnValue(prepared *C.sqlite3_stmt, column C.int) (any, error) {
	switch C.sqlite3_column_type(prepared, column) {
	case C.SQLITE_NULL:
		return nil, nil
	case C.SQLITE_INTEGER:
		return int64(C.sqlite3_column_int64(prepared, column)), nil
	case C.SQLITE_FLOAT:
		if real := float64(C.sqlite3_column_double(prepared, column)); !math.IsInf(real, 0) {
			return real, nil
		}
	case C.SQLITE_TEXT:
		if text := (*C.char)(unsafe.Pointer(C.sqlite3_column_text(prepared, column))); text != nil {
			return C.GoStringN(text, C.sqlite3_column_bytes(prepared, column)), nil
		}
		return nil, refusalOf(C.SQLITE_NOMEM, "out of memory")
	}
	return nil, badRequest("column %d holds a blob or an infinity, which JSON cannot; use quote()", column+1)
}

func (c connection) read(q query) (table, error) {
	result := table{Columns: []string{}, Rows: [][]any{}}
	prepared, err := c.prepare(q.SQL)
	if err != nil {
		return result, err
	}
	defer C.sqlite3_finalize(prepared)
	if C.sqlite3_stmt_readonly(prepared) == 0 {
		return result, badRequest("a read cannot change the database; send this to /write")
	}
	if err := c.bind(prepared, int(C.sqlite3_bind_parameter_count(prepared)), q.Args); err != nil {
		return result, err
	}
	code := C.sqlite3_step(prepared) // first, since it may prepare the query again
	for i := C.int(0); i < C.sqlite3_column_count(prepared); i++ {
		result.Columns = append(result.Columns, C.GoString(C.sqlite3_column_name(prepared, i)))
	}
	for ; code == C.SQLITE_ROW; code = C.sqlite3_step(prepared) {
		row := make([]any, len(result.Columns))
		for i := range row {
			if row[i], err = columnValue(prepared, C.int(i)); err != nil {
				return result, err
			}
		}
		result.Rows = append(result.Rows, row)
	}
	if code != C.SQLITE_DONE {
		return result, c.refusal(code)
	}
	return result, nil
}
