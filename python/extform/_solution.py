"""Checks and compares solutions, whoever has found them."""

from __future__ import annotations

import math
from fractions import Fraction

import pulp

from ._pulp import constraints

# The value of each variable. An empty dictionary stands for no solution.
Solution = dict[pulp.LpVariable, float]

# How far solvers let a point miss a row or a bound. They also print only about seven digits of a continuous value.
FEASIBILITY = 1e-6
# How far from a whole number the loosest of the solvers let an integer variable be.
INTEGRALITY = 1e-5
# What floating point can lose in a term, as a share of it, with room to spare.
ROUNDING = 1e-15


def current(problem: pulp.LpProblem) -> Solution:
    """Return the values of those variables that have one."""
    return {variable: float(variable.varValue) for variable in problem.variables() if variable.varValue is not None}


def checked(problem: pulp.LpProblem, values: Solution, *, as_last_resort: bool = False) -> Solution:
    """Return the valid solution that these values stand for, or an empty one.

    With a large coefficient, a row may hold only while an integer variable is a little off
    its whole number. Solvers accept that, and we do as a last resort.
    """
    if not values:
        return {}
    given = {variable: values.get(variable, _within_bounds(variable, 0)) for variable in problem.variables()}
    rounded = {variable: float(round(x)) if variable.cat == pulp.LpInteger and _is_whole(x) else x
               for variable, x in given.items()}
    readings = [rounded, given] if as_last_resort else [rounded]
    return next((solution for solution in readings if _is_valid(problem, solution)), {})


def better(problem: pulp.LpProblem, first: Solution, second: Solution) -> Solution:
    """Return the better of two solutions, and the first at a tie."""
    if first and second:
        return first if cost(problem, first) <= cost(problem, second) else second
    return first or second


def allowance(expression: pulp.LpAffineExpression | pulp.LpConstraint, solution: Solution) -> float:
    """Return how far the value of a row or an objective may be off. A row of small numbers is allowed less."""
    largest = max((abs(a) for _, a in expression.items()), default=1)
    in_terms = sum(abs(a * solution[variable]) * (ROUNDING if variable.cat == pulp.LpInteger else FEASIBILITY)
                   for variable, a in expression.items())
    return float(FEASIBILITY * min(1, largest) + in_terms)


def cost(problem: pulp.LpProblem, solution: Solution) -> Fraction:
    """Return the exact value of a solution, negated if the problem maximises, so that less is better."""
    terms = (Fraction(float(a)) * Fraction(solution[variable])
             for variable, a in problem.objective.items() if solution[variable])
    return int(problem.sense) * sum(terms, Fraction(float(problem.objective.constant)))


def set_values(problem: pulp.LpProblem, values: Solution) -> None:
    """Give the variables these values, and take the value of any other away."""
    for variable in problem.variables():
        variable.varValue = values.get(variable)


def assign(problem: pulp.LpProblem, solution: Solution) -> None:
    """Set the values and the slacks. As with CBC, a slack is the right-hand side less the left."""
    set_values(problem, solution)
    for row in constraints(problem):
        row.slack = 0 - _evaluate(row, solution) if solution else None


def forget_duals(problem: pulp.LpProblem) -> None:
    for variable in problem.variables():
        variable.dj = None
    for row in constraints(problem):
        row.pi = None


def negate_duals(problem: pulp.LpProblem) -> None:
    for variable in problem.variables():
        variable.dj = variable.dj and -variable.dj
    for row in constraints(problem):
        row.pi = row.pi and -row.pi


def _is_valid(problem: pulp.LpProblem, solution: Solution) -> bool:
    """Report whether a value for each variable satisfies the problem, to the tolerances of a solver."""
    for variable, x in solution.items():
        if not math.isfinite(x) or abs(x - _within_bounds(variable, x)) > FEASIBILITY * max(1, abs(x)):
            return False
        if variable.cat == pulp.LpInteger and not _is_whole(x):
            return False
    for row in constraints(problem):
        excess = _evaluate(row, solution)
        miss = abs(excess) if row.sense == pulp.LpConstraintEQ else -row.sense * excess
        if miss > 0 and miss > allowance(row, solution):
            return False
    return True


def _evaluate(row: pulp.LpConstraint, solution: Solution) -> float:
    return math.fsum([row.constant, *(a * solution[variable] for variable, a in row.items())])


def _is_whole(x: float) -> bool:
    return math.isfinite(x) and abs(x - round(x)) <= INTEGRALITY


def _within_bounds(variable: pulp.LpVariable, x: float) -> float:
    if variable.lowBound is not None:
        x = max(x, variable.lowBound)
    return float(x if variable.upBound is None else min(x, variable.upBound))
