"""Writes the made-up CSV files of docs/tutorial.md into the current folder."""
import csv
import itertools
import random
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

MEMBERS = range(10001, 13001)
START = datetime(2025, 1, 1)
CALLS_A_DAY = 100
CIRCLE_SIZE = 150
CIRCLE_DAYS = range(151, 273)  # June to September

Call = tuple[int, int, datetime]


def calls(seed: int, days: range) -> Iterator[Call]:
    """Some members call far more than others, and one circle is busy all summer."""
    draws = random.Random(seed)
    activity = list(itertools.accumulate(draws.expovariate(1) ** 1.5 for _ in MEMBERS))
    circle = draws.sample(MEMBERS, CIRCLE_SIZE)
    for day in range(days.stop):
        pairs = [draws.choices(MEMBERS, cum_weights=activity, k=2) for _ in range(CALLS_A_DAY)]
        if day in CIRCLE_DAYS:
            pairs += [draws.choices(circle, k=2) for _ in range(CALLS_A_DAY)]
        for caller, callee in pairs:
            moment = START + timedelta(days=day + draws.random())
            if day in days and caller != callee:
                yield caller, callee, moment.replace(microsecond=0)


def write(name: str, header: str, rows: Iterable[Iterable[object]]) -> None:
    with open(name, "x", newline="") as file:  # "x" spares a real file of the same name
        csv.writer(file, lineterminator="\n").writerows([header.split(), *rows])


write("members.csv", "id", zip(MEMBERS))
write("calls-2025.csv", "caller callee called_at", calls(seed=1, days=range(365)))
write("calls-2026-01.csv", "caller callee called_at", calls(seed=1, days=range(365, 396)))
write("rehearsal.csv", "caller callee called_at", calls(seed=2, days=range(365)))
