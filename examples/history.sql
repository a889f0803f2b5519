-- Streams test_edges (see ring.sql), and prints its history beside the truth as rows of
-- step, series and value, for history.gnuplot. The seed makes the picture repeatable; leave it
-- out for real data.
CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, vertices=6000, release=row, seed=1);
INSERT INTO g(u, v) SELECT u, v FROM test_edges ORDER BY rowid;

CREATE TEMP TABLE truth AS
WITH RECURSIVE moments(step) AS (
  SELECT 0 UNION ALL SELECT step + 1000 FROM moments WHERE step < (SELECT step FROM g_status))
SELECT step,
       (SELECT max(value) FROM json_each(
          (SELECT dpgraph_exact_cores(u, v) FROM test_edges WHERE rowid <= step))) AS degeneracy,
       (SELECT dpgraph_exact_densest(u, v) ->> 'density'
        FROM test_edges WHERE rowid <= step) AS density,
       (SELECT dpgraph_exact_matching(u, v) FROM test_edges WHERE rowid <= step) AS matching
FROM moments;

-- The history lists changes only, so each last value is carried on to the end.
SELECT step, metric, value FROM g_history
UNION ALL SELECT (SELECT step FROM g_status), metric, value
          FROM (SELECT max(step), metric, value FROM g_history GROUP BY metric)
UNION ALL SELECT step, 'true_degeneracy', ifnull(degeneracy, 0) FROM truth
UNION ALL SELECT step, 'true_density', ifnull(density, 0) FROM truth
UNION ALL SELECT step, 'true_matching', ifnull(matching, 0) FROM truth
ORDER BY 2, 1;
