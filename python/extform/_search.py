"""Runs extform tighten on a PuLP problem."""

from __future__ import annotations

import itertools
import json
import os
import tempfile
import warnings
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

import pulp

from . import _command, _solution
from ._files import Files
from ._proof import Destination, Proof
from ._pulp import constraints


@dataclass(frozen=True)
class Result:
    """What a search has found. The values are in the problem's own sense, with its constant."""

    stopped: str  # Why it ended, as "optimal", "effort", "time" or "no_gain".
    optimal: bool = False  # Whether the best solution is proved optimal.
    best: float | None = None  # The value of the best solution, if one was found.
    bound: float | None = None  # The LP value with the cuts, unless time ran out before the first LP.
    lp_bound: float | None = None  # The LP value without them.
    unproved: bool = False  # Whether the two bounds are LP values that could not be proved.
    gap_closed: float | None = None  # How far the bound has moved toward the best solution, from 0 to 1.
    cuts: int = 0
    warnings: tuple[str, ...] = ()
    proof: Proof | None = None  # The certificate, if one was asked for and there is a bound to certify.


@dataclass(frozen=True)
class Findings:
    """A result with its cuts, and with its best solution if there is one."""

    result: Result
    cuts: list[pulp.LpConstraint] = field(default_factory=list)
    solution: _solution.Solution = field(default_factory=dict)

    def add_cuts(self, problem: pulp.LpProblem) -> None:
        taken = {row.name for row in constraints(problem)}
        names = (f"extform_cut{k}" for k in itertools.count(1))
        for cut, name in zip(self.cuts, (name for name in names if name not in taken)):
            problem.addConstraint(cut, name)


def repeated_names(problem: pulp.LpProblem) -> str | None:
    """Return a complaint if different variables have one name, which nearly always is a slip."""
    names = [name for name, count in Counter(variable.name for variable in problem.variables()).items() if count > 1]
    if not names:
        return None
    listed = ", ".join(names[:3]) + ", ..." * (len(names) > 3)
    return f"repeated variable names: {listed}; each call of LpVariable makes another variable, whatever its name"


def search(problem: pulp.LpProblem, time: float | None, effort: float | None, *,
           deadline: float | None = None, proof: Destination | None = None) -> Findings:
    """Run the command on a problem, and leave the problem as it is."""
    if problem.sos1 or problem.sos2:
        raise _command.Error("the problem has special ordered sets, and extform takes only linear rows")
    files = Files(problem)
    if not files.variables:
        raise _command.Error("the problem has no variables")
    arguments = "tighten -quiet -from lp -cuts-only -o cuts.lp -solution best.sol -report report.json model.lp".split()
    arguments += _command.flags(time=time, effort=effort, proof=proof and proof.name)
    with tempfile.TemporaryDirectory(prefix="extform-") as name:
        folder = Path(name)
        with open(folder / "model.lp", "w", encoding="ascii") as model:
            model.writelines(itertools.chain(files.legend() if proof else [], files.model()))
        failure = _command.run(arguments, folder, deadline)
        # A search that is stopped or fails after some rounds still writes its files.
        if (folder / "report.json").exists() and (folder / "cuts.lp").exists():
            return _read(folder, files, failure, proof)
    if failure is not None:
        raise _command.error_type(failure)(files.message(failure))
    return Findings(Result("interrupted"))


def _read(folder: Path, files: Files, failure: str | None, proof: Destination | None) -> Findings:
    """Return what the command has left in its folder, and move a certificate to its destination."""
    report = json.loads((folder / "report.json").read_text("utf-8"))
    notes = report.get("warnings", []) + ([failure] if failure else [])
    result = Result(**{key: value for key, value in report["tighten"].items() if key in Result.__annotations__},
                    warnings=tuple(map(files.message, notes)))
    cuts = list(files.cuts((folder / "cuts.lp").read_text("utf-8")))
    if len(cuts) != result.cuts:
        raise _command.Error(f"extform has written {result.cuts} cuts, of which {len(cuts)} could be read")
    solution = {} if result.best is None else files.solution((folder / "best.sol").read_text("utf-8"))
    if proof:
        result = replace(result, proof=proof.take(folder / "model.lp", report.get("proof")))
    return Findings(result, cuts, solution)


def search_within(problem: pulp.LpProblem, effort: float | None, seconds: float) -> Findings:
    """Search until the effort is spent, but stop after so many seconds."""
    found = search(problem, None, effort, deadline=seconds)
    if found.result.stopped == "interrupted" and found.result.bound is None and not found.solution:
        # The command was stopped before it could write anything, as it always is on Windows.
        # If it knows its time from the start, it looks for a solution first.
        return search(problem, seconds / 2, None)
    return found


def tighten(problem: pulp.LpProblem, *, time: float | None = None, effort: float | None = None,
            proof: str | os.PathLike[str] | None = None) -> Result:
    """Add cuts to a problem, and give its variables the values of the best solution, if one is found.

    The search takes `time` seconds, or `effort` times the default work, which gives the same result
    on every run. The status becomes "Optimal" only with a proof. The cuts hold as long as no row or
    bound is loosened. After an `Error` or Ctrl-C the problem is as it was.

    `proof` is the path for a certificate. The model that it is about goes beside it; see `Proof`.
    """
    if complaint := repeated_names(problem):
        warnings.warn(complaint, stacklevel=2)
    found = search(problem, time, effort, proof=None if proof is None else Destination(proof))
    found.add_cuts(problem)
    if found.solution:
        _solution.assign(problem, found.solution)
    if found.result.optimal:
        problem.assignStatus(pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
    elif found.solution:
        problem.assignStatus(pulp.LpStatusNotSolved, pulp.LpSolutionIntegerFeasible)
    return replace(found.result, warnings=(complaint, *found.result.warnings)) if complaint else found.result
