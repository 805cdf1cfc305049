"""python3 -m bench.release EARLIER CURRENT times two builds of the command side by side."""

import math
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass

from bench.command import keep_to_one_core, peak_bytes, print_header, print_row, solve, verdict

# Both builds run in turn for this long, and the current one at least this often.
BUDGET_SECONDS = 3.0
LEAST_RUNS = 3

# How many times faster than release 0.1.0. Every other example of that release must be no slower.
TARGETS = {
    "examples/dengue.c --set alpha=0.9": 10,
    "bench/tumour-immune-dosing.c": 10,
    "heat --set n=20": 15,
    "bench/sir-flatten.c": 5,
    "bryson-denham": 5,
    "rsv-treatment": 5,
    "bang-bang": 3,
    "agrawal": 2,
    "van-der-pol": 2,
    "bench/long-brusselator.c": 20,
}

# That release finishes none of these. Each may take so many times its time for another run.
BEYOND_REACH = {
    "heat --set n=100": (1, "heat --set n=50"),
    "goddard": (2, "heat --set n=20"),
    "goddard --set alpha=0.9": (2, "heat --set n=20"),
    "bench/fuller.c": (2, "heat --set n=20"),
    "dosing --set weight=0 --set alpha=1": (2, "heat --set n=20"),
    "dosing --set weight=0": (2, "heat --set n=20"),
}


@dataclass(frozen=True)
class Pair:
    """Median seconds, and the median ratio of neighbouring runs. NaN if one is not solved."""

    earlier: float
    current: float
    times_faster: float


def seconds_of(command: str, run: str) -> float:
    result = solve(command, run.split())
    return result.seconds if result else math.nan


def run_in_turn(earlier: str, earlier_run: str, current: str, current_run: str) -> Pair:
    """Neighbouring runs share the machine's speed of the moment, so their ratio is steady."""
    deadline = time.monotonic() + BUDGET_SECONDS
    pairs: list[tuple[float, float]] = []
    while len(pairs) < LEAST_RUNS or time.monotonic() < deadline:
        is_late = pairs and time.monotonic() > deadline
        before = pairs[-1][0] if is_late else seconds_of(earlier, earlier_run)
        pairs.append((before, seconds_of(current, current_run)))
    if any(math.isnan(before + after) for before, after in pairs):
        return Pair(math.nan, math.nan, math.nan)
    return Pair(
        statistics.median(before for before, _ in pairs),
        statistics.median(after for _, after in pairs),
        statistics.median(before / after for before, after in pairs),
    )


def examples_of(command: str) -> list[str]:
    listing = subprocess.run([command, "list"], capture_output=True, text=True, check=True)
    return [line.split()[0] for line in listing.stdout.splitlines()]


def print_speed(earlier: str, current: str) -> None:
    print_header("run", "earlier, seconds", "now", "times faster", "target", "")
    others = {name: 1 for name in examples_of(earlier) if name not in TARGETS}
    for run, target in (TARGETS | others).items():
        pair = run_in_turn(earlier, run, current, run)
        met = pair.times_faster >= target
        print_row(run, pair.earlier, pair.current, pair.times_faster, target, verdict(met))


def print_reach(earlier: str, current: str) -> None:
    print_header("run", "seconds", "over the earlier time for", "", "target", "")
    for run, (target, unit) in BEYOND_REACH.items():
        pair = run_in_turn(earlier, unit, current, run)
        share = 1 / pair.times_faster
        print_row(run, pair.current, unit, share, target, verdict(share <= target))


def print_memory(earlier: str, current: str) -> None:
    print_header("run", "peak memory, MB", "target, MB", "")
    small, large = "heat --set n=20", "heat --set n=100"
    for run, target in ((small, peak_bytes(earlier, small.split()) / 3), (large, 1e9)):
        peak = peak_bytes(current, run.split())
        print_row(run, round(peak / 1e6), round(target / 1e6), verdict(peak <= target))


def main(arguments: Sequence[str]) -> None:
    earlier, current = arguments
    keep_to_one_core()
    print_speed(earlier, current)
    print_reach(earlier, current)
    print_memory(earlier, current)


if __name__ == "__main__":
    main(sys.argv[1:])
