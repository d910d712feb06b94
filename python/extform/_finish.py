"""Lets another solver go on from what a search has found, and keeps the best solution of all."""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass
from fractions import Fraction

import pulp

from . import _inner, _solution
from ._search import Findings
from ._solution import Solution

# A warning names the line that has called LpProblem.solve, which is so many calls up.
CALLER = 4


@dataclass(frozen=True)
class Answer:
    """What a solver has said, before any check."""

    status: int
    sol_status: int
    values: Solution


def finish(problem: pulp.LpProblem, found: Findings, solver: pulp.LpSolver, seconds: float | None) -> None:
    """Call the solver unless there is a proof, and give the problem the best valid solution and its status."""
    given = _solution.current(problem)
    best = _solution.better(problem, found.solution, _solution.checked(problem, given))
    _solution.forget_duals(problem)
    if found.result.optimal:
        _conclude(problem, best, proved=True)
        return

    # A solver may complete the user's partial start to a better solution than we can see in it.
    is_partial = 0 < len(given) < len(problem.variables()) and _inner.wants_start(solver)
    try:
        with _inner.adjusted(solver, seconds, start=bool(best) and _inner.takes_start(solver)):
            answer = _ask(solver, problem, found, given if is_partial or not best else best)
    except BaseException as error:
        if not best:
            _solution.set_values(problem, given)
            raise
        _conclude(problem, best, proved=False)
        if not isinstance(error, Exception) or _inner.is_missing(solver):
            raise
        warnings.warn(f"{solver.name} has failed, so the best solution before it stays: {error!r}", stacklevel=CALLER)
        return
    _weigh(problem, answer, best, None if found.result.unproved else found.result.bound, solver.name)


def _ask(solver: pulp.LpSolver, problem: pulp.LpProblem, found: Findings, start: Solution) -> Answer:
    """Let a solver solve a copy of the problem with the cuts. The two share their variables."""
    tight = problem.copy()
    tight.objective = problem.objective.copy()
    found.add_cuts(tight)
    has_start = _inner.wants_start(solver)
    _solution.set_values(problem, start if has_start else {})
    # CBC takes the value of a start with the wrong sign if it maximises, and may call it optimal.
    if has_start and isinstance(solver, pulp.COIN_CMD) and problem.sense == pulp.LpMaximize:
        tight.sense, tight.objective = pulp.LpMinimize, -problem.objective
    status = tight.solve(solver)
    if status != tight.status:  # A class may only return it.
        tight.assignStatus(status)
    if tight.sense != problem.sense:
        _solution.negate_duals(problem)
    problem.solverModel = getattr(tight, "solverModel", None)
    return Answer(tight.status, tight.sol_status, _solution.current(problem))


def _weigh(problem: pulp.LpProblem, answer: Answer, earlier: Solution, bound: float | None, name: str) -> None:
    """Conclude with a solver's answer or with the earlier solution. The bound is a proved one."""
    # The values count under any status, as Gurobi and others call a solution at their time limit "Not Solved".
    offered = _solution.checked(problem, answer.values, as_last_resort=not earlier)
    # The bound is rounded, which counts where the objective has a large constant.
    if offered and bound is not None and _exceeds(problem, problem.sense * bound - 2 * math.ulp(bound), offered):
        offered = {}  # It is better than any solution can be, so it owes its value to the tolerances.
    best = _solution.better(problem, offered, earlier)

    is_unbounded = answer.status == pulp.LpStatusUnbounded and bound is None
    if is_unbounded or not best and answer.status != pulp.LpStatusOptimal:
        problem.assignStatus(answer.status, answer.sol_status)
        return
    if best is not offered:
        _solution.forget_duals(problem)
    is_claimed = bool(offered) and answer.sol_status == pulp.LpSolutionOptimal
    _conclude(problem, best, proved=is_claimed and not _exceeds(problem, _solution.cost(problem, offered), best))
    if answer.status == pulp.LpStatusOptimal and not offered:
        warnings.warn(f"the solution from {name} is not valid, so it is dropped", stacklevel=CALLER + 1)


def _exceeds(problem: pulp.LpProblem, cost: float | Fraction, solution: Solution) -> bool:
    """Report whether a cost is above that of a solution by more than the tolerances explain."""
    return Fraction(cost) - _solution.cost(problem, solution) > _solution.allowance(problem.objective, solution)


def _conclude(problem: pulp.LpProblem, solution: Solution, proved: bool) -> None:
    _solution.assign(problem, solution)
    if solution:  # PuLP's own solvers also give the status "Optimal" to a solution without a proof.
        problem.assignStatus(pulp.LpStatusOptimal, pulp.LpSolutionOptimal if proved else pulp.LpSolutionIntegerFeasible)
    else:
        problem.assignStatus(pulp.LpStatusNotSolved)
