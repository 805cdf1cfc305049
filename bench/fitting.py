"""python3 -m bench.fitting COMMAND LIBRARY times `fit` against SciPy on our own simulation.

SciPy calls the shared library in its own process, at the default tolerance. It gets the same start
and bounds, and its quickest method that finds the same minimum.
"""

import ctypes
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

from bench.command import keep_to_one_core, print_header, print_row, verdict

Vector = NDArray[np.float64]

MODEL = Path("bench/eight-compartments.focp")
TRUTH = {
    "beta": 0.6,
    "sigma": 0.25,
    "silent": 0.1,
    "gamma": 0.12,
    "isolation": 0.08,
    "admission": 0.04,
    "discharge": 0.09,
    "death": 0.015,
    "alpha": 0.9,
}
START = np.array([0.8, 0.2, 0.15, 0.1, 0.1, 0.03, 0.12, 0.01, 0.8])
LOWER = np.array([0.0] * 8 + [0.5])
UPPER = np.array([3.0] * 8 + [1.0])
OBSERVED = ("A", "I", "Q", "H", "F")
NOISE = 0.03  # of each series' mean
SAMPLES = (250, 100_000)
TARGET = 5
PAIRS = 7
SAME_SUM = 1e-5


class Simulator:
    def __init__(self, path: str) -> None:
        self.text = MODEL.read_bytes()
        self.library = library = ctypes.CDLL(path)
        pointer, text, number = ctypes.c_void_p, ctypes.c_char_p, ctypes.c_double
        signatures: dict[str, list[Any]] = {
            "fo_problem_create": [pointer],
            "fo_problem_free": [None, pointer],
            "fo_set_parameter": [None, pointer, text, number],
            "fo_read_model": [ctypes.c_int, pointer, text, text, ctypes.c_size_t],
            "fo_solve": [pointer, pointer, pointer, pointer],
            "fo_solution_find": [ctypes.c_int, pointer, text],
            "fo_solution_value": [number, pointer, ctypes.c_int, number],
            "fo_solution_free": [None, pointer],
        }
        for name, (result, *arguments) in signatures.items():
            getattr(library, name).restype = result
            getattr(library, name).argtypes = arguments

    def run(self, values: Mapping[str, float], times: Vector) -> Vector:
        """A row for each observed state."""
        library = self.library
        problem = library.fo_problem_create()
        for name, value in values.items():
            library.fo_set_parameter(problem, name.encode(), value)
        library.fo_read_model(problem, None, self.text, len(self.text))
        solution = library.fo_solve(problem, None, None)
        states = [library.fo_solution_find(solution, name.encode()) for name in OBSERVED]
        rows = [[library.fo_solution_value(solution, x, t) for t in times.tolist()] for x in states]
        library.fo_solution_free(solution)
        library.fo_problem_free(problem)
        return np.array(rows)


class Race:
    def __init__(self, simulator: Simulator, samples: int, path: Path) -> None:
        self.simulator, self.path = simulator, path
        self.times: Vector = np.linspace(0, 125, samples // len(OBSERVED) + 1)[1:]
        exact = simulator.run(TRUTH, self.times)
        self.deviations = NOISE * exact.mean(axis=1, keepdims=True)
        self.data = exact + self.deviations * np.random.default_rng(1).normal(size=exact.shape)
        rows = np.vstack([self.times, self.data]).T
        np.savetxt(path, rows, delimiter=",", header=",".join(("t", *OBSERVED)), comments="")

    def ours(self, command: str) -> tuple[float, float]:
        """The seconds of the fit, and its sum of squares."""
        arguments = [command, "fit", str(MODEL), "--data", str(self.path), "--json"]
        for name, start, lower, upper in zip(TRUTH, START, LOWER, UPPER, strict=True):
            arguments += ["--set", f"{name}={start}", "--fit", f"{name}={lower}:{upper}"]
        for name, deviation in zip(OBSERVED, self.deviations[:, 0], strict=True):
            arguments += ["--sd", f"{name}={deviation}"]
        result = json.loads(subprocess.run(arguments, capture_output=True, check=True).stdout)
        return result["seconds"], result["sum_of_squares"]

    def residuals(self, values: Vector) -> Vector:
        predicted = self.simulator.run(dict(zip(TRUTH, values, strict=True)), self.times)
        return np.asarray((predicted - self.data) / self.deviations).ravel()

    def scipy(self, method: str) -> tuple[float, float]:
        began = time.perf_counter()
        result = least_squares(self.residuals, START, bounds=(LOWER, UPPER), method=method)
        return time.perf_counter() - began, 2 * result.cost


def print_race(race: Race, command: str) -> None:
    least = race.ours(command)[1]
    entries = {method: race.scipy(method) for method in ("trf", "dogbox")}
    agreeing = [method for method, entry in entries.items() if abs(entry[1] / least - 1) < SAME_SUM]
    method = min(agreeing, key=lambda method: entries[method][0])
    pairs = [(race.ours(command)[0], race.scipy(method)[0]) for _ in range(PAIRS)]
    ratio = statistics.median(theirs / ours for ours, theirs in pairs)
    seconds = (statistics.median(side) for side in zip(*pairs, strict=True))
    print_row(race.data.size, *seconds, method, ratio, TARGET, verdict(ratio >= TARGET))


def main(arguments: Sequence[str]) -> None:
    command, library = arguments
    keep_to_one_core()
    simulator = Simulator(library)
    print_header("samples", "fit, seconds", "SciPy", "its method", "times faster", "target", "")
    with tempfile.TemporaryDirectory() as folder:
        few, many = (Race(simulator, count, Path(folder) / f"{count}.csv") for count in SAMPLES)
        print_race(few, command)
        print_row(many.data.size, many.ours(command)[0], *[""] * 5)


if __name__ == "__main__":
    main(sys.argv[1:])
