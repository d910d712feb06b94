"""A PuLP solver that runs extform before another solver."""

from __future__ import annotations

import warnings
from time import monotonic

import pulp

from . import _inner
from ._command import Error, Infeasible, Refused, Unbounded
from ._finish import finish
from ._search import Findings, Result, repeated_names, search, search_within

# A time limit of more seconds than this is how people write that there is none.
LONGEST = 1e6


class Tightened(pulp.LpSolver):
    """A solver that tightens a copy of the problem, and calls `inner` unless that proves the optimum.

    The problem gets the best valid solution of three: the values that it came with, extform's and
    that of `inner`. `time` and `effort` are those of `tighten`. The settings, such as `timeLimit` and
    `msg`, are those of `inner`. That limit is for both steps together, and extform takes half of it
    unless `time` is given. `result` tells what extform found in the last solve.
    """

    name = "Tightened"

    def __init__(self, inner: pulp.LpSolver, *, time: float | None = None, effort: float | None = None) -> None:
        # LpSolver.__init__ would only set the settings, which here belong to inner.
        self.time, self.effort = time, effort
        self.result: Result | None = None
        self.inner = inner

    def __getattr__(self, name: str) -> object:
        if "inner" not in vars(self) or name.startswith("__"):
            raise AttributeError(name)
        if name == "timeLimit":
            return _inner.time_limit(self.inner)
        return getattr(self.inner, name, {}) if name == "optionsDict" else getattr(self.inner, name)

    def __setattr__(self, name: str, value: object) -> None:
        if "inner" not in vars(self) or name in vars(self):
            super().__setattr__(name, value)
        elif name == "timeLimit":
            _inner.set_time_limit(self.inner, value)  # type: ignore[arg-type]
        elif name in vars(self.inner):
            setattr(self.inner, name, value)
        else:
            super().__setattr__(name, value)

    def available(self) -> bool:
        return bool(self.inner.available())

    def copy(self) -> Tightened:
        return Tightened(_inner.duplicate(self.inner), time=self.time, effort=self.effort)

    def actualResolve(self, lp: pulp.LpProblem, **options: object) -> int:
        return int(lp.solve(self, **options))

    def actualSolve(self, lp: pulp.LpProblem, **options: object) -> int:
        self.result = None
        # An option may be a callback that adds rows, of which extform would know nothing.
        if options or lp.sos1 or lp.sos2 or not (self.inner.mip and lp.isMIP()):
            return int(self.inner.actualSolve(lp, **options))
        if complaint := repeated_names(lp):
            raise Error(complaint)
        began, limit = monotonic(), _inner.time_limit(self.inner)
        try:
            found = self._search(lp, limit)
        except Infeasible:
            lp.assignStatus(pulp.LpStatusInfeasible)
            return int(lp.status)
        except (Unbounded, Refused) as error:  # If the LP is unbounded, only a solver can tell if there is a solution.
            if isinstance(error, Refused):
                warnings.warn(f"{self.inner.name} solves the problem without extform: {error}", stacklevel=3)
            with _inner.adjusted(self.inner, _inner.what_is_left(limit, monotonic() - began), start=False):
                return int(self.inner.actualSolve(lp))
        self.result = found.result
        if self.inner.msg:
            print("extform:", found.result, flush=True)
        finish(lp, found, self.inner, _inner.what_is_left(limit, monotonic() - began))
        return int(lp.status)

    def _search(self, lp: pulp.LpProblem, limit: float | None) -> Findings:
        if not limit or limit > LONGEST:
            return search(lp, self.time, self.effort)
        if self.time is not None:
            return search(lp, min(self.time, limit), self.effort)
        return search_within(lp, self.effort, limit / 2)
