CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, seed=1);
INSERT INTO g(empty_steps) VALUES (3);
INSERT INTO g_vertices VALUES ('ann'), ('12'), (12), (12.0), ('007'), (7), ('ann'), ('Ann'),
    (9223372036854775807), (-9223372036854775808), ('it''s "ü"');
SELECT group_concat(quote(vertex), ' ') FROM g_vertices;
--> 'ann' 12 '007' 7 'Ann' 9223372036854775807 -9223372036854775808 'it''s "ü"'
INSERT INTO g VALUES ('ann', ' 12 '), ('007', '07'), ('9223372036854775807', 'it''s "ü"');
SELECT quote(vertex) FROM g_cores WHERE vertex IN ('007', 'nobody', NULL, 1.5, x'00');
--> '007'
SELECT count(*) FROM g_cores WHERE vertex = 'ANN' COLLATE NOCASE;
--> 2
EXPLAIN QUERY PLAN SELECT core FROM g_cores WHERE vertex = 7;
--> QUERY PLAN
--> `--SCAN g_cores VIRTUAL TABLE INDEX 1:

INSERT INTO g VALUES ('ann', 'bob');
--> error: dpgraph: unknown vertex 'bob'; the vertex set is public, so INSERT it into "g_vertices" first (19)
INSERT INTO g_vertices VALUES ('bob');
SELECT core, high FROM g_cores WHERE vertex = 'bob';
--> 0.0|0.0
INSERT INTO g VALUES ('ann', 'bob');
SELECT step, vertices FROM g_status;
--> 7|9

INSERT INTO g_vertices VALUES ('carol'), (NULL);
--> error: dpgraph: NULL cannot be a vertex...
INSERT INTO g_vertices VALUES (printf('%.4097c', 'x'));
--> error: dpgraph: the vertex 'xxx...is 4097 bytes long and the limit is 4096...
INSERT INTO g_vertices VALUES (printf('%.4096c', 'x'));
DELETE FROM g_vertices;
--> error: dpgraph: g_vertices takes only INSERT...
UPDATE g_vertices SET vertex = 1;
--> error: dpgraph: g_vertices takes only INSERT...
.open test.db
.load ./dpgraph
SELECT count(*), max(length(vertex)) FROM g_vertices;
--> 10|4096

CREATE VIRTUAL TABLE far USING dpgraph(epsilon=1, vertices='9223372036854775805..9223372036854775807');
INSERT INTO far_vertices VALUES (0), (9223372036854775807);
INSERT INTO far VALUES (0, 9223372036854775805);
SELECT group_concat(vertex, ' ') FROM far_cores;
--> 9223372036854775805 9223372036854775806 9223372036854775807 0
