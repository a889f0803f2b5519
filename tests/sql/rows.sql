CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, vertices='10..19', seed=1);
SELECT count(*), max(core), max(high) FROM g_cores;
--> 10|0.0|0.0
SELECT count(*), count(density) FROM g_densest;
--> 10|0
SELECT * FROM g_matching;
--> 0.0|0.0|0.0|ok
SELECT count(*) FROM g_history;
--> 0

INSERT INTO g VALUES (12, 13.0), ('12.0', ' 14 '), ('1.2e1', 15), (NULL, NULL), (11, 11);
INSERT INTO g(empty_steps) VALUES (1000), (0), ('5'), (5.0);
SELECT step, last_insert_rowid() FROM g_status;
--> 1015|1015

INSERT INTO g VALUES (10, 11), (10, 20);
--> error: dpgraph: unknown vertex 20 (the id range is 10..19)...INSERT it into "g_vertices" first (19)
INSERT INTO g VALUES (10, NULL);
--> error: dpgraph: the row has the vertex 10 at one end and NULL at the other; give both ends...
INSERT INTO g VALUES (10, 11.5);
--> error: dpgraph: 11.5 cannot be a vertex...
INSERT INTO g VALUES (10, x'0b');
--> error: dpgraph: a blob of 1 bytes cannot be a vertex; use hex()...
INSERT INTO g VALUES (10, 1e17);
--> error: dpgraph: the REAL 1.0e+17 is too large to be an exact id...
INSERT INTO g(empty_steps) VALUES (-1);
--> error: dpgraph: empty_steps is -1; it must be a whole number...
INSERT INTO g(empty_steps) VALUES ('soon');
--> error: dpgraph: empty_steps is soon;...
INSERT INTO g(empty_steps) VALUES (1e18);
--> error: dpgraph: 1000000000000000000 more steps after step 1015 would pass the limit...
INSERT INTO g(u, v, empty_steps) VALUES (10, 11, 1);
--> error: dpgraph: a row gives either u and v or empty_steps...
INSERT INTO g(rowid, u, v) VALUES (2000, 10, 11);
--> error: dpgraph: a row's rowid is its step and cannot be set...
SELECT * FROM g;
--> error: dpgraph: g takes only INSERT. SELECT would show the private edges: read g_cores...
SELECT count(*) FROM g;
--> error: dpgraph: g takes only INSERT...
UPDATE g SET u = 10;
--> error: dpgraph: g takes only INSERT...UPDATE and DELETE...docs/deletions.md...
DELETE FROM g;
--> error: dpgraph: g takes only INSERT...docs/deletions.md...
DELETE FROM g_cores;
--> error: dpgraph: g_cores is read-only; insert edges into g
SELECT step FROM g_status;
--> 1015

INSERT OR IGNORE INTO g VALUES (10, 11), (10, 99), (10, 12);
INSERT INTO g(empty_steps) VALUES (1e15);
SELECT step FROM g_status;
--> 1000000000001017
SELECT max(high) <= 9, min(low) >= 0, sum(core NOT BETWEEN low AND high) FROM g_cores;
--> 1|1|0
SELECT high <= 5 FROM g_matching;
--> 1

-- A repeat in either direction, and a self-loop, are empty steps.
CREATE VIRTUAL TABLE repeated USING dpgraph(epsilon=2, vertices=400, seed=5);
CREATE VIRTUAL TABLE blanked USING dpgraph(epsilon=2, vertices=400, seed=5, duplicates=trust);
CREATE VIEW pairs(u, v) AS SELECT value / 400, value % 400 FROM generate_series(0, 159999);
INSERT INTO repeated SELECT u, v FROM pairs;
INSERT INTO blanked SELECT iif(u < v, u, NULL), iif(u < v, v, NULL) FROM pairs;
INSERT INTO repeated SELECT u, v FROM pairs;
INSERT INTO blanked(empty_steps) VALUES (160000);
SELECT count(*), min(core) > 200 FROM repeated_cores JOIN blanked_cores USING (vertex, core, low, high);
--> 400|1
SELECT count(*) FROM (SELECT * FROM repeated_history EXCEPT SELECT * FROM blanked_history);
--> 0

-- Far past `steps`, the reference method claims no range.
CREATE VIRTUAL TABLE r USING dpgraph(epsilon=1e8, vertices=40, seed=1, method=reference, steps=1000);
INSERT INTO r SELECT u, v FROM pairs WHERE u < v AND v < 20;
SELECT max(r_cores.low) > 0, min(r_cores.high) < 39, r_matching.low > 0 FROM r_cores, r_matching;
--> 1|1|1
INSERT INTO r(empty_steps) VALUES (100000);
SELECT max(r_cores.low), min(r_cores.high), r_matching.low, r_matching.high FROM r_cores, r_matching;
--> 0.0|39.0|0.0|20.0
