"""Tightened is never worse than its inner solver, than extform alone, or than the user's start."""

import pickle

import pulp
import pytest

import extform
from extform._pulp import constraints
from problems import LITTLE, Recorder, cbc, cycle, poor_search, small

OPTIMAL = (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)
FEASIBLE = (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible)
BEST = [1, 0, 1, 0, 1]  # for the cycle


class Scripted(Recorder):
    """A solver that answers with these values, or raises this exception."""

    def __init__(self, values, status=pulp.LpStatusOptimal, **options):
        super().__init__(status, **options)
        self.values, self.starts = values, []

    def actualSolve(self, lp):
        self.starts.append(values_of(lp))
        if isinstance(self.values, BaseException):
            raise self.values
        set_values(lp, self.values)
        lp.assignStatus(self.status)
        return self.status


def values_of(problem):
    return [variable.varValue for variable in problem.variables()]


def set_values(problem, values):
    for variable, value in zip(problem.variables(), values):
        variable.varValue = value


def outcome(problem):
    return problem.objective.value(), (problem.status, problem.sol_status)


def search_finds(monkeypatch, problem, values=(), **result):
    found = extform._search.Findings(extform.Result("effort", **result), [], dict(zip(problem.variables(), values)))
    monkeypatch.setattr(extform._solver, "search", lambda *_: found)


@pytest.mark.parametrize("values", [
    [1, 0, 1, 0, 0], [0.5] * 5, [2, -1, 2, -1, 1], [1, 0, 1, 0, float("nan")], [1, 0, 1, 0, None], [None] * 5,
], ids=["row", "fractions", "bounds", "nan", "one missing", "all missing"])
def test_an_invalid_solution_is_dropped(values, monkeypatch):
    problem = cycle()
    poor_search(monkeypatch, problem, 4)
    with pytest.warns(UserWarning, match="is not valid") as caught:
        problem.solve(extform.Tightened(Scripted(values)))
    assert outcome(problem) == (4, FEASIBLE) and problem.valid() and caught[0].filename == __file__

    problem = cycle()
    search_finds(monkeypatch, problem)
    with pytest.warns(UserWarning, match="is not valid"):
        assert problem.solve(extform.Tightened(Scripted(values))) == pulp.LpStatusNotSolved
    assert values_of(problem) == [None] * 5


@pytest.mark.parametrize("row", [lambda x: 1e9 * x[0] + x[2] <= 1e9, lambda x: 1e-8 * x[1] + 1e-8 * x[3] >= 1e-8])
def test_the_scale_of_a_row_hides_no_miss(row, monkeypatch):
    problem = cycle()
    problem += row(problem.variables())
    search_finds(monkeypatch, problem, [0, 1, 1, 1, 1])
    with pytest.warns(UserWarning, match="is not valid"):
        problem.solve(extform.Tightened(Scripted(BEST)))
    assert outcome(problem) == (4, FEASIBLE)


def test_a_solvers_rounding_is_no_miss(monkeypatch):
    problem, share = cycle(), pulp.LpVariable("share")
    problem += 3 * share == 100000
    search_finds(monkeypatch, problem)
    problem.solve(extform.Tightened(Scripted([1 - 1e-7, 1e-9, 1, 0, 1, 33333.333])))
    assert values_of(problem) == [*BEST, 33333.333] and outcome(problem) == (3, OPTIMAL)


@pytest.mark.parametrize("unproved", [False, True])
def test_a_solution_past_a_proved_bound_is_dropped(unproved, monkeypatch, recwarn):
    problem = cycle()
    search_finds(monkeypatch, problem, [1, 1, 1, 1, 0], bound=3.5, unproved=unproved)
    problem.solve(extform.Tightened(Scripted(BEST)))
    assert outcome(problem) == ((3, OPTIMAL) if unproved else (4, FEASIBLE))


@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
@pytest.mark.parametrize("constant, step", [(0, 1e-12), (1e9, 1), (1e30, 1)])
@pytest.mark.parametrize("inner_wins", [False, True])
def test_the_better_solution_stays_however_small_the_difference(sense, constant, step, inner_wins, monkeypatch):
    problem, worse = cycle(), [0, 1, 0, 1, 1]
    problem.sense, problem.objective = sense, sense * (problem.objective + step * problem.variables()[1] + constant)
    search_finds(monkeypatch, problem, worse if inner_wins else BEST)
    problem.solve(extform.Tightened(Scripted(BEST if inner_wins else worse)))
    assert values_of(problem) == BEST
    if step == 1:  # A solver that has missed a better solution has proved nothing.
        assert outcome(problem)[1] == (OPTIMAL if inner_wins else FEASIBLE)


@pytest.mark.parametrize("status", [pulp.LpStatusNotSolved, pulp.LpStatusUndefined, pulp.LpStatusInfeasible])
def test_a_valid_solution_counts_under_any_status(status, monkeypatch):
    problem = cycle()
    poor_search(monkeypatch, problem, 4)
    problem.solve(extform.Tightened(Scripted(BEST, status)))
    assert outcome(problem) == (3, FEASIBLE)


@pytest.mark.parametrize("status", [pulp.LpStatusInfeasible, pulp.LpStatusUnbounded, pulp.LpStatusNotSolved])
def test_without_a_solution_the_inner_solvers_status_stands(status, monkeypatch):
    problem = cycle()
    search_finds(monkeypatch, problem)
    assert problem.solve(extform.Tightened(Scripted([0] * 5, status))) == status


@pytest.mark.parametrize("own, handed_on, value", [
    (BEST, BEST, 3),
    ([1] * 5, [1, 1, 1, 1, 0], 4),
    ([0] * 5, [1, 1, 1, 1, 0], 4),
    ([1, None, 1, None, 1], [1, None, 1, None, 1], 3),
    ([1, None, None, None, None], [1, None, None, None, None], 4),
], ids=["better", "worse", "invalid", "only the ones", "partial"])
def test_the_users_start(own, handed_on, value, monkeypatch):
    problem, inner = cycle(), Scripted([None] * 5, pulp.LpStatusNotSolved, warmStart=True)
    poor_search(monkeypatch, problem, 4)
    set_values(problem, own)
    problem.solve(extform.Tightened(inner))
    assert inner.starts == [handed_on] and outcome(problem) == (value, FEASIBLE)


def test_a_failure_of_the_inner_solver_costs_no_solution(monkeypatch):
    problem = cycle()
    poor_search(monkeypatch, problem, 4)
    with pytest.warns(UserWarning, match="has failed.*too large"):
        problem.solve(extform.Tightened(Scripted(pulp.PulpSolverError("too large"))))
    assert outcome(problem) == (4, FEASIBLE)
    interrupted, missing = Scripted(KeyboardInterrupt()), cbc(path="no-such-cbc")
    for inner, error in (interrupted, KeyboardInterrupt), (missing, pulp.PulpSolverError):
        set_values(problem, [None] * 5)
        with pytest.raises(error):
            problem.solve(extform.Tightened(inner))
        assert outcome(problem) == (4, FEASIBLE)

    problem = cycle()
    search_finds(monkeypatch, problem)
    with pytest.raises(pulp.PulpSolverError, match="too large"):
        problem.solve(extform.Tightened(Scripted(pulp.PulpSolverError("too large"))))


def test_a_problem_that_extform_refuses_goes_to_the_inner_solver():
    problem = cycle()
    problem.variables()[0].upBound = float("nan")
    with pytest.warns(UserWarning, match="without extform"):
        assert problem.solve(extform.Tightened(Scripted(BEST))) == pulp.LpStatusOptimal


def test_a_search_that_is_stopped_before_it_writes_gets_a_second_chance(monkeypatch):
    run, deadlines = extform._command.run, []

    def stop_at_once(arguments, folder, deadline):
        deadlines.append(deadline)
        return run(arguments, folder, None) if deadline is None else None

    monkeypatch.setattr(extform._command, "run", stop_at_once)
    problem = cycle()
    problem.solve(extform.Tightened(Recorder(timeLimit=100)))
    assert deadlines == [50, None] and outcome(problem) == (3, OPTIMAL)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("effort", [LITTLE, None])
def test_slacks_are_those_of_cbc_for_the_solution(seed, effort):
    problem = small(seed)
    if problem.solve(extform.Tightened(pulp.GLPK_CMD(msg=False), effort=effort)) != pulp.LpStatusOptimal:
        assert problem.solve(cbc()) == pulp.LpStatusInfeasible
        return
    slacks = [row.slack for row in constraints(problem)]
    for variable in problem.variables():
        variable.fixValue()
    problem.solve(cbc())
    assert slacks == [row.slack for row in constraints(problem)]


def test_duals_have_the_sign_of_the_plain_solver_and_belong_to_the_solution(monkeypatch):
    problem, more = cycle(), pulp.LpVariable("more", 0)
    problem.sense, problem.objective = pulp.LpMaximize, 2 * more - problem.objective
    problem += more + 0.25 * problem.variables()[0] <= 7
    row = constraints(problem)[-1]
    problem.solve(cbc())
    plain = row.pi
    search_finds(monkeypatch, problem, [1] * 5 + [0])
    problem.solve(extform.Tightened(cbc()))
    assert row.pi == plain != 0
    problem.solve(extform.Tightened(Scripted([1] * 5 + [0])))
    assert row.pi is None


def test_the_settings_are_those_of_the_inner_solver(monkeypatch):
    problem, inner = cycle(), Recorder(timeLimit=12, gapRel=0.5)
    solver = extform.Tightened(inner)
    assert (solver.timeLimit, solver.optionsDict["gapRel"], solver.toDict()["timeLimit"]) == (12, 0.5, 12)
    twin = pickle.loads(pickle.dumps(solver)).copy()
    solver.copy().timeLimit = 99
    solver.copy().optionsDict["gapRel"] = 0
    assert inner.toDict() == twin.inner.toDict()

    solver.timeLimit, solver.options = 2, ["other"]
    poor_search(monkeypatch, problem, 4)
    monkeypatch.setattr(extform._solver, "monotonic", lambda: 0)
    problem.solve(solver)
    assert (inner.calls[0]["limit"], inner.options) == (2, ["other"])
    solver.mip = False
    assert problem.resolve(solver) == pulp.LpStatusNotSolved and solver.result is None
