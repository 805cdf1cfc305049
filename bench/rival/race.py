"""python3 -m bench.rival.race COMMAND [NAME...] sets fracopt's default against the rival.

The rival is tuned with hindsight. It gets its quickest mesh and solver tolerance that meet a true
error in the cost, where a mesh counts only if the next finer one meets it too. It estimates no
error. fracopt gets no tuning.
"""

import math
import multiprocessing
import statistics
import sys
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from bench.command import keep_to_one_core, print_header, print_row, solve, verdict
from bench.rival.ladders import Ladder, fractional_ladders, radau_ladders
from bench.rival.problems import CLASSICAL, FRACTIONAL, Problem
from bench.rival.transcriptions import Build

TARGET_ERROR = 1e-8
SOLVER_TOLERANCES = (1e-9, 1e-10)

# fracopt's time over the rival's, building included.
TARGET_RATIOS = {"heat": 1.5}

# A solve is given up after the first, and no finer mesh follows one that took the second.
SOLVE_SECONDS = 8.0
LADDER_SECONDS = 2.5

# A ladder is left once it is this much slower than the best mesh so far.
HOPELESS_RATIO = 3

# The finalists run in turn for this long, and at least this often.
FINAL_SECONDS = 3.0
LEAST_RUNS = 3


@dataclass(frozen=True)
class Entry:
    """One mesh of the rival, built and solved once."""

    label: str
    build: Build
    tolerance: float
    error: float
    solving: float
    whole: float


def enter(p: Problem, label: str, build: Build, tolerance: float) -> Entry:
    start = time.perf_counter()
    solve_model = build(tolerance)
    built = time.perf_counter()
    error = abs(solve_model() / p.cost - 1)
    end = time.perf_counter()
    error = math.inf if math.isnan(error) else error
    return Entry(label, build, tolerance, error, end - built, end - start)


def enter_guarded(p: Problem, label: str, build: Build, tolerance: float) -> Entry:
    """In a child process, since Fatrop can loop for ever. A quick mesh is timed when warm."""

    def work() -> None:
        entry = enter(p, label, build, tolerance)
        if entry.whole < LADDER_SECONDS / 10:
            entry = enter(p, label, build, tolerance)
        sender.send((entry.error, entry.solving, entry.whole))

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=work)
    child.start()
    sender.close()
    try:
        figures = receiver.recv() if receiver.poll(SOLVE_SECONDS) else (math.inf,) * 3
    except EOFError:
        figures = (math.inf, 0.0, 0.0)
    finally:
        child.kill()
        child.join()
    return Entry(label, build, tolerance, *figures)


def rank(entry: Entry) -> tuple[float, float]:
    return max(entry.error, TARGET_ERROR), entry.whole


def choose_mesh(p: Problem, ladders: Iterable[Ladder]) -> tuple[Entry, bool]:
    """The quickest mesh that is confirmed, and True; or else the most accurate one, and False."""
    tried: list[Entry] = []
    confirmed: list[Entry] = []
    for ladder in ladders:
        last = None
        for label, build in ladder:
            entry = enter_guarded(p, label, build, SOLVER_TOLERANCES[-1])
            tried.append(entry)
            if last and max(last.error, entry.error) <= TARGET_ERROR:
                confirmed.append(last)
                break
            quickest = min((other.whole for other in confirmed), default=math.inf)
            if entry.solving > LADDER_SECONDS or entry.whole > HOPELESS_RATIO * quickest:
                break
            last = entry
    if not confirmed:
        return min(tried, key=rank), False
    best = min(confirmed, key=rank)
    looser = enter_guarded(p, best.label, best.build, SOLVER_TOLERANCES[0])
    return looser if looser.error <= TARGET_ERROR else best, True


def race(command: str, name: str, p: Problem, ladders: Iterable[Ladder]) -> None:
    chosen, is_confirmed = choose_mesh(p, ladders)
    deadline = time.monotonic() + FINAL_SECONDS
    rounds: list[tuple[Entry, float]] = []
    while len(rounds) < LEAST_RUNS or time.monotonic() < deadline:
        ours = solve(command, p.arguments)
        if not ours or ours.cost is None:
            print_row(name, "not solved")
            return
        error = abs(ours.cost / p.cost - 1)
        rounds.append((enter(p, chosen.label, chosen.build, chosen.tolerance), ours.seconds))
    ratio = statistics.median(seconds / entry.whole for entry, seconds in rounds)
    target = TARGET_RATIOS.get(name, 1)
    print_row(
        name,
        statistics.median(seconds for _, seconds in rounds),
        f"{error:.0e}",
        chosen.label,
        f"{chosen.error:.0e}" + ("" if is_confirmed else ", its best"),
        statistics.median(entry.whole for entry, _ in rounds),
        statistics.median(entry.solving for entry, _ in rounds),
        ratio,
        target,
        verdict(ratio <= target),
    )


def main(arguments: Sequence[str]) -> None:
    command, *names = arguments
    keep_to_one_core()
    print_header(
        "problem",
        "fracopt, seconds",
        "error",
        "rival's mesh",
        "error",
        "built and solved",
        "solved alone",
        "fracopt / rival",
        "target",
        "",
    )
    for name, p in FRACTIONAL.items():
        if name in names or not names:
            race(command, name, p, fractional_ladders(p))
    for name, p in CLASSICAL.items():
        if name in names or not names:
            ladders = [*radau_ladders(p, "ipopt"), *radau_ladders(p, "fatrop")]
            race(command, f"{name}, order 1", p, ladders)


if __name__ == "__main__":
    main(sys.argv[1:])
