"""python3 -m bench.kernels COMMAND times each kernel against Caputo's, and delays by horizon."""

import statistics
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from bench.command import keep_to_one_core, print_header, print_row, solve, verdict

DERIVATIVES = {
    "Atangana-Baleanu": "atangana_baleanu(x, a)",
    "Caputo-Fabrizio": "caputo_fabrizio(x, a)",
    "tempered": "tempered(x, a, 2)",
    "Hadamard": "hadamard(x, a)",
    "psi-Caputo": "psi_caputo(x, a, t^2/2)",
    "variable order": "D^(a + 0.3*(t - 1.5)) x",
    "distributed order": "distributed(x, b in a - 0.2:a + 0.2, 2.5)",
}
PROBLEMS = {
    "regulator": "{} = u - x; control u; minimize integral(x^2 + u^2)/2",
    "simulation": "{} = sin(9*t) - x^3",
}
ORDERS = (0.5, 0.8)
KERNEL_TARGET = 3
KERNEL_PAIRS = 15

# Each model with its order and delay, and horizons in delays. At order 1, a delay of 17 gives
# chaos, in which a longer run also needs a stricter local tolerance.
HORIZONS = (
    ("mackey-glass", 1, 17, (200,)),
    ("mackey-glass", 1, 9, (20, 200, 2000)),
    ("mackey-glass", 0.9, 17, (20, 200, 2000)),
    ("seir-delay", 1, 5, (40, 400)),
    ("seir-delay", 0.9, 5, (40, 400)),
)
HORIZON_TARGET = 13  # for ten times the horizon
HORIZON_ROUNDS = 5


def seconds(command: str, *arguments: str) -> float:
    run = solve(command, arguments)
    if run is None:
        sys.exit(f"not solved: {' '.join(arguments)}")
    return run.seconds


def times_caputo(command: str, problem: str, derivative: str, order: float) -> float:
    with tempfile.TemporaryDirectory() as folder:
        own, caputo = (Path(folder) / f"{name}.focp" for name in ("own", "caputo"))
        for path, left in ((own, derivative), (caputo, "D^a x")):
            path.write_text(f"a = {order}; time 1 to 2; x(1) = 1; {problem.format(left)}")
        return statistics.median(
            seconds(command, str(own)) / seconds(command, str(caputo)) for _ in range(KERNEL_PAIRS)
        )


def print_kernels(command: str) -> None:
    cases = [(name, order) for name in PROBLEMS for order in ORDERS]
    print_header("kernel", *(f"{name}, {order}" for name, order in cases), "target", "")
    for kernel, derivative in DERIVATIVES.items():
        ratios = [times_caputo(command, PROBLEMS[name], derivative, order) for name, order in cases]
        print_row(kernel, *ratios, KERNEL_TARGET, verdict(max(ratios) <= KERNEL_TARGET))


def print_horizons(command: str) -> None:
    print_header("model", "order", "delay", "delays", "seconds", "over the last", "target", "")
    for model, order, delay, horizons in HORIZONS:
        model_at = (f"bench/{model}.focp", "--set", f"alpha={order}", "--set", f"tau={delay}")
        rounds = [
            [seconds(command, *model_at, "--set", f"delays={delays}") for delays in horizons]
            for _ in range(HORIZON_ROUNDS)
        ]
        for k, delays in enumerate(horizons):
            growth = statistics.median(times[k] / times[k - 1] for times in rounds)
            judged = (growth, HORIZON_TARGET, verdict(growth <= HORIZON_TARGET))
            taken = statistics.median(times[k] for times in rounds)
            print_row(model, order, delay, delays, taken, *(judged if k > 0 else ("", "", "")))


def main(arguments: Sequence[str]) -> None:
    (command,) = arguments
    keep_to_one_core()
    print_kernels(command)
    print_horizons(command)


if __name__ == "__main__":
    main(sys.argv[1:])
