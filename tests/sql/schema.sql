CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, vertices=10, seed=1);
SELECT group_concat(name, ' ') FROM pragma_table_list WHERE type = 'shadow' AND name = 'g_dphead';
--> g_dphead
CREATE VIEW best AS SELECT max(vertex) FROM g_cores;
ALTER TABLE g_cores RENAME TO mine;
--> error: dpgraph: a companion cannot be renamed to 'mine' by itself...
ALTER TABLE g RENAME TO "a ""b""";
SELECT * FROM best;
--> 9
SELECT count(*) FROM sqlite_master WHERE name LIKE 'a "b"%';
--> 12
PRAGMA legacy_alter_table;
--> 0
DROP VIEW best;

-- A rename that fails half-way changes nothing.
CREATE TABLE g_status(mine);
ALTER TABLE "a ""b""" RENAME TO g;
--> error: dpgraph: ...g_status...
CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1);
--> error: dpgraph: ...g_status" already exists
DROP TABLE g_status;
ALTER TABLE "a ""b""" RENAME TO g;

-- Companions can be dropped and made again. A user's table of the same name is left alone.
DROP TABLE g_history;
DROP TABLE g_budget;
CREATE TABLE g_budget(mine);
CREATE VIRTUAL TABLE g_history USING dpgraph_companion;
CREATE VIRTUAL TABLE h_history USING dpgraph_companion;
--> error: dpgraph: there is no graph 'h'...
CREATE VIRTUAL TABLE g_edges USING dpgraph_companion;
--> error: dpgraph: 'g_edges' cannot be a companion...
SELECT count(*), dpgraph_check('g') FROM g_history;
--> 0|ok
SELECT dpgraph_check('g_cores');
--> error: dpgraph: there is no dpgraph table 'g_cores' in the database 'main'...
DROP TABLE g;
SELECT name FROM sqlite_master;
--> g_budget

-- One name in three databases is three graphs.
ATTACH 'other.db' AS other;
DROP TABLE g_budget;
CREATE VIRTUAL TABLE main.g USING dpgraph(epsilon=1, vertices=3);
CREATE VIRTUAL TABLE other.g USING dpgraph(epsilon=1, vertices=3);
CREATE VIRTUAL TABLE temp.g USING dpgraph(epsilon=1, vertices=3);
BEGIN;
INSERT INTO main.g VALUES (0, 1);
INSERT INTO other.g(empty_steps) VALUES (20);
.load ./dpgraph
INSERT INTO temp.g(empty_steps) VALUES (300);
SELECT m.step, o.step, t.step FROM main.g_status m, other.g_status o, temp.g_status t;
--> 1|20|300
COMMIT;
SELECT dpgraph_check('g', 'temp'), dpgraph_check('g', 'other');
--> ok|ok
DROP TABLE temp.g;

-- Created, filled and rolled back in one transaction, then created anew.
BEGIN;
SAVEPOINT s;
CREATE VIRTUAL TABLE n USING dpgraph(epsilon=1, vertices=3);
INSERT INTO n VALUES (0, 1);
ROLLBACK TO s;
CREATE VIRTUAL TABLE n USING dpgraph(epsilon=1, vertices=3);
INSERT INTO n(empty_steps) VALUES (7);
COMMIT;
SELECT step FROM n_status;
--> 7

-- The app's own last rowid and change count survive our writes.
CREATE TABLE app(id INTEGER PRIMARY KEY, u, v);
CREATE TRIGGER feed AFTER INSERT ON app BEGIN INSERT INTO g VALUES (new.u, new.v); END;
INSERT INTO app VALUES (41, 1, 2), (42, 0, 2);
SELECT last_insert_rowid(), changes(), step FROM g_status;
--> 42|2|3
SELECT dpgraph_version() GLOB '[0-9]*.[0-9]*.[0-9]*';
--> 1
