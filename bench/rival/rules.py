"""Quadrature rules on [0, 1], with the matrix of the fractional integral on their nodes."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import special

Array = NDArray[np.floating]


def gauss(count: int) -> tuple[Array, Array]:
    nodes, weights = special.roots_legendre(count)
    return (nodes + 1) / 2, weights / 2


def to_legendre(nodes: Array) -> Array:
    """The matrix from values at nodes in [0, 1] to Legendre coefficients."""
    return np.linalg.inv(legendre.legvander(2 * nodes - 1, len(nodes) - 1))


def lagrange(nodes: Array, at: Array) -> Array:
    return legendre.legvander(2 * at - 1, len(nodes) - 1) @ to_legendre(nodes)


def own_weights(alpha: float, nodes: Array, at: Array) -> Array:
    """I^alpha of the Lagrange basis on [0, 1], at points within it."""
    k, s = np.arange(len(nodes)), at[:, None]
    modes = s**alpha * special.eval_jacobi(k, -alpha, alpha, 2 * s - 1) / special.poch(k + 1, alpha)
    return np.asarray(modes @ to_legendre(nodes))


@dataclass(frozen=True)
class Rule:
    """Nodes on [0, 1], their quadrature weights, and the matrix of I^alpha."""

    t: Array
    weights: Array
    integral: Array


def spectral_rule(alpha: float, count: int, left: int, right: int) -> Rule:
    """One polynomial in s, where t(s) has contact of order `left` at 0 and `right` at 1."""

    def slope(s: Array) -> Array:
        return s ** (left - 1) * (1 - s) ** (right - 1) / float(special.beta(left, right))

    s, weights = gauss(count)
    xi, omega = special.roots_jacobi(count + 20, alpha - 1, 0)
    inner = s[:, None] * (xi + 1) / 2
    chord = sum(w * slope(inner + c * (s[:, None] - inner)) for c, w in zip(*gauss(4)))
    kernel = (s[:, None] / 2) ** alpha * omega * chord ** (alpha - 1) * slope(inner)
    modes = np.einsum("iq,iqk->ik", kernel, legendre.legvander(2 * inner - 1, count - 1))
    integral = modes @ to_legendre(s) / math.gamma(alpha)
    return Rule(special.betainc(left, right, s), weights * slope(s), integral)


def hp_rule(alpha: float, elements: int, degree: int, left: int, right: int) -> Rule:
    """Equal elements, of which the first has `left` geometric layers and the last `right`."""
    h = 1 / elements
    first, last = h * 0.2 ** np.arange(left + 1), 1 - h * 0.2 ** np.arange(1, right + 1)
    edges = np.sort(np.r_[0, first, h * np.arange(2, elements), last, 1])
    lengths = np.diff(edges)
    c, w = gauss(degree)
    t = (edges[:-1, None] + lengths[:, None] * c).ravel()
    cuts, (g, gw) = np.r_[0, 0.25 ** np.arange(4, -1, -1)], gauss(12)
    back = (cuts[:-1, None] + np.diff(cuts)[:, None] * g).ravel()  # from an element's end
    basis = np.outer(np.diff(cuts), gw).reshape(-1, 1) * lagrange(c, 1 - back) / math.gamma(alpha)
    integral = np.kron(np.diag(lengths**alpha), own_weights(alpha, c, c))
    for e, length in enumerate(lengths):
        a, b = e * degree, (e + 1) * degree
        distance = t[b:, None] - edges[e + 1] + length * back
        integral[b:, a:b] = length * distance ** (alpha - 1) @ basis
    return Rule(t, np.outer(lengths, w).ravel(), integral)
