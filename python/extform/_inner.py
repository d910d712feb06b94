"""Where each of PuLP's solver classes keeps its time limit and its switch for a start."""

from __future__ import annotations

import contextlib
import copy
import inspect
import math
import os
from collections.abc import Iterator

import pulp

# These classes take their time limit from a dictionary of options, and not from the attribute timeLimit.
LIMIT_IN_OPTIONS = {"MOSEK": ("options", "MSK_DPAR_MIO_MAX_TIME"), "COPT_CMD": ("solverparams", "TimeLimit")}


def _limit_in_options(solver: pulp.LpSolver) -> tuple[str, str] | None:
    """Return the attribute and the key under which a solver has its time limit, if it is of such a class."""
    attribute, key = LIMIT_IN_OPTIONS.get(solver.name, ("", ""))
    options = getattr(solver, attribute, None)
    if not isinstance(options, dict):  # Without its library, a class has only the common attributes.
        return None
    return attribute, next((given for given in options if str(given).lower() == key.lower()), key)


def time_limit(solver: pulp.LpSolver) -> float | None:
    """Return the seconds that a solver may take, or None if it has no limit."""
    limit = getattr(solver, "timeLimit", None)
    if place := _limit_in_options(solver):
        limit = getattr(solver, place[0]).get(place[1], limit)
    return None if limit is None else abs(limit if isinstance(limit, int) else float(limit))


def set_time_limit(solver: pulp.LpSolver, seconds: float | None) -> None:
    # To Xpress a negative limit means that it stops even if it has no solution yet.
    is_negative = solver.name == "XPRESS_PY" or float(getattr(solver, "timeLimit", None) or 0) < 0
    solver.timeLimit = -abs(seconds) if seconds and is_negative else seconds
    if place := _limit_in_options(solver):
        attribute, key = place
        others = {name: value for name, value in getattr(solver, attribute).items() if name != key}
        setattr(solver, attribute, others if seconds is None else {**others, key: seconds})


def what_is_left(limit: float | None, spent: float) -> float | None:
    """Return the rest of a time limit, but at least a second of it. GLPK takes only whole seconds."""
    if not limit or math.isinf(limit):
        return None
    return max(round(limit - spent), 1 if limit >= 1 else limit)


def wants_start(solver: pulp.LpSolver) -> bool:
    """Report whether a solver has been told to start from the values of the variables."""
    return bool(getattr(solver, "optionsDict", {}).get("warmStart") or getattr(solver, "mipstart", False))


def takes_start(solver: pulp.LpSolver) -> bool:
    """Report whether a solver can be told to start from the values of the variables."""
    if isinstance(solver, pulp.COIN_CMD) and os.name == "nt" and not solver.keepFiles:
        return wants_start(solver)  # PuLP warns that CBC cannot read a start from a temporary file there.
    return "warmStart" in getattr(solver, "optionsDict", {}) or "warmStart" in inspect.signature(
        type(solver).__init__).parameters


def is_missing(solver: pulp.LpSolver) -> bool:
    try:
        return not solver.available()
    except NotImplementedError:
        return False


def duplicate(solver: pulp.LpSolver) -> pulp.LpSolver:
    """Return a solver with the same settings. PuLP's own copy() loses most of them."""
    if hasattr(solver, "__del__"):  # It frees a licence or a model at its end, which a copy would do too early.
        return solver
    twin = copy.copy(solver)
    vars(twin).update({name: value.copy() for name, value in vars(solver).items() if isinstance(value, (dict, list))})
    return twin


@contextlib.contextmanager
def adjusted(solver: pulp.LpSolver, seconds: float | None, start: bool) -> Iterator[None]:
    """Let a solver have another time limit, unless that is None, and use a start or not, for one solve."""
    names = {"timeLimit", "optionsDict", "mipstart", *(attribute for attribute, _ in LIMIT_IN_OPTIONS.values())}
    saved = {name: getattr(solver, name) for name in names if hasattr(solver, name)}
    try:
        if seconds is not None:
            set_time_limit(solver, seconds)
        if start and "mipstart" in saved:  # as COPT's classes call it
            solver.mipstart = True
        elif start and "optionsDict" in saved:
            solver.optionsDict = {**solver.optionsDict, "warmStart": True}
        yield
    finally:
        for name in names - saved.keys():
            vars(solver).pop(name, None)
        for name, value in saved.items():
            setattr(solver, name, value)
