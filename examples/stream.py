"""Streams edges from Python, with answers after every row. The number and order of the rows are
public; batch.py hides them."""
import itertools
import sqlite3

import dpgraph

db = sqlite3.connect(":memory:")  # a file keeps the stream from run to run, and must stay secret
dpgraph.load(db)
db.execute("CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1)")

people = [f"user{i}" for i in range(2000)]
neighbours = zip(people, people[1:])
club = itertools.combinations(people[:120], 2)
with db:  # commit before publishing
    db.executemany("INSERT INTO g_vertices(vertex) VALUES (?)", [(name,) for name in people])
    db.executemany("INSERT INTO g(u, v) VALUES (?, ?)", itertools.chain(neighbours, club))

for name in ("user60", "user1000"):
    core, low, high = db.execute(
        "SELECT core, low, high FROM g_cores WHERE vertex = ?", (name,)).fetchone()
    print(f"core of {name}: {core:.0f} ({low:.0f} to {high:.0f})")
print("densest set:", db.execute("SELECT count(*) FROM g_densest").fetchone()[0], "people")
print("matching:", round(db.execute("SELECT size FROM g_matching").fetchone()[0]), "pairs")
