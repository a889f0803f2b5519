CREATE TABLE e AS SELECT value % 3 AS region, value AS u, value + 1 AS v FROM generate_series(0, 8);
SELECT count(*) FROM dpgraph_spent;
--> 0

-- Every group counts, a window counts once, and no rows cost nothing.
CREATE TABLE a AS SELECT dpgraph_matching(u, v, 'epsilon=0.5, vertices=10') FROM e GROUP BY region;
CREATE TABLE b AS SELECT dpgraph_matching(u, v, 'epsilon=0.25, vertices=10') OVER (ORDER BY u) FROM e;
CREATE TABLE c AS SELECT dpgraph_cores(u, v, 'epsilon=1, vertices=10, seed=1'), dpgraph_exact_cores(u, v) FROM e;
CREATE TABLE d AS SELECT dpgraph_densest(u, v, 'epsilon=1, vertices=10') FROM e WHERE 0;
SELECT * FROM dpgraph_spent;
--> dpgraph_cores|1.0|1
--> dpgraph_matching|1.75|4
DELETE FROM dpgraph_spent;
--> error: table dpgraph_spent may not be modified

SELECT dpgraph_limit(NULL);
--> error: dpgraph: bad total "NULL" for dpgraph_limit; it must be a number, 0 or more
SELECT dpgraph_limit(-1);
--> error: dpgraph: bad total "-1"...
SELECT dpgraph_limit('lots');
--> error: dpgraph: bad total "lots"...
SELECT dpgraph_limit(9), dpgraph_limit('3.05'), dpgraph_limit(3.05);
--> 9.0|3.05|3.05
SELECT dpgraph_limit(4);
--> error: dpgraph: this connection's dpgraph_limit is 3.05 and cannot be raised to 4...

-- Two calls that pass the limit together are refused before either has run.
SELECT dpgraph_cores(u, v, 'epsilon=0.2, vertices=10'), dpgraph_densest(u, v, 'epsilon=0.2, vertices=10') FROM e;
--> error: dpgraph: dpgraph_densest at epsilon 0.2 would pass this connection's dpgraph_limit of 3.05, as 2.95 is spent or under way...

-- The limit can be met exactly. A rollback gives nothing back, and nor does loading again.
BEGIN;
CREATE TABLE f AS SELECT dpgraph_densest(u, v, 'epsilon=0.1, vertices=10') FROM e GROUP BY region;
ROLLBACK;
.load ./dpgraph
SELECT round(sum(epsilon), 9), sum(runs) FROM dpgraph_spent;
--> 3.05|8
SELECT dpgraph_matching(u, v, 'epsilon=1e-9, vertices=10') FROM e;
--> error: dpgraph: dpgraph_matching at epsilon 1e-09 would pass...
