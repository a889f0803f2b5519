CREATE VIRTUAL TABLE g USING dpgraph;
--> error: dpgraph: the option epsilon is required...
CREATE VIRTUAL TABLE g USING dpgraph(epsilom=1);
--> error: dpgraph: unknown option "epsilom"; the options are epsilon, vertices...
CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, epsilon=2);
--> error: dpgraph: the option epsilon is given twice; keep one
CREATE VIRTUAL TABLE g USING dpgraph(epsilon=NaN);
--> error: dpgraph: bad value "NaN" for epsilon; it must be a number above 0...
CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1e999);
--> error: dpgraph: bad value "1e999" for epsilon...
CREATE VIRTUAL TABLE g USING dpgraph(epsilon='1x');
--> error: dpgraph: bad value "1x" for epsilon...
CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, vertices='9..3');
--> error: dpgraph: bad value "9..3" for vertices...
CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, vertices=1e12);
--> error: dpgraph: bad value "1e12" for vertices...25000000...
CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, algorithms=cores,matching);
--> error: dpgraph: the option "matching" has no value...quote...
CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, beta=0.1);
--> error: dpgraph: the option beta needs method=reference...
CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1e9, method=reference, vertices=2e7, eta=0.01);
--> error: dpgraph: 20000000 vertices with these options would need ... MiB of memory...
SELECT count(*) FROM sqlite_master;
--> 0

CREATE VIRTUAL TABLE g USING dpgraph(EPSILON = '0.3', algorithms = "cores:3, matching", seed=-1);
SELECT step, vertices, epsilon, method, degeneracy, resolution > 0, seeded FROM g_status;
--> 0|0|0.3|practical|0.0|1|1
SELECT sum(epsilon) <= 0.3, round(sum(epsilon), 9),
       round(sum(epsilon) FILTER (WHERE mechanism LIKE 'cores%'), 9) FROM g_budget;
--> 1|0.3|0.225
SELECT * FROM g_densest;
--> error: dpgraph: the algorithm 'densest' is off in 'g'...algorithms='densest'

CREATE VIRTUAL TABLE m USING dpgraph(epsilon=1, vertices=4, algorithms=matching);
SELECT degeneracy IS NULL, resolution IS NULL, seeded FROM m_status;
--> 1|1|0

-- The smallest epsilon there is tells nothing, and says so.
CREATE VIRTUAL TABLE tiny USING dpgraph(epsilon=5e-324, vertices=5);
INSERT INTO tiny VALUES (0, 1);
SELECT core, low, high FROM tiny_cores WHERE vertex = 0;
--> 0.0|0.0|4.0
