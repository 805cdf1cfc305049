"""The bundled control problems, as a CasADi user states them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import casadi as ca
import numpy as np

FREE = (-math.inf, math.inf)


@dataclass(frozen=True)
class Problem:
    """A control problem with one control. `cost` is its known optimum."""

    arguments: tuple[str, ...]
    alpha: float
    horizon: float
    start: tuple[float, ...]
    rates: Callable[[Any, Any, Any], list[Any]]
    running: Callable[[Any, Any], Any]
    cost: float
    bounds: tuple[float, float] = FREE
    states: tuple[float, float] = FREE  # inactive bounds, which keep the iterates sensible
    end: tuple[float, ...] | None = None
    path: Callable[[Any, Any], Any] | None = None  # at most zero
    quadratic: bool = False  # linear dynamics and a quadratic cost
    layers: bool = False  # thin layers at both ends


def rsv_rates(t: Any, x: Any, u: Any) -> list[Any]:
    birth, recovery, incubation, waning, contact = np.array([0.0113, 36, 91, 1.8, 85]) ** 0.995
    season = 1 + 0.167 * ca.cos(2 * math.pi * t + math.pi / 2)
    infections, recoveries = contact * season * x[0] * x[2], (recovery + u) * x[2]
    return [
        birth * (season - x[0]) - infections + waning * x[3],
        infections - (birth + incubation) * x[1],
        incubation * x[1] - birth * x[2] - recoveries,
        recoveries - (birth + waning) * x[3],
    ]


def heat(n: int, cost: float) -> Problem:
    h = 1 / (n + 1)
    shape = tuple(math.sin(math.pi * (i + 1) * h) for i in range(n))

    def rates(t: Any, x: Any, u: Any) -> list[Any]:
        rod = [0, *ca.vertsplit(x), 0]
        return [(rod[i] - 2 * rod[i + 1] + rod[i + 2]) / h**2 + shape[i] * u for i in range(n)]

    def running(x: Any, u: Any) -> Any:
        return h * ca.sumsqr(x) + u**2 / 2

    return Problem(("heat", "--set", f"n={n}"), 0.5, 1, shape, rates, running, cost, quadratic=True)


# The costs of the two epidemics are fracopt's at --tol 1e-10; the others are its examples' own.
# fmt: off
SIR = Problem(
    ("sir-vaccination",), 0.9, 60, (0.99, 0.01),
    lambda t, x, u: [-0.5 * x[0] * x[1] - u * x[0], 0.5 * x[0] * x[1] - 0.1 * x[1]],
    lambda x, u: x[1] + 5 * u**2, 4.12939296382, (0, 0.1), (0, math.inf))
FRACTIONAL = {
    "agrawal": Problem(
        ("agrawal",), 0.5, 1, (1,), lambda t, x, u: [u - x[0]],
        lambda x, u: (x[0]**2 + u**2) / 2, 0.135343662502, quadratic=True),
    "van-der-pol": Problem(
        ("van-der-pol",), 0.9, 5, (1, 0),
        lambda t, x, u: [x[1], (1 - x[0]**2) * x[1] - x[0] + u],
        lambda x, u: (ca.sumsqr(x) + u**2) / 2, 1.3208136656),
    "sir-vaccination": SIR,
    "rsv-treatment": Problem(
        ("rsv-treatment",), 0.995, 5, (0.426282, 0.0109566, 0.0275076, 0.535254), rsv_rates,
        lambda x, u: x[2] + 0.001 * u**2, 0.134373035692, (0, 1)),
    "bang-bang": Problem(
        ("bang-bang",), 0.5, 2, (0, 1), lambda t, x, u: [x[1] - u, -u],
        lambda x, u: x[0] - x[1] + u, 2**1.5 / math.gamma(2.5) - 2.5, (0, 1), quadratic=True),
    "heat": heat(20, 0.00810974739403),
}
CLASSICAL = {
    "hypersensitive": Problem(
        ("hypersensitive",), 1, 1e4, (1,), lambda t, x, u: [u - x[0]**3],
        lambda x, u: x[0]**2 + u**2, 6.724113809886, end=(1.5,), layers=True),
    "rayleigh": Problem(
        ("rayleigh",), 1, 4.5, (-5, -5),
        lambda t, x, u: [x[1], -x[0] + x[1] * (1.4 - 0.14 * x[1]**2) + 4 * u],
        lambda x, u: x[0]**2 + u**2, 44.8044449088, path=lambda x, u: u + x[0] / 6),
    "bryson-denham": Problem(
        ("bryson-denham",), 1, 1, (0, 1), lambda t, x, u: [x[1], u], lambda x, u: u**2 / 2, 4,
        end=(0, -1), path=lambda x, u: x[0] - 1 / 9, quadratic=True),
    "sir-vaccination": replace(
        SIR, arguments=("sir-vaccination", "--set", "alpha=1"), alpha=1, cost=2.80649469044),
}
# fmt: on
