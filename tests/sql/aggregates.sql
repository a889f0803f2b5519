CREATE TABLE e AS SELECT value AS t, value * value % 1009 % 90 AS u, value * 31 % 997 % 80 AS v
    FROM generate_series(1, 6000);
UPDATE e SET u = NULL, v = NULL WHERE t % 50 = 0;

-- With one seed, each aggregate equals a table that runs its algorithm alone.
CREATE VIRTUAL TABLE c USING dpgraph(epsilon=3, vertices=90, seed=4, algorithms=cores);
CREATE VIRTUAL TABLE d USING dpgraph(epsilon=3, vertices=90, seed=4, algorithms=densest);
CREATE VIRTUAL TABLE m USING dpgraph(epsilon=3, vertices=90, seed=4, algorithms=matching);
CREATE VIRTUAL TABLE rc USING dpgraph(epsilon=1e8, vertices=90, seed=4, algorithms=cores, method=reference);
CREATE VIRTUAL TABLE rd USING dpgraph(epsilon=1e8, vertices=90, seed=4, algorithms=densest, method=reference);
CREATE VIRTUAL TABLE rm USING dpgraph(epsilon=1e8, vertices=90, seed=4, algorithms=matching, method=reference);
INSERT INTO c SELECT u, v FROM e;
INSERT INTO d SELECT u, v FROM e;
INSERT INTO m SELECT u, v FROM e;
INSERT INTO rc SELECT u, v FROM e;
INSERT INTO rd SELECT u, v FROM e;
INSERT INTO rm SELECT u, v FROM e;
CREATE TABLE answers AS
    SELECT column1 AS method, dpgraph_cores(u, v, column2) AS cores,
           dpgraph_densest(u, v, column2) AS densest, dpgraph_matching(u, v, column2) AS matching
    FROM (VALUES ('practical', 'epsilon=3, vertices=90, seed=4'),
                 ('reference', 'epsilon=1e8, vertices=90, seed=4, method=reference')) CROSS JOIN e
    GROUP BY method;
SELECT count(*), max(core) > 10 FROM answers, json_each(cores), c_cores
    WHERE method = 'practical' AND vertex = key + 0 AND core = value;
--> 90|1
SELECT count(*), max(core) > 10 FROM answers, json_each(cores), rc_cores
    WHERE method = 'reference' AND vertex = key + 0 AND abs(core - value) < 1e-12;
--> 90|1
SELECT densest -> 'vertices' = (SELECT json_group_array(vertex) FROM d_densest),
       densest ->> 'density' = (SELECT density FROM d_densest),
       matching = (SELECT size FROM m_matching) FROM answers WHERE method = 'practical';
--> 1|1|1
SELECT densest -> 'vertices' = (SELECT json_group_array(vertex) FROM rd_densest),
       abs(densest ->> 'density' - (SELECT density FROM rd_densest)) < 1e-12,
       matching = (SELECT size FROM rm_matching) FROM answers WHERE method = 'reference';
--> 1|1|1

-- A growing frame gives the release after every row: the table's history.
SELECT count(*), sum(size = coalesce((SELECT value FROM m_history WHERE step <= t
                                      ORDER BY step DESC LIMIT 1), 0)), count(DISTINCT size) > 1
    FROM (SELECT t, dpgraph_matching(u, v, 'epsilon=3, vertices=90, seed=4') OVER (ORDER BY t) AS size FROM e);
--> 6000|6000|1
SELECT max(size) FROM (SELECT dpgraph_matching(u, v, 'epsilon=1, vertices=90')
    OVER (ORDER BY t ROWS 5 PRECEDING) AS size FROM e);
--> error: dpgraph: this window frame drops rows...
SELECT dpgraph_matching(u, v, 'epsilon=1, vertices=90')
    OVER (ORDER BY t ROWS UNBOUNDED PRECEDING /* ' */ exclude NO OTHERS) FROM e;
--> error: dpgraph: a window frame with EXCLUDE would spend epsilon again for every row...
SELECT dpgraph_matching(u, v, 'epsilon=1, vertices=90') >= 0, 'row exclude ties' FROM e;
--> 1|row exclude ties
SELECT dpgraph_cores(u, v, 'epsilon=1, vertices=9') IS NULL, dpgraph_exact_densest(u, v) IS NULL
    FROM e WHERE 0;
--> 1|1

-- Names stay text, whatever they hold.
CREATE TABLE odd(u, v);
INSERT INTO odd VALUES ('a"b\', char(10) || 'é'), (char(10) || 'é', 5), (5, 'a"b\'), ('5', 6), (7, 7);
SELECT dpgraph_exact_cores(u, v), dpgraph_exact_densest(u, v), dpgraph_exact_matching(u, v) FROM odd;
--> {"a\"b\\":2,"\u000aé":2,"5":2,"6":1,"7":0}|{"density":1,"vertices":["a\"b\\","\u000aé",5,6]}|2
SELECT dpgraph_densest(u, v, 'epsilon=0.01, seed=1', json_array('a"b\', char(10) || 'é', 5, '6', 7.0)) FROM odd;
--> {"density":null,"vertices":["a\"b\\","\u000aé",5,6,7]}
SELECT group_concat(size, ' ') FROM (SELECT dpgraph_exact_matching(u, v) OVER (ORDER BY rowid) AS size FROM odd);
--> 1 1 1 2 2

SELECT dpgraph_cores(u, v, 'epsilon=1') FROM e;
--> error: dpgraph: the vertex set is public and must be given...
SELECT dpgraph_cores(u, v, 'epsilon=1, vertices=5') FROM e;
--> error: dpgraph: unknown vertex 31 (the id range is 0..4)...
SELECT dpgraph_cores(u, v, NULL) FROM e;
--> error: dpgraph: the option epsilon is required...
SELECT dpgraph_cores(u, v, 'vertices=90, epsilon=' || t) FROM e;
--> error: dpgraph: the options changed to "vertices=90, epsilon=2" within a group...
SELECT dpgraph_cores(u, v, 'epsilon=1, vertices=90, algorithms=matching') FROM e;
--> error: dpgraph: the option algorithms leaves out cores...
SELECT dpgraph_cores(u, v, 'epsilon=1', '[1, [2]]') FROM e;
--> error: dpgraph: bad vertices "[1, [2]]"; give a JSON array...
SELECT dpgraph_cores(u, v, 'epsilon=1', '{"a": 1}') FROM e;
--> error: dpgraph: bad vertices...
SELECT dpgraph_cores(u, v, 'epsilon=1', '[1,') FROM e;
--> error: dpgraph: bad vertices "[1,"...
SELECT dpgraph_exact_cores(1, NULL);
--> error: dpgraph: the row has the vertex 1 at one end and NULL at the other...
