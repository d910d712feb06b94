"""The problems and stand-ins that the tests share."""

import itertools
import math
import random

import pulp

import extform

# A search of this effort leaves work for the inner solver.
LITTLE = 1e-9


def cbc(**options):
    return pulp.COIN_CMD(msg=False, **options)


class Recorder(pulp.LpSolver):
    """A solver that notes what it is given, and answers with all variables at one value."""

    def __init__(self, status=pulp.LpStatusNotSolved, value=0, warmStart=False, **options):
        super().__init__(msg=False, warmStart=warmStart, **options)
        self.status, self.value, self.calls = status, value, []

    def actualSolve(self, lp):
        self.calls.append({"rows": lp.numConstraints(), "limit": self.timeLimit,
                           "start": lp.objective.value() if self.optionsDict["warmStart"] else None})
        for variable in lp.variables():
            variable.varValue = self.value
        lp.assignStatus(self.status)
        return self.status


def binaries(names):
    return [pulp.LpVariable(name, cat="Binary") for name in names]


def cycle(names="abcde"):
    """Return the vertex cover of an odd cycle. For five vertices its LP value is 2.5 and its optimum 3."""
    problem, x = pulp.LpProblem("cycle"), binaries(names)
    problem += pulp.lpSum(x), "size"
    for j in range(len(x)):
        problem += x[j - 1] + x[j] >= 1
    return problem


def triples():
    """Return the cover of the lines of an affine space over GF(3). It has 27 points."""
    problem, points = pulp.LpProblem("triples"), list(itertools.product(range(3), repeat=3))
    x = dict(zip(points, binaries(f"p{j}" for j in range(len(points)))))
    problem += pulp.lpSum(x.values()), "size"
    for a, b in itertools.combinations(points, 2):
        c = tuple(-(u + v) % 3 for u, v in zip(a, b))
        if c > b:
            problem += x[a] + x[b] + x[c] >= 1
    return problem


def located(n):
    """Return a cover of n places on a map. At 2,000 a search takes several seconds."""
    r = random.Random(1)
    places = [(r.random(), r.random()) for _ in range(n)]
    problem, x = pulp.LpProblem("located"), binaries(f"s{j}" for j in range(n))
    problem += pulp.lpSum(x)
    for a in places:
        problem += pulp.lpSum(v for v, b in zip(x, places) if math.dist(a, b) ** 2 * n < 6) >= 1
    return problem


def small(seed):
    """Return a problem on ten 0/1 variables, of one of the kinds that people write."""
    r = random.Random(seed)
    kind, flip = ("cover", "maxcover", "backup", "budget")[seed % 4], r.choice((1, -1))
    x = binaries(f"x{j}" for j in range(10))
    if kind in ("cover", "budget"):
        cost = pulp.lpSum(r.randint(10, 14) / 4 * v for v in x)
        rows = [pulp.lpSum(r.sample(x, r.randint(2, 3))) >= 1 for _ in range(22)]
        rows += [pulp.lpSum(r.randint(5, 30) * v for v in x) <= 110] * (kind == "budget")
    else:
        cost = pulp.lpSum(-r.randint(1, 9) * y for y in x[5:])
        rows = [pulp.lpSum(r.sample(x[:5], 2)) - y >= int(kind == "backup") for y in x[5:]]
        rows.append(pulp.lpSum(x[:5]) <= (3 if kind == "backup" else 1))
    problem = pulp.LpProblem(kind, flip)
    problem += flip * cost + r.choice((0, -7.25, 1000))
    for row in rows:
        problem += row
    return problem


def solutions(problem):
    """Return the value of each 0/1 solution, by trying all points."""
    values, variables = {}, problem.variables()
    for point in itertools.product((0, 1), repeat=len(variables)):
        for variable, value in zip(variables, point):
            variable.varValue = value
        if problem.valid():
            values[point] = problem.objective.value()
    for variable in variables:
        variable.varValue = None
    return values


def optimum(problem, values):
    return (max if problem.sense == pulp.LpMaximize else min)(values.values())


def poor_search(monkeypatch, problem, ones):
    """Let the search on a cycle end with one cut and with a solution that has so many variables at 1."""
    x = problem.variables()
    found = extform._search.Findings(extform.Result("effort", best=problem.sense * ones), [pulp.lpSum(x) >= 2.75],
                                     {v: int(j < ones) for j, v in enumerate(x)})
    monkeypatch.setattr(extform._solver, "search", lambda *_: found)
    monkeypatch.setattr(extform._solver, "search_within", lambda *_: found)
