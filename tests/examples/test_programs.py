"""The demo, the picture and the C example. tests/packages runs those in Python and Node."""
import csv
import os
import pty
import re
import subprocess
import sys
from xml.etree import ElementTree

from programs import BUILD, EXTENSION, RELEASES, ROOT, UserTest, main, make, shell


def moments(printed):
    """The numbers in each line of the demo's table."""
    lines = re.findall(r"^ *[\d,]+ \|.*", printed, re.MULTILINE)
    return [re.findall(r"-|\d+(?:\.\d+)?", line.replace(",", "")) for line in lines]


class Demo(UserTest):
    def test_shows_the_ring_forming(self):
        printed = self.output(*make("demo", "EPSILON=4"))
        table = moments(printed)
        self.assertEqual([row[0] for row in table], [str(10000 * i) for i in range(1, 7)])
        self.assertTrue(int(table[1][2]) < 15 and int(table[-1][2]) > 90, printed)
        self.assertGreater(int(table[-1][1]), 2 * int(table[1][1]))
        self.assertGreater(int(re.search(r"finds (\d+) of", printed)[1]), 75)

    def test_takes_a_users_file_wherever_it_is(self):
        path = self.folder / "it's $my \"list\" (2).csv"
        path.write_text("Kunde;Lieferant\n" + "".join(
            f"Zoë {a};Zoë {b}\n" for a in range(12) for b in range(a)), encoding="cp1252")
        self.assertIn("line 1: 'Kunde;Lieferant' may be a header",
                      self.failure(*make("demo", f"EDGES={path}")))
        printed = self.output(*make("demo", f"EDGES={path.name}", "OPTIONS=header=yes"),
                              PWD=str(self.folder))
        self.assertIn("66 rows, 12 vertices", printed)
        self.assertIn("For a demo only", printed)
        last = moments(printed)[-1]
        self.assertEqual((last[0], last[2], last[6], last[-1]), ("66", "11", "5.5", "6"))

    def test_tiny_files_and_bad_input(self):
        path = self.folder / "edges.txt"
        self.assertIn("No such file", self.failure(*make("demo", f"EDGES={path}")))
        path.write_text("# nothing\n")
        self.assertIn("holds no edges", self.failure(*make("demo", f"EDGES={path}")))
        path.write_text("1 1\n")
        self.assertEqual(len(moments(self.output(*make("demo", f"EDGES={path}")))), 1)
        self.assertIn("for epsilon", self.failure(*make("demo", "EPSILON=0")))

    def test_shows_progress_on_a_terminal(self):
        ours, theirs = pty.openpty()
        subprocess.run([sys.executable, ROOT / "examples/demo.py", EXTENSION], stderr=theirs,
                       stdout=subprocess.DEVNULL, check=True)
        self.assertIn(b"\rworking out the true cores of 10,000 rows", os.read(ours, 4096))
        os.close(ours)
        os.close(theirs)


class History(UserTest):
    def test_draws_each_answer_beside_its_truth(self):
        self.output(*make(os.path.relpath(BUILD / "history.svg", ROOT)))
        with open(BUILD / "history.csv") as file:
            last = {series: (int(step), float(value)) for step, series, value in csv.reader(file)}
        for metric in ("degeneracy", "density", "matching"):
            self.assertEqual(last[metric][0], last[f"true_{metric}"][0])
            self.assertTrue(0.5 < last[metric][1] / last[f"true_{metric}"][1] < 2, last)
        paths = ElementTree.parse(BUILD / "history.svg").iterfind(".//{*}path")
        self.assertGreaterEqual(sum(path.get("d").count("L") > 10 for path in paths), 6)


class Analyst(UserTest):
    def setUp(self):
        super().setUp()
        self.output("cc", "-std=c11", "-Wall", "-Wextra", "-Werror", f"-I{ROOT}/ext", "-o",
                    "analyst", ROOT / "examples/analyst.c", BUILD / "libdpgraph.a", "-lsqlite3",
                    "-lz", "-lm")
        (self.folder / "edges.txt").write_text("1 2\n2 3\n")
        self.output(*shell(
            "g.db", "CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, vertices=9, seed=1)",
            "CREATE TABLE messages AS SELECT u, v FROM dpgraph_read('edges.txt')",
            "CREATE VIEW outbox AS SELECT * FROM messages", "INSERT INTO g SELECT * FROM messages"))

    def test_sees_every_companion(self):
        queries = [f"SELECT * FROM g_{name}" for name in ("vertices", *RELEASES)]
        for sql in queries + ["SELECT max(core) FROM G_CORES JOIN g_densest USING (vertex)",
                              "SELECT vertex FROM g_cores ORDER BY core, vertex LIMIT 2;"]:
            self.assertEqual(self.output("./analyst", "g.db", sql),
                             self.output(*shell("g.db", sql)))

    def test_sees_nothing_else(self):
        for sql in ("SELECT * FROM g", "SELECT data FROM g_dphead", "SELECT count(*) FROM g_dpseen",
                    "SELECT data FROM g_dplog", "SELECT length(data) FROM g_dpstate",
                    "SELECT sql FROM sqlite_master", "SELECT * FROM messages",
                    "SELECT * FROM outbox", "SELECT (SELECT u FROM messages) FROM g_status",
                    "WITH g_cores AS (SELECT * FROM messages) SELECT * FROM g_cores",
                    "SELECT count(*) FROM messages NATURAL JOIN (SELECT 1 AS u, 2 AS v)",
                    "SELECT count(*) FROM g_dplog JOIN (SELECT 0 AS part) USING (part)",
                    "SELECT count(*) FROM sqlite_master NATURAL JOIN (SELECT '' AS sql)",
                    "SELECT count(*) FROM pragma_page_count NATURAL JOIN (SELECT 9 AS page_count)",
                    "SELECT count(*) FROM dbstat NATURAL JOIN (SELECT 1 AS ncell)",
                    "SELECT count(*) FROM dpgraph_read('edges.txt') NATURAL JOIN (SELECT 1 AS u)",
                    "SELECT dpgraph_check('g')", "PRAGMA page_count", "ATTACH 'g.db' AS again",
                    "VACUUM INTO 'copy.db'", "INSERT INTO g VALUES (1, 3)", "EXPLAIN SELECT 1",
                    "INSERT INTO g_vertices VALUES (9)", "SELECT 1; SELECT * FROM messages", ""):
            result = self.attempt("./analyst", "g.db", sql)
            self.assertEqual((result.returncode, result.stdout), (1, ""), sql)
            self.assertRegex(result.stderr, "prohibited|not authorized|only one SELECT|"
                             "no such table: (dbstat|dpgraph_read)|vtable constructor failed", sql)
        self.assertFalse((self.folder / "copy.db").exists())


if __name__ == "__main__":
    main()
