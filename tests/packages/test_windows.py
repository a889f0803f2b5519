"""The Windows build, run under Wine."""
import gzip
import re

from programs import BUILD, RELEASES, ROOT, UserTest, main

DLL = BUILD / "windows/dpgraph.dll"
WINE = {"WINEPREFIX": str(BUILD / "windows/wine"), "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml=", "LC_ALL": "C.UTF-8"}
COPY = "".join(f"CREATE TABLE {table} AS SELECT * FROM g_{table};" for table in RELEASES)


class Windows(UserTest):
    def on_windows(self, database, sql):
        (self.folder / "script.sql").write_text(sql, encoding="utf-8")
        return self.output("wine", BUILD / "windows/run_sql.exe", DLL, database, "script.sql",
                           **WINE)

    def test_needs_only_windows_and_exports_only_the_entry_point(self):
        listing = self.output("x86_64-w64-mingw32-objdump", "-p", DLL)
        self.assertLessEqual(set(re.findall(r"dll name: (\S+)", listing.lower())),
                             {"kernel32.dll", "msvcrt.dll", "bcrypt.dll", "advapi32.dll"})
        self.assertEqual(re.findall(r"^\t\[ *\d+\] (\w+)$", listing, re.MULTILINE),
                         ["sqlite3_dpgraph_init"])

    def test_goes_on_from_a_linux_file_and_gives_the_same_bits(self):
        for name, options in (("practical", "epsilon=1"),
                              ("reference", "epsilon=1e6, method=reference, eta=1")):
            insert = "INSERT INTO g SELECT u, v FROM test_edges WHERE rowid {} 40000;"
            linux = self.connect(f"{name}.db")
            linux.executescript((ROOT / "examples/ring.sql").read_text())
            linux.execute(f"CREATE VIRTUAL TABLE g USING dpgraph({options}, vertices=6000)")
            linux.executescript(insert.format("<="))
            linux.execute("VACUUM INTO ?", (str(self.folder / f"{name}-moved.db"),))
            linux.executescript(insert.format(">"))
            self.on_windows(f"{name}-moved.db", insert.format(">") + COPY)
            moved = self.connect(f"{name}-moved.db")
            for table in RELEASES:
                expected = linux.execute(f"SELECT * FROM g_{table}").fetchall()
                self.assertTrue(moved.execute(f"SELECT * FROM {table}").fetchall() == expected)
                self.assertTrue(moved.execute(f"SELECT * FROM g_{table}").fetchall() == expected)

    def test_draws_a_key_and_reads_a_file_with_any_name(self):
        (self.folder / "ребра.csv.gz").write_bytes(gzip.compress(b"from,to\r\n1,2\r\n2,3\r\n"))
        self.assertEqual("2|0\n", self.on_windows("g.db", """
            CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, vertices=4);
            INSERT INTO g SELECT u, v FROM dpgraph_read('ребра.csv.gz');
            SELECT step, seeded FROM g_status"""))


if __name__ == "__main__":
    main()
