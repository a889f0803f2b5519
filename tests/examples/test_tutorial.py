"""Runs the commands of docs/tutorial.md. They publish, so there is no seed and bounds are loose."""
import json
import re
from xml.etree import ElementTree

from programs import BUILD, RELEASES, ROOT, UserTest, main

PAGE = (ROOT / "docs/tutorial.md").read_text()
# Each block of commands, with the output that the page shows for it, but for the one that builds.
BLOCKS = re.findall(r"```sh\n([^`]*)```(?:\n\n```text\n([^`]*)```)?", PAGE)[1:]
SEPARATOR = "end of block"
WITHOUT_SQLITERC = 'sqlite3() { command sqlite3 -init /dev/null "$@"; }\n'
MONTHS = [f"{2025 + month // 12}-{month % 12 + 1:02}-01" for month in range(1, 14)]


def without_figures(printed):
    return re.sub(r"[\d. ─]+", " ", printed).split()


class Tutorial(UserTest):
    def follow(self, script):
        return self.output("sh", "-ec", WITHOUT_SQLITERC + script)

    def test_from_the_csv_files_to_the_plot(self):
        for name, target in (("build", BUILD), ("sql", ROOT / "sql"),
                             ("examples", ROOT / "examples")):
            (self.folder / name).symlink_to(target)
        printed = self.follow(f"echo {SEPARATOR}\n".join(commands for commands, _ in BLOCKS))
        for (commands, shown), output in zip(BLOCKS, printed.split(SEPARATOR), strict=True):
            self.assertEqual(without_figures(output), without_figures(shown), commands)
        errors = [float(error) for error in re.findall(r"off by (\S+)", printed)]
        self.assertTrue(len(errors) == 3 and errors[2] < errors[0], errors)

        published = self.published()
        self.check_against_the_calls(published)
        self.check_the_plot()
        self.follow(f"cd tutorial\n{BLOCKS[-1][0]}")
        self.assertEqual(self.published(), published, "the monthly step is safe to run twice")

    def published(self):
        public = self.connect("tutorial/public.db")
        names = [name for (name,) in public.execute("SELECT name FROM sqlite_master")]
        self.assertCountEqual(names, [*RELEASES, "releases"])
        self.assertEqual(public.execute("SELECT epsilon, seeded FROM status").fetchall(), [(1, 0)])
        days = public.execute("SELECT date(time, 'unixepoch') FROM releases")
        self.assertEqual([day for (day,) in days], MONTHS)
        return {name: public.execute(f"SELECT * FROM {name}").fetchall() for name in names}

    def check_against_the_calls(self, published):
        db = self.connect()
        db.execute("CREATE TABLE calls(u, v, time)")
        for path in self.folder.glob("tutorial/calls-*.csv"):
            db.execute("INSERT INTO calls SELECT u, v, time FROM dpgraph_read(?, 'time=3')",
                       (str(path),))
        firsts = db.execute("SELECT min(time) FROM calls GROUP BY min(u, v), max(u, v)").fetchall()
        for _, time, edges in published["releases"]:
            self.assertAlmostEqual(edges, sum(first < time for (first,) in firsts), delta=2500)

        (cores,) = db.execute("SELECT dpgraph_exact_cores(u, v) FROM calls").fetchone()
        truth = json.loads(cores)
        self.assertEqual([row[0] for row in published["cores"]], list(range(10001, 13001)))
        self.assertLess(len(truth), 3000, "some members never call")
        covered = sum(low <= truth.get(str(member), 0) <= high
                      for member, _, low, high in published["cores"])
        self.assertGreater(covered, 0.75 * 3000)

    def check_the_plot(self):
        plot = ElementTree.parse(self.folder / "tutorial/plot.svg")
        points = [len(group.findall(".//{*}use")) for group in plot.iterfind(".//{*}g[@id]")
                  if group.get("id").startswith("gnuplot_plot")]
        self.assertEqual(points[:2], [12, 12])
        self.assertGreater(points[-1], 40)


if __name__ == "__main__":
    main()
