-- Test data: fills test_edges with a made-up network of 6,000 people, in order of arrival.
-- People become active one after another. Most links join a newcomer to anyone. In
-- the middle of the stream a ring of 150 people, those whose id is 7 modulo 40, also start to
-- link with one another.
CREATE TABLE test_edges(u, v);

WITH RECURSIVE
  draws(i, x) AS (  -- a Lehmer generator, so that every run has the same network
    SELECT 0, 20250101
    UNION ALL
    SELECT i + 1, x * 48271 % 2147483647 * 48271 % 2147483647 * 48271 % 2147483647
    FROM draws WHERE i < 59999),
  units(i, active, a, b, in_ring) AS (
    SELECT i, 600 + 0.09 * i, x / 2147483647.0, x * 48271 % 2147483647 / 2147483647.0,
           i BETWEEN 20000 AND 49999 AND x * 48271 % 2147483647 * 48271 % 2147483647 % 2 = 0
    FROM draws)
INSERT INTO test_edges
SELECT iif(in_ring, 7 + 40 * CAST(150 * a AS INTEGER), CAST(active * a AS INTEGER)),
       iif(in_ring, 7 + 40 * CAST(150 * b AS INTEGER), CAST(active - 600 * b AS INTEGER))
FROM units ORDER BY i;
