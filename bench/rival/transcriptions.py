"""Each builds a model, and returns the function that solves it for the cost, or for NaN."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import casadi as ca
import numpy as np
from numpy.polynomial import legendre
from scipy import sparse, special

from bench.rival.problems import FREE, Problem
from bench.rival.rules import Rule, to_legendre

Solve = Callable[[], float]
Build = Callable[[float], Solve]


def node_function(p: Problem) -> ca.Function:
    t, x, u = ca.SX.sym("t"), ca.SX.sym("x", len(p.start)), ca.SX.sym("u")
    path = p.path(x, u) if p.path else ca.SX(0, 1)
    return ca.Function("node", [t, x, u], [ca.vertcat(*p.rates(t, x, u)), p.running(x, u), path])


def ipopt_options(p: Problem, tol: float) -> dict[str, Any]:
    ipopt: dict[str, Any] = {"print_level": 0, "sb": "yes", "tol": tol, "max_iter": 300}
    ipopt |= {"bound_relax_factor": 0, "mu_strategy": "adaptive", "constr_mult_init_max": 0}
    ipopt |= {"mumps_permuting_scaling": 0, "mumps_scaling": 0, "mumps_mem_percent": 100}
    if p.quadratic:
        ipopt |= {"hessian_constant": "yes", "jac_c_constant": "yes", "jac_d_constant": "yes"}
    return {"ipopt": ipopt, "print_time": False, "no_nlp_grad": True, "calc_lam_p": False}


def cost_of(solver: ca.Function, **arguments: Any) -> float:
    cost = float(solver(**arguments)["f"])
    return cost if solver.stats()["success"] else math.nan


def fractional_model(p: Problem, make_rule: Callable[[float], Rule], tol: float) -> Solve:
    """x = x0 + W f, stated as inv(W) (x - x0) = f so that the dense part is constant."""
    rule, n = make_rule(p.alpha), len(p.start)
    count = len(rule.t)
    inverse = np.linalg.inv(rule.integral * p.horizon**p.alpha)
    inverse[rule.integral == 0] = 0
    scale = 1 / np.abs(inverse).max(axis=1)
    linear = ca.DM(sparse.csc_matrix(sparse.kron(scale[:, None] * inverse, sparse.eye(n, n + 1))))
    guess = np.tile([*p.start, 0.0 if p.bounds == FREE else np.mean(p.bounds)], count)

    z, sigma, lam = ca.SX.sym("z", n + 1, count), ca.SX.sym("sigma"), ca.SX.sym("lam", n * count)
    rates, running, _ = node_function(p).map(count)(p.horizon * rule.t[None], z[:n, :], z[n, :])
    f = ca.vec(rates) * np.repeat(scale, n)
    cost, z = p.horizon * running @ rule.weights, ca.vec(z)
    hessian = ca.triu(ca.hessian(sigma * cost - ca.dot(lam, f), z)[0])

    v, none = ca.MX.sym("v", z.numel()), ca.MX.sym("none", 0)
    g = linear @ (v - guess) - ca.Function("f", [z], [f])(v)
    jacobian = linear - ca.Function("df", [z], [ca.jacobian(f, z)])(v)
    options = ipopt_options(p, tol) | {
        "jac_g": ca.Function("jac_g", [v, none], [g, jacobian]),
        "hess_lag": ca.Function("hess_lag", [z, ca.SX(0, 1), sigma, lam], [hessian]),
    }
    nlp = {"x": v, "f": ca.Function("cost", [z], [cost])(v), "g": g}
    lower, upper = (np.tile([*[x] * n, u], count) for x, u in zip(p.states, p.bounds))
    solver = ca.nlpsol("rival", "ipopt", nlp, options)
    return partial(cost_of, solver, x0=guess, lbx=lower, ubx=upper, lbg=0, ubg=0)


def radau_model(p: Problem, plugin: str, elements: int, degree: int, tol: float) -> Solve:
    """Radau IIA collocation, ordered stage by stage as Fatrop needs it."""
    edges = np.linspace(0, p.horizon, elements + 1)
    if p.layers:
        half = np.r_[0, np.geomspace(2 / elements, 30, elements // 2)]
        edges = np.r_[half, p.horizon - half[::-1]]
    c = np.r_[(special.roots_jacobi(degree - 1, 1, 0)[0] + 1) / 2, 1]
    butcher = legendre.legvander(2 * c - 1, degree) @ legendre.legint(to_legendre(c), lbnd=-1) / 2
    n, node = len(p.start), node_function(p).map(degree)
    derive = np.linalg.inv(butcher).T
    control = 0.0 if p.bounds == FREE else sum(p.bounds) / 2
    state = [0.0] * n if p.layers else list(p.start)
    unknowns: list[tuple[Any, Sequence[float], Sequence[tuple[float, float]]]] = []
    rows: list[tuple[Any, bool]] = []  # an expression, and whether it is an equality
    x, cost = ca.SX.sym("x", n), 0
    for k, h in enumerate(np.diff(edges)):
        z, following = ca.SX.sym("z", n + 1, degree), ca.SX.sym("x", n)
        unknowns.append((x, state if k else p.start, [FREE] * n))
        box = [*[p.states] * n, p.bounds] * degree
        unknowns.append((ca.vec(z), [*state, control] * degree, box))
        rates, running, path = node(edges[k] + h * c[None], z[:n, :], z[n, :])
        cost += h * running @ butcher[-1]
        defect = ((z[:n, :] - ca.repmat(x, 1, degree)) @ derive - h * rates) / max(h, 1)
        rows += [(following - z[:n, -1], True), (ca.vec(defect), True), (ca.vec(path), False)]
        rows += [] if k else [(x - ca.DM(p.start), True)]
        x = following
    unknowns.append((x, p.end or state, [FREE] * n))
    rows += [(x - ca.DM(p.end), True)] if p.end else []

    equality = [equal for row, equal in rows for _ in range(row.numel())]
    options = ipopt_options(p, tol)
    if plugin == "fatrop":
        options = {"print_time": False, "structure_detection": "auto", "equality": equality}
        options["fatrop"] = {"print_level": 0, "tol": tol, "mu_init": 0.1}
    symbols, guesses, limits = zip(*unknowns)
    nlp = {"x": ca.vertcat(*symbols), "f": cost, "g": ca.vertcat(*(row for row, _ in rows))}
    solver = ca.nlpsol("rival", plugin, nlp, options)
    lower, upper = np.concatenate(limits).T
    sides = {"lbx": lower, "ubx": upper, "lbg": np.where(equality, 0, -np.inf), "ubg": 0}
    return partial(cost_of, solver, x0=np.concatenate(guesses), **sides)
