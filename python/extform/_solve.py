"""Runs extform solve on sets of labels, or on a matrix."""

from __future__ import annotations

import contextlib
import itertools
import json
import math
import os
import tempfile
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from time import monotonic
from typing import Generic, Protocol, SupportsFloat, TypeVar, cast, overload

from . import _command, _covering
from ._proof import Destination, Proof

Label = TypeVar("Label", bound=Hashable)

# The seconds that the command gets if writing its model has used up the time. It takes no limit of 0.
LEAST_TIME = 1e-3


class Matrix(Protocol):
    """An array of NumPy, or a sparse matrix of SciPy."""

    @property
    def ndim(self) -> int: ...


@dataclass(frozen=True)
class Cover(Generic[Label]):
    """The best choice that `solve` has found. If the time ran out very early, what is not known is None."""

    chosen: list[Label] | None  # The labels, or the indices of the columns. They are sorted if they have an order.
    best: float | None  # What they cost.
    bound: float | None  # No choice costs less.
    optimal: bool  # Whether it is proved that no choice costs less than this one.
    stopped: str  # Why the search ended, as "optimal", "time" or "gap".
    warnings: tuple[str, ...] = ()
    proof: Proof | None = None  # The certificate, if one was asked for and there is something to certify.


@overload
def solve(rows: Matrix, costs: Mapping[int, SupportsFloat] | Iterable[SupportsFloat] | None = None,
          time: float | None = None, gap: float | None = None, proof: str | os.PathLike[str] | None = None,
          ) -> Cover[int]: ...


@overload
def solve(rows: Iterable[Iterable[Label]], costs: Mapping[Label, SupportsFloat] | Iterable[SupportsFloat] | None = None,
          time: float | None = None, gap: float | None = None, proof: str | os.PathLike[str] | None = None,
          ) -> Cover[Label]: ...


def solve(rows: object, costs: object = None, time: float | None = None, gap: float | None = None,
          proof: str | os.PathLike[str] | None = None) -> object:
    """Choose a member of each set in `rows`, at the least cost, and prove that no choice costs less.

    `rows` is a list of sets of labels. Or it is a matrix of 0 and 1, from NumPy or SciPy, whose rows are the
    sets and whose columns' indices are the labels. `costs[label]` is what a label costs, and is 1 by default.

    The search ends early after `time` seconds, or once the bound is within the share `gap` of the best cost.
    Without `time`, the result is the same on every run. `proof` is the path for a certificate. The model that
    it is about goes beside it; see `Proof`. Input that does not fit raises an `Error` that names the place.
    """
    began = monotonic()
    destination = None if proof is None else Destination(proof, ".rail")
    covering = _read(rows, cast("_covering.Costs | None", costs))
    if covering.rows == 0:  # The command's layout has no place for such a model, and there is nothing to prove.
        gains = {label: cost for label, cost in zip(covering.labels, covering.costs) if cost < 0}
        return Cover(list(gains), math.fsum(gains.values()), math.fsum(gains.values()), True, "optimal")
    with tempfile.TemporaryDirectory(prefix="extform-") as name:
        folder = Path(name)
        with open(folder / "model.rail", "w", encoding="ascii") as model:
            model.writelines(itertools.chain(covering.legend() if destination else [], covering.model()))
        if isinstance(time, (int, float)) and time > 0:  # The command refuses any other number.
            time = max(time - (monotonic() - began), LEAST_TIME)
        return _search(covering, folder, time, gap, destination)


def _read(rows: object, costs: _covering.Costs | None) -> _covering.Covering:
    if getattr(rows, "ndim", None) == 2:
        from ._matrix import of_matrix
        return of_matrix(rows, costs)
    return _covering.of_sets(cast("Iterable[Iterable[Hashable]]", rows), costs)


def _search(covering: _covering.Covering, folder: Path, time: float | None, gap: float | None,
            proof: Destination | None) -> Cover[Hashable]:
    """Run the command on the model in a folder, and move a certificate to its destination."""
    arguments = "solve -quiet -from rail -solution best.csv -report report.json model.rail".split()
    failure = _command.run(arguments + _command.flags(time=time, gap=gap, proof=proof and proof.name), folder, None)
    if not (folder / "report.json").exists():  # A search that fails after its start still writes its files.
        raise _command.Error(str(failure).replace("model.rail: ", ""))
    report = json.loads((folder / "report.json").read_text("utf-8"))
    found, chosen = report["solve"], None
    if "solution" in found:
        chosen = covering.chosen((folder / "best.csv").read_text("utf-8"))
        with contextlib.suppress(TypeError):  # Labels need not have an order.
            chosen = sorted(chosen)  # type: ignore[type-var]
    return Cover(chosen, found.get("best"), found.get("bound"), found["optimal"], found["stopped"],
                 tuple(report["warnings"] + ([failure] if failure else [])),
                 proof.take(folder / "model.rail", report.get("proof")) if proof else None)
