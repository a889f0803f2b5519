CREATE VIRTUAL TABLE g USING dpgraph(epsilon=2, seed=1);
SELECT count(*) FROM (SELECT * FROM g_cores ORDER BY core DESC LIMIT 3);
--> 0
INSERT INTO g_vertices SELECT value FROM generate_series(0, 500);
INSERT INTO g SELECT value * value % 1009 % 501, value * 31 % 9973 % (1 + value % 300)
    FROM generate_series(1, 20000);

EXPLAIN QUERY PLAN SELECT vertex FROM g_cores ORDER BY core DESC LIMIT 10;
--> QUERY PLAN
--> `--SCAN g_cores VIRTUAL TABLE INDEX 2:
CREATE TABLE ranked AS SELECT * FROM g_cores ORDER BY core DESC;
CREATE TABLE sorted AS SELECT * FROM g_cores ORDER BY -core, vertex;
SELECT count(*), count(DISTINCT core) BETWEEN 10 AND 400
    FROM ranked JOIN sorted USING (vertex, core, low, high) WHERE ranked.rowid = sorted.rowid;
--> 501|1
SELECT (SELECT vertex FROM g_cores WHERE vertex > 99 ORDER BY core DESC LIMIT 1 OFFSET 5)
     = (SELECT vertex FROM sorted WHERE vertex > 99 LIMIT 1 OFFSET 5),
       (SELECT core FROM g_cores ORDER BY core LIMIT 1) = (SELECT min(core) FROM sorted),
       (SELECT max(core) FROM g_cores) = (SELECT max(core) FROM sorted),
       (SELECT core FROM g_cores WHERE vertex IN (SELECT vertex FROM sorted) ORDER BY core DESC)
     = (SELECT max(core) FROM sorted);
--> 1|1|1|1
