-- Copies the releases of the graph g into public.db, which holds nothing secret and needs no
-- extension. Run it as often as you like: it costs no budget.
--   sqlite3 -bail private.db '.load dpgraph' '.read publish.sql'
-- Leave out the table of any algorithm that is off.
ATTACH 'public.db' AS public;

-- One transaction, so that all tables show the same step. It cannot begin inside another, which
-- keeps uncommitted rows from being published.
BEGIN;

-- Noise from a seed can be subtracted by anyone who knows the seed.
CREATE TEMP TABLE guard(seeded CONSTRAINT "a table with a seed is not private" CHECK (NOT seeded));
INSERT INTO guard SELECT seeded FROM g_status;
DROP TABLE guard;

DROP TABLE IF EXISTS public.status;
DROP TABLE IF EXISTS public.cores;
DROP TABLE IF EXISTS public.densest;
DROP TABLE IF EXISTS public.matching;
DROP TABLE IF EXISTS public.budget;
DROP TABLE IF EXISTS public.history;
CREATE TABLE public.status AS SELECT * FROM g_status;
CREATE TABLE public.cores AS SELECT * FROM g_cores;
CREATE TABLE public.densest AS SELECT * FROM g_densest;
CREATE TABLE public.matching AS SELECT * FROM g_matching;
CREATE TABLE public.budget AS SELECT * FROM g_budget;
CREATE TABLE public.history AS SELECT * FROM g_history;

COMMIT;
DETACH public;
