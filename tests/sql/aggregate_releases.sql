CREATE TABLE e AS SELECT value AS t, value % 3 AS region, value * value % 1009 % 90 AS u,
    value * 31 % 997 % 80 AS v FROM generate_series(1, 900);
UPDATE e SET u = NULL, v = NULL WHERE t % 50 = 0;
CREATE TABLE truth AS SELECT dpgraph_exact_matching(u, v) AS size FROM e;

-- One answer, whatever the order of the rows, their repeats and the empty ones.
CREATE TABLE once AS SELECT 'epsilon=2, vertices=90, seed=4, release=once' AS options;
CREATE TABLE plain AS SELECT dpgraph_cores(u, v, options) AS cores,
    dpgraph_densest(u, v, options) AS densest, dpgraph_matching(u, v, options) AS size FROM e, once;
SELECT dpgraph_cores(u, v, options) = cores, dpgraph_densest(u, v, options) = densest,
       dpgraph_matching(u, v, options) = size
    FROM (SELECT v AS u, u AS v FROM e WHERE u NOTNULL UNION SELECT u, v FROM e), once, plain;
--> 1|1|1

-- With one seed, each equals a table that runs its algorithm alone.
CREATE VIRTUAL TABLE c USING dpgraph(epsilon=2, vertices=90, seed=4, release=once, algorithms=cores);
CREATE VIRTUAL TABLE d USING dpgraph(epsilon=2, vertices=90, seed=4, release=once, algorithms=densest);
CREATE VIRTUAL TABLE m USING dpgraph(epsilon=2, vertices=90, seed=4, release=once, algorithms=matching);
INSERT INTO c(u, v) SELECT u, v FROM e;
INSERT INTO d(u, v) SELECT u, v FROM e;
INSERT INTO m(u, v) SELECT u, v FROM e;
INSERT INTO c_releases DEFAULT VALUES;
INSERT INTO d_releases DEFAULT VALUES;
INSERT INTO m_releases DEFAULT VALUES;
SELECT count(*), max(core) > 5 FROM plain, json_each(cores), c_cores
    WHERE vertex = key + 0 AND abs(core - value) < 1e-12;
--> 90|1
SELECT densest -> 'vertices' = (SELECT json_group_array(vertex) FROM d_densest),
       abs(densest ->> 'density' - (SELECT density FROM d_densest)) < 1e-12,
       size = (SELECT size FROM m_matching) FROM plain;
--> 1|1|1

-- A frame that holds all its rows from the start has one answer too.
SELECT count(*), sum(m = cores) FROM (SELECT dpgraph_cores(u, v, options) OVER () AS m FROM e, once), plain;
--> 900|900
SELECT max(m) FROM (SELECT dpgraph_matching(u, v, options) OVER (ORDER BY t) AS m FROM e, once);
--> error: dpgraph: dpgraph_matching with release=once gives one answer, and this window frame grows; use release=row...
SELECT dpgraph_matching(u, v, 'epsilon=1, vertices=90, release=batch') FROM e;
--> error: dpgraph: an aggregate cannot run with release=batch; use release=once...
SELECT dpgraph_matching(u, v, 'epsilon=1, vertices=90, release=once, method=reference') FROM e;
--> error: dpgraph: method=reference cannot run with release=once...

-- A plain call is `once`, which is exact at a huge epsilon. A window answers after every row.
SELECT dpgraph_matching(u, v, 'epsilon=1e6, vertices=90') = size FROM e, truth;
--> 1
SELECT count(DISTINCT m) > 5 FROM
    (SELECT dpgraph_matching(u, v, 'epsilon=1e6, vertices=90') OVER (ORDER BY t) AS m FROM e);
--> 1

-- A public list of groups gives each an answer, with or without edges.
CREATE TABLE regions(region);
INSERT INTO regions VALUES (0), (7);
SELECT region, dpgraph_matching(u, v, 'epsilon=1e6, vertices=90') > 0
    FROM regions LEFT JOIN e USING (region) GROUP BY region;
--> 0|1
--> 7|0
SELECT dpgraph_cores(NULL, NULL, 'epsilon=1e6', '["a", 5]'), dpgraph_cores(NULL, NULL, 'epsilon=1', '[]'),
       dpgraph_densest(NULL, NULL, 'epsilon=1', '[]'), dpgraph_matching(NULL, NULL, 'epsilon=1', '[]');
--> {"a":0,"5":0}|{}|{"density":null,"vertices":[]}|0.0
