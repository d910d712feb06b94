"""Turns a PuLP problem into the file that the command reads, and its files back into PuLP's terms."""

from __future__ import annotations

import re
from collections.abc import Iterator

import pulp

from ._pulp import constraints

SENSES = {pulp.LpConstraintLE: "<=", pulp.LpConstraintEQ: "=", pulp.LpConstraintGE: ">="}


class Files:
    """The files of one problem. They call its variables x0, x1, ... and its rows r0, r1, ..., so any names are safe.

    PuLP's own writers would round the numbers, and lose the objective's constant or its sense.
    """

    def __init__(self, problem: pulp.LpProblem) -> None:
        self.problem = problem
        self.rows = constraints(problem)
        self.variables = {f"x{j}": variable for j, variable in enumerate(problem.variables())}

    def legend(self) -> Iterator[str]:
        """Yield comments for the model, which give the problem's own names."""
        yield from (f"\\ {name} is {ascii(variable.name)}\n" for name, variable in self.variables.items())
        yield from (f"\\ r{i} is {ascii(row.name)}\n" for i, row in enumerate(self.rows) if row.name)

    def model(self) -> Iterator[str]:
        """Yield the problem in the LP format."""
        names = {variable: name for name, variable in self.variables.items()}

        def terms(expression: pulp.LpAffineExpression) -> str:
            return "".join(f" {float(a):+} {names[variable]}\n" for variable, a in expression.items()) or " 0 x0\n"

        objective = pulp.LpAffineExpression(self.problem.objective)
        yield "Maximize\n" if self.problem.sense == pulp.LpMaximize else "Minimize\n"
        yield f" objective:{terms(objective)} {float(objective.constant):+}\nSubject To\n"
        for i, row in enumerate(self.rows):
            yield f" r{i}:{terms(row)} {SENSES[row.sense]} {-float(row.constant)}\n"
        yield "Bounds\n"
        for name, variable in self.variables.items():
            lower = "-inf" if variable.lowBound is None else float(variable.lowBound)
            upper = "inf" if variable.upBound is None else float(variable.upBound)
            yield f" {lower} <= {name} <= {upper}\n"
        yield "General\n"
        yield from (f" {name}\n" for name, variable in self.variables.items() if variable.cat == pulp.LpInteger)
        yield "End\n"

    def cuts(self, text: str) -> Iterator[pulp.LpConstraint]:
        """Yield the cuts of an LP file that the command wrote. It has blanks around every token."""
        for left, sense, right in re.findall(r"^ cut\S*:([^<>=]*)([<>]=)\s+(\S+)", text, re.MULTILINE):
            terms, factor = [], 1.0
            for token in left.split():
                if token in self.variables:
                    terms.append((self.variables[token], factor))
                    factor = 1.0
                else:
                    factor *= float(token + "1" if token in "+-" else token)
            expression = pulp.LpAffineExpression(terms)
            yield expression >= float(right) if sense == ">=" else expression <= float(right)

    def solution(self, text: str) -> dict[pulp.LpVariable, float]:
        """Return the values in a solution file, which lists every variable."""
        values = dict(line.split() for line in text.splitlines())
        return {variable: float(values[name]) for name, variable in self.variables.items()}

    def message(self, text: str) -> str:
        """Return a message of the command with the problem's own names in it."""
        names = {name: variable.name for name, variable in self.variables.items()}
        names.update((f"r{i}", row.name or f"number {i + 1}") for i, row in enumerate(self.rows))
        text = re.sub(r"model\.lp(:\d+)*: ", "", text)
        return re.sub(r"\b[xr]\d+\b", lambda found: str(names.get(found[0], found[0])), text)
