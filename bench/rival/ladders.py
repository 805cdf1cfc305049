"""The families of ever finer meshes that the rival may choose from."""

from collections.abc import Iterable, Iterator
from functools import partial

from bench.rival.problems import Problem
from bench.rival.rules import hp_rule, spectral_rule
from bench.rival.transcriptions import Build, fractional_model, radau_model

Ladder = Iterable[tuple[str, Build]]


def fractional_ladders(p: Problem) -> Iterator[Ladder]:
    counts = (6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 64, 80, 96, 128, 160, 200, 256)
    for left, right in ((1, 1), (2, 1), (2, 2), (4, 2)):
        rules = [partial(spectral_rule, count=n, left=left, right=right) for n in counts]
        names = [f"spectral({left},{right}) N={n}" for n in counts]
        yield [(name, partial(fractional_model, p, rule)) for name, rule in zip(names, rules)]
    # Odd counts, so that no edge falls by luck on bang-bang's switch at the middle.
    meshes = ((3, 3, 1, 0), (3, 4, 2, 1), (5, 4, 3, 1), (7, 5, 4, 2), (11, 5, 5, 2), (17, 6, 5, 3),
              (27, 6, 6, 3), (41, 6, 7, 4), (61, 6, 8, 4))  # fmt: skip
    rules = [partial(hp_rule, elements=e, degree=d, left=a, right=b) for e, d, a, b in meshes]
    yield [(f"hp{m}", partial(fractional_model, p, rule)) for m, rule in zip(meshes, rules)]


def radau_ladders(p: Problem, plugin: str) -> Iterator[Ladder]:
    # No multiple of 3, so that no edge falls by luck on bryson-denham's junctions.
    counts = (4, 5, 8, 10, 14, 20, 28, 40, 56, 80, 112, 160, 224, 320)
    for degree in (3, 5, 8):
        yield [
            (f"{plugin} {n}x{degree}", partial(radau_model, p, plugin, n, degree)) for n in counts
        ]
