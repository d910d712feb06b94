"""Turns sets of labels, or a matrix, into the file that the command reads."""

from __future__ import annotations

import math
import reprlib
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real
from typing import SupportsFloat, Union

from ._command import BadInput

Costs = Union[Mapping[Hashable, SupportsFloat], Iterable[SupportsFloat]]


@dataclass(frozen=True)
class Covering:
    """A covering model by columns. The lists have an entry for each column."""

    rows: int
    labels: list[Hashable]
    costs: list[float]
    covered: list[list[int]]  # The column's rows, which count from 1 as in the file.

    def model(self) -> Iterator[str]:
        """Yield the model in the layout rail, whose columns the command calls x1, x2, ..."""
        numbers = [str(i) for i in range(self.rows + 1)]  # To look one up is faster than to format it again.
        yield f"{self.rows} {len(self.labels)}\n"
        for cost, rows in zip(self.costs, self.covered):
            yield f"{cost!r} {len(rows)} {' '.join([numbers[i] for i in rows])}\n"

    def legend(self) -> Iterator[str]:
        """Yield comments for the model, which give the labels."""
        yield "# First the numbers of rows and columns. Then each column has its cost, a count and its rows.\n"
        for j, label in enumerate(self.labels, 1):
            yield f"# x{j} is {_spelling(label).encode('ascii', 'backslashreplace').decode()}\n"

    def chosen(self, text: str) -> list[Hashable]:
        """Return the labels that a solution in CSV lists."""
        return [self.labels[int(line[1:].partition(",")[0]) - 1] for line in text.splitlines()[1:]]


def of_sets(rows: Iterable[Iterable[Hashable]], costs: Costs | None) -> Covering:
    """Return the model that asks for a member of each set.

    The order of a Python set changes from run to run, and the order of the columns decides which of several
    optima is found. So the columns are sorted by their rows and costs, and only at a tie by their labels.
    """
    if isinstance(rows, (str, bytes, Mapping)) or not isinstance(rows, Iterable):
        raise BadInput(f"rows is of the type {type(rows).__name__}, want a matrix or a list of sets")
    rows = sorted(rows, key=_spelling) if isinstance(rows, Set) else list(rows)
    covered: defaultdict[Hashable, list[int]] = defaultdict(list)
    for i, row in enumerate(rows, 1):
        for label in _members(row, i - 1):
            covered[label].append(i)
    if covered.keys() <= {0, 1} and any(isinstance(row, Collection) and len(set(row)) < len(row) for row in rows):
        raise BadInput("rows looks like a matrix of 0 and 1 in nested lists; pass numpy.array(rows), or sets of labels")
    labels = sorted(covered, key=_spelling)
    cost_of = dict(zip(labels, costs_of(labels, costs)))
    labels.sort(key=lambda label: (covered[label], cost_of[label]))
    return Covering(len(rows), labels, [cost_of[label] for label in labels], [covered[label] for label in labels])


def _members(row: Iterable[Hashable], i: int) -> Set[Hashable]:
    if isinstance(row, (str, bytes, Mapping)) or not isinstance(row, Iterable):
        raise BadInput(f"rows[{i}] is {reprlib.repr(row)}, want a set of labels")
    try:
        members = row if isinstance(row, (set, frozenset)) else set(row)
    except TypeError as error:
        raise BadInput(f"rows[{i}] has a label that cannot be in a set: {error}") from error
    if not members:
        raise BadInput(f"rows[{i}] is empty, so none of its members can be chosen")
    return members


def _spelling(label: object) -> str:
    """Return one line of text for a label. Unlike repr, it depends on no address, nor on the order in a set."""
    if isinstance(label, (set, frozenset)):
        return "{" + ", ".join(sorted(map(_spelling, label))) + "}"
    if isinstance(label, tuple):
        return "(" + ", ".join(map(_spelling, label)) + ")"
    if type(label).__repr__ is object.__repr__:
        return f"an object of the class {type(label).__name__}"
    return " ".join(repr(label).splitlines())


def costs_of(labels: list[Hashable], costs: Costs | None, *, are_all: bool = False) -> list[float]:
    """Return the cost of each label. With `are_all`, a list of costs may have no further entries."""
    if costs is None:
        return [1.0] * len(labels)
    by_label: dict[Hashable, object]
    if hasattr(costs, "items"):  # A Series of pandas has them too, and is no Mapping.
        by_label = dict(costs.items())
        lack = "costs has no entry for the label {}"
    else:
        by_label = dict(enumerate(_listed(costs)))
        lack = f"costs is a list of {len(by_label)} entries, and has none for the label {{}}; a dict takes any labels"
        if are_all and len(by_label) != len(labels):
            raise BadInput(f"costs has {len(by_label)} entries, and the matrix has {len(labels)} columns")
    for label in labels:
        if label not in by_label:
            raise BadInput(lack.format(reprlib.repr(label)))
    return [_cost(by_label[label], label) for label in labels]


def _listed(costs: object) -> list[object]:
    if not isinstance(costs, Iterable) or isinstance(costs, (str, bytes, Set)) or getattr(costs, "ndim", 1) != 1:
        raise BadInput(f"costs is {reprlib.repr(costs)}, want a dict or a flat list of numbers")
    return list(costs)


def _cost(given: object, label: Hashable) -> float:
    """Return a cost as the float that stands for it."""
    want = "a number"
    if isinstance(given, (Real, Decimal)):
        try:
            cost = float(given)
        except (OverflowError, ValueError):
            cost = math.nan
        if not math.isfinite(cost):
            want = "a finite number"
        elif isinstance(given, Integral) and int(given) != Decimal(repr(cost)):
            want = "a number of no more digits than a float has"
        else:
            return cost
    raise BadInput(f"costs[{reprlib.repr(label)}] is {reprlib.repr(given)}, want {want}")
