CREATE VIRTUAL TABLE r USING dpgraph(epsilon=1e6, vertices=9, seed=1);
CREATE VIRTUAL TABLE b USING dpgraph(epsilon=1e6, vertices=9, release=batch);
INSERT INTO r VALUES (0, 1), (1, 2);
INSERT INTO b_vertices VALUES ('ann');
INSERT INTO b VALUES (0, 'ann'), (1, 2);
INSERT INTO b_releases DEFAULT VALUES;
INSERT INTO b VALUES (3, 4);

-- The schema can be replayed, also after a rename, and after VACUUM has changed its order.
.once schema.sql
.schema
ALTER TABLE r RENAME TO g;
VACUUM;
.once vacuumed.sql
.schema
.once dump.sql
.dump
.open replayed.db
.load ./dpgraph
.read schema.sql
SELECT r.step, b.step, dpgraph_check('r'), dpgraph_check('b') FROM r_status r, b_status b;
--> 0|0|ok|ok
.open replayed-again.db
.load ./dpgraph
.read vacuumed.sql
SELECT g.step, b.step, dpgraph_check('g'), dpgraph_check('b') FROM g_status g, b_status b;
--> 0|0|ok|ok

-- A clone has only the shadow tables, and a CREATE adopts them.
.shell echo .clone clone.db | sqlite3 -init /dev/null test.db >/dev/null 2>&1
.open clone.db
.load ./dpgraph
CREATE VIRTUAL TABLE g USING dpgraph(epsilon=2, vertices=9, seed=1);
--> error: dpgraph: g_dphead holds a graph that was made with other options;...give those or none...
CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1e6, vertices=9, seed=1);
CREATE VIRTUAL TABLE b USING dpgraph;
INSERT INTO b_releases DEFAULT VALUES;
SELECT g_status.step, b_status.vertices, group_concat(edges) FROM g_status, b_status, b_releases;
--> 2|10|2,3

-- So has a dump that was restored in defensive mode. They are protected from then on.
.shell (echo .dbconfig defensive on; cat dump.sql) | sqlite3 -init /dev/null restored.db >/dev/null 2>&1 || true
.open restored.db
.load ./dpgraph
.dbconfig defensive on
-->           defensive on
CREATE VIRTUAL TABLE g USING dpgraph;
CREATE VIRTUAL TABLE b USING dpgraph(epsilon=1e6, vertices=9, release=batch);
INSERT INTO b_releases DEFAULT VALUES;
SELECT g_status.step, b_status.vertices, group_concat(edges) FROM g_status, b_status, b_releases;
--> 2|10|2,3
DELETE FROM b_dphead;
--> error: table b_dphead may not be modified

-- Part of a graph is neither adopted nor started again.
.open partial.db
.load ./dpgraph
ATTACH 'test.db' AS whole;
CREATE TABLE g_dpstate AS SELECT * FROM whole.g_dpstate;
CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1e6, vertices=9, seed=1);
--> error: dpgraph: table "g_dpstate" already exists
CREATE TABLE g_dphead AS SELECT * FROM whole.g_dphead;
CREATE VIRTUAL TABLE g USING dpgraph;
--> error: dpgraph: the stored state of 'g' is damaged or missing...

-- Python binds a NumPy integer as its bytes.
INSERT INTO whole.g VALUES (x'0100000000000000', 2);
--> error: dpgraph: a blob of 8 bytes cannot be a vertex; if it is a NumPy integer, convert it with int()...
INSERT INTO whole.b(u, v, time) VALUES (1, 2, x'01000000');
--> error: dpgraph: a blob of 4 bytes cannot be a time; if it is a NumPy integer, convert it with int()...

-- RETURNING is worked out before a virtual table gives the rowid, so ask afterwards.
INSERT INTO whole.g VALUES (5, 6);
SELECT last_insert_rowid();
--> 3
INSERT INTO whole.b_releases DEFAULT VALUES;
SELECT last_insert_rowid();
--> 2
