"""Usage: bench.py [speed | largest [EDGES]]. Three nodes on this machine, against one file."""
import contextlib
import random
import re
import sqlite3
import statistics
import sys
import time
from pathlib import Path

from cluster_client import Refused
from clusters import NODE, sql
from local_cluster import LocalCluster
from programs import EXTENSION

VERTICES = 100000
WRITES = 10
ROWS = 100000
FINGERPRINT = "SELECT sum(core), sum(vertex * core) FROM g_cores"


class File:
    """The client's calls, on one file that is as durable as a node."""

    def __init__(self, path):
        self.db = sqlite3.connect(path, isolation_level=None)
        self.db.enable_load_extension(True)
        self.db.load_extension(str(EXTENSION))
        self.db.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL")

    def write(self, statement):
        self.db.execute("BEGIN")
        if "rows" in statement:
            self.db.executemany(statement["sql"], statement["rows"])
        else:
            self.db.execute(statement["sql"], statement["args"])
        self.db.execute("COMMIT")

    def read(self, query, *args):
        return self.db.execute(query, args).fetchall()


def seconds(call, *arguments):
    start = time.perf_counter()
    call(*arguments)
    return time.perf_counter() - start


def speed():
    chance = random.Random(1)
    batches = [[[int(VERTICES * chance.random() ** 2.2) for _ in "uv"] for _ in range(ROWS)]
               for _ in range(WRITES)]
    with LocalCluster(NODE) as cluster:
        cluster.start_three()
        both = cluster.client(), File(cluster.folder / "one.db")
        times = {}

        def measure(what, method, *arguments):
            """In turns, so that both meet the same load."""
            times.setdefault(what, []).append(
                [seconds(getattr(side, method), *arguments) for side in both])

        for kind in ("row", "batch"):
            for side in both:
                side.write(sql(f"CREATE VIRTUAL TABLE g_{kind} USING dpgraph(epsilon=1, seed=1, "
                               f"vertices={VERTICES}, release={kind})"))
            insert = f"INSERT INTO g_{kind}(u, v) VALUES (?, ?)"
            for rows in batches:
                measure(f"{kind}: load {ROWS:,} rows", "write", {"sql": insert, "rows": rows})
                if kind == "batch":
                    measure("batch: release them", "write",
                            sql("INSERT INTO g_batch_releases DEFAULT VALUES"))
            for vertex in range(300):
                measure(f"{kind}: commit one row", "write", sql(insert, vertex, VERTICES - 1))
                measure(f"{kind}: read one core", "read",
                        f"SELECT core FROM g_{kind}_cores WHERE vertex = ?", vertex)
            cores = f"SELECT vertex, core FROM g_{kind}_cores"
            for _ in range(5):
                measure(f"{kind}: read all cores", "read", cores)
            if list(map(tuple, both[0].read(cores))) != both[1].read(cores):
                sys.exit("The cluster and the file give different answers.")

    print(f"{'mean time':28}{'cluster':>12}{'one file':>12}{'ratio':>8}")
    for what, pairs in times.items():
        ours, theirs = (statistics.fmean(side) * 1e3 for side in zip(*pairs))
        print(f"{what:28}{ours:9.2f} ms{theirs:9.2f} ms{ours / theirs:8.1f}")


def peak_megabytes(node):
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{node.pid}/status").read_text())[1]) / 977


def report_size(cluster, client):
    [[edges, size]] = client.read(
        "SELECT step, page_count * 4096e-6 FROM g_status, pragma_page_count")
    others = [node for address, node in cluster.nodes.items() if address != client.leader]
    disk = 0
    for path in (cluster.folder / client.leader).iterdir():
        with contextlib.suppress(FileNotFoundError):  # a snapshot has just replaced it
            disk += path.stat().st_size / 1e6
    print(f"{edges:11,} rows: database {size:.0f} MB, folder {disk:.0f} MB; peak memory "
          f"{peak_megabytes(cluster.nodes[client.leader]):.0f} MB on the leader, "
          f"{max(map(peak_megabytes, others)):.0f} MB on the others", flush=True)


def restart_without_leader(cluster, client, answers):
    """The two others must hold it all on disk. With nothing big to do, they may elect sooner."""
    for address in cluster.nodes:
        cluster.kill(address)
    leader, start = client.leader, time.perf_counter()
    for address in cluster.nodes:
        if address != leader:
            cluster.start(address, "-failover=20s")
    if client.read(FINGERPRINT) != answers:
        sys.exit("The answers changed.")
    print(f"the same answers {time.perf_counter() - start:.0f} s after killing all three and "
          "restarting the two others")


def largest(edges="1e8"):
    """The leader draws the rows itself, which spares the machine their JSON. A few repeat."""
    vertices, rows = 10**6, 5 * 10**6
    skewed = f"CAST({vertices} * pow(abs(random() % 1000000000) / 1e9, 2.2) AS INTEGER)"
    with LocalCluster(NODE, "-failover=2m", "-snapshot-every=4") as cluster:
        cluster.start_three()
        client = cluster.client(timeout=600, patience=1200)
        client.write(sql(f"CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, vertices={vertices}, "
                         "release=row, duplicates=trust)"))
        start = time.perf_counter()
        for _ in range(max(1, int(float(edges)) // rows)):
            client.write(sql("WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT ?) "
                             f"INSERT INTO g(u, v) SELECT {skewed}, {skewed} FROM n", rows))
            report_size(cluster, client)
        print(f"loaded in {time.perf_counter() - start:.0f} s")
        answers = client.read(FINGERPRINT)

        client.write(sql("CREATE TABLE filler(bytes)"))
        try:
            for _ in range(40):
                client.write(sql("INSERT INTO filler VALUES (randomblob(32000000))"))
            sys.exit("The database grew past its limit.")
        except Refused as refusal:
            print(f"filled with random bytes until: {refusal}")
        report_size(cluster, client)
        restart_without_leader(cluster, client, answers)


if __name__ == "__main__":
    part, *count = sys.argv[1:] or [""]
    if part not in ("", "speed", "largest"):
        sys.exit(f"There is no part '{part}'; PART is speed or largest.")
    if part != "largest":
        speed()
    if part != "speed":
        largest(*count)
