"""python3 -m bench.forms COMMAND times each example's model file against its C form."""

import statistics
import subprocess
import sys
import time
from collections.abc import Sequence

from bench.command import keep_to_one_core, print_header, print_row, verdict
from bench.release import examples_of, run_in_turn

# The whole command on a C file, compiling included, over that on the model file.
WHOLE_COMMAND_TARGET = 5
WHOLE_COMMAND_RUNS = 15


def whole_seconds(command: str, path: str) -> float:
    start = time.perf_counter()
    subprocess.run([command, "solve", path], capture_output=True, check=True)
    return time.perf_counter() - start


def print_solves(command: str) -> None:
    print_header("example", "in C, seconds", "as a model file", "times faster", "target", "")
    for name in examples_of(command):
        pair = run_in_turn(command, name, command, f"examples/{name}.focp")
        met = pair.times_faster >= 1
        print_row(name, pair.earlier, pair.current, pair.times_faster, 1, verdict(met))


def print_whole_command(command: str) -> None:
    print_header(
        "whole command", "agrawal.c, seconds", "agrawal.focp", "times faster", "target", ""
    )
    pairs = [
        (
            whole_seconds(command, "examples/agrawal.c"),
            whole_seconds(command, "examples/agrawal.focp"),
        )
        for _ in range(WHOLE_COMMAND_RUNS)
    ]
    ratio = statistics.median(in_c / as_model for in_c, as_model in pairs)
    print_row(
        "solve",
        statistics.median(in_c for in_c, _ in pairs),
        statistics.median(as_model for _, as_model in pairs),
        ratio,
        WHOLE_COMMAND_TARGET,
        verdict(ratio >= WHOLE_COMMAND_TARGET),
    )


def main(arguments: Sequence[str]) -> None:
    (command,) = arguments
    keep_to_one_core()
    print_solves(command)
    print_whole_command(command)


if __name__ == "__main__":
    main(sys.argv[1:])
