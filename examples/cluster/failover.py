"""Usage: failover.py NODE. Streams a graph into three nodes, and kills the leader half-way."""
import itertools
import random
import signal
import sys
import time
from pathlib import Path

from cluster_client import Client, Refused, Unavailable
from local_cluster import LocalCluster

VERTICES = 20000
DAYS = 6
CLUB_GROWTH = 40
CHANCE_MEETINGS = 15000


def edges_of(day: int) -> list[list[int]]:
    """A club in which all know each other gains members, while others meet at random."""
    chance = random.Random(day)
    club = [[u, v] for u, v in itertools.combinations(range(day * CLUB_GROWTH), 2)
            if v >= (day - 1) * CLUB_GROWTH]
    return club + [chance.sample(range(VERTICES), 2) for _ in range(CHANCE_MEETINGS)]


def stream_day(client: Client, day: int) -> None:
    start = time.monotonic()
    client.write({"sql": "INSERT INTO g(u, v) VALUES (?, ?)", "rows": edges_of(day)},
                 {"sql": "INSERT INTO g_releases DEFAULT VALUES"}, write_id=f"day {day}")
    [[release, edges, degeneracy]] = client.read(
        "SELECT step, edges, degeneracy FROM g_status JOIN g_releases USING (step)")
    print(f"{release:7}  {edges:7.0f}  {degeneracy:12.0f}  {day * CLUB_GROWTH - 1:11}  "
          f"{client.leader}  {time.monotonic() - start:7.2f}")


def show_failover(cluster: LocalCluster) -> None:
    cluster.start_three()
    client = cluster.client()
    client.write({"sql": "CREATE VIRTUAL TABLE g USING "
                         f"dpgraph(epsilon=1, vertices={VERTICES}, release=batch)"})
    print(f"Three nodes run at {', '.join(cluster.nodes)}.\n")
    print("release    edges  largest core  club's core  leader           seconds")
    for day in range(1, DAYS // 2 + 1):
        stream_day(client, day)

    before = client.read("SELECT * FROM g_cores")
    print(f"\nKilling the leader, {client.leader}.")
    cluster.kill(client.leader)
    start = time.monotonic()
    if client.read("SELECT * FROM g_cores") != before:
        sys.exit("The new leader gives other answers.")
    print(f"After {time.monotonic() - start:.1f} s, {client.leader} leads, "
          f"and gives the same {len(before)} core numbers.\n")

    for day in range(DAYS // 2 + 1, DAYS + 1):
        stream_day(client, day)


def main() -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with LocalCluster(Path(sys.argv[1]), "-failover=2s") as cluster:
        try:
            show_failover(cluster)
        except (Refused, Unavailable) as error:
            sys.exit(f"{error}\n{cluster.logs()}")
    print("\nThe nodes are stopped, and their data is removed. docs/cluster.md goes on from here.")


if __name__ == "__main__":
    main()
