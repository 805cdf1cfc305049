"""One solve by a build of the command, as it reports itself."""

import json
import os
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass

# The cost and the states meet the tolerance in both.
GOOD_STATUSES = ("solved", "control_unresolved")


@dataclass(frozen=True)
class Run:
    seconds: float  # of the solve, without starting the command or compiling a file
    cost: float | None


def keep_to_one_core() -> None:
    """Runs that take turns would else take turns on the cores too, whose speeds differ."""
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def solve(command: str, arguments: Sequence[str]) -> Run | None:
    """None unless the run is solved."""
    done = subprocess.run(
        [command, "solve", *arguments, "--json", "--points", "2", "--time-limit", "120"],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        check=False,
    )
    result = json.loads(done.stdout) if done.stdout else {}
    if result.get("status") not in GOOD_STATUSES:
        return None
    return Run(result["seconds"], result.get("cost"))


def peak_bytes(command: str, arguments: Sequence[str]) -> float:
    """The largest resident memory of the command or its worker.

    GNU time starts it, since a child of Python would begin with the interpreter's peak.
    """
    done = subprocess.run(
        ["time", "--format", "%M", command, "solve", *arguments],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        check=True,
    )
    return 1024.0 * int(done.stderr.split()[-1])


def verdict(met: bool) -> str:
    return "met" if met else "missed"


def print_row(*cells: object) -> None:
    texts = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("|", " | ".join(texts), "|", flush=True)


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print_row(*["---"] * len(titles))
