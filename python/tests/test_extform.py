"""Tests of the installed package. They need cbc and glpsol."""

import os
import signal
import subprocess
import tempfile

import pulp
import pytest

import extform
from problems import LITTLE, Recorder, binaries, cbc, cycle, located, optimum, poor_search, small, solutions, triples


@pytest.mark.parametrize("seed", range(24))
def test_tighten_keeps_every_solution(seed):
    problem = small(seed)
    before, rows = solutions(problem), problem.numConstraints()
    try:
        result = extform.tighten(problem)
    except extform.Infeasible:
        assert not before
        return
    assert problem.numConstraints() == rows + result.cuts
    assert (problem.status == pulp.LpStatusOptimal) == result.optimal
    if result.best is not None:
        assert problem.valid() and problem.objective.value() == pytest.approx(result.best)
    if result.optimal:
        assert result.best == pytest.approx(optimum(problem, before))
    assert solutions(problem) == before
    problem.solve(cbc(mip=False))
    assert problem.objective.value() == pytest.approx(result.bound, abs=1e-4)


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.parametrize("inner", [cbc(), pulp.GLPK_CMD(msg=False)], ids=["cbc", "glpk"])
def test_solver_finds_the_optimum_and_leaves_the_problem(seed, inner):
    problem = small(seed)
    values, text = solutions(problem), str(problem)
    status = problem.solve(extform.Tightened(inner, effort=LITTLE))
    assert str(problem) == text
    assert status == problem.status == (pulp.LpStatusOptimal if values else pulp.LpStatusInfeasible)
    if values:
        assert problem.valid(1e-6) and problem.objective.value() == pytest.approx(optimum(problem, values))


@pytest.mark.parametrize("names", [
    ["end", "1", "é ü", "a:b", "x" * 300], ["x4", "x3", "objconst", "r0", "inf"],
])
def test_any_names(names):
    problem = cycle(names)
    result = extform.tighten(problem)
    assert (result.lp_bound, result.best, result.optimal) == (2.5, 3, True)
    assert problem.valid() and sorted(v.value() for v in problem.variables()) == [0, 0, 1, 1, 1]


def test_repeated_names():
    with pytest.raises(extform.Error, match="repeated variable names: a_b;"):
        cycle(["a b", "a_b", "c", "d", "e"]).solve(extform.Tightened(Recorder()))
    problem = cycle(["same"] * 5)
    with pytest.warns(UserWarning, match="repeated variable names: same;"):
        result = extform.tighten(problem)
    assert (result.lp_bound, result.best, result.optimal) == (2.5, 3, True) and "repeated" in result.warnings[0]
    assert problem.valid() and sorted(v.value() for v in problem.variables()) == [0, 0, 1, 1, 1]


@pytest.mark.parametrize("name, model", [("a.vipr", "a.vipr.lp"), ("a.vipr.gz", "a.vipr.lp"), ("-a.lp", "-a.lp.lp")])
def test_a_proof_comes_with_its_model(name, model, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem = cycle(["a", "b", "c", "é\nEnd", "e"])
    problem.sense, problem.objective = pulp.LpMaximize, 0.1 - problem.objective
    proof = extform.tighten(problem, proof=name).proof
    assert proof == extform.Proof(tmp_path / name, tmp_path / model, True, -2.9, -2.9)
    assert sorted(os.listdir()) == sorted([name, model]) and "x0 is 'a'" in proof.model.read_text()
    assert proof.path.read_bytes().startswith(b"\x1f\x8b") == name.endswith(".gz")
    verify = [extform._command.find(), "verify", proof.model, proof.path]
    assert "the optimum is -2.9" in subprocess.check_output(verify, text=True)


def test_a_proof_that_cannot_be_had_leaves_nothing(tmp_path):
    problem = cycle()
    for path in tmp_path, tmp_path / "no" / "a.vipr", tmp_path / "a.xz":
        with pytest.raises(extform.Error, match="cannot write"):
            extform.tighten(problem, proof=path)
    assert (problem.numConstraints(), problem.objective.value()) == (5, None)
    lp = pulp.LpProblem("lp")  # no heuristic finds a solution of this before its LP is solved
    x = pulp.LpVariable("x", 0)
    lp += x
    lp += x + pulp.LpVariable("y", 0) >= 3
    assert extform.tighten(lp, time=1e-6, proof=tmp_path / "a.vipr").proof is None
    assert os.listdir(tmp_path) == []


def test_a_cut_on_conflicts_is_an_upper_limit():
    problem, x = pulp.LpProblem("conflicts", pulp.LpMaximize), binaries("abc")
    problem += 3 * x[0] + 4 * x[1] + 5 * x[2]
    for j in range(3):
        problem += x[j - 1] + x[j] <= 1
    result = extform.tighten(problem)
    assert (result.cuts, result.best, result.optimal) == (1, 5, True)
    for variable in x:
        variable.cat = pulp.LpContinuous
    problem.solve(cbc())
    assert problem.objective.value() == pytest.approx(5)


def test_cuts_get_free_names():
    problem = triples()
    problem += pulp.lpSum(problem.variables()[:9]) >= 1, "extform_cut1"
    rows = problem.numConstraints()
    result = extform.tighten(problem)
    assert result.cuts > 0 and problem.numConstraints() == rows + result.cuts


def test_other_variables_and_no_objective():
    problem = cycle()
    free, whole = pulp.LpVariable("free"), pulp.LpVariable("whole", -4, None, "Integer")
    problem += free + problem.variables()[0] >= -2.5
    problem += whole * 2 >= -7
    problem += pulp.lpSum([]) <= 1
    problem.objective += free + whole
    assert problem.solve(extform.Tightened(cbc())) == pulp.LpStatusOptimal
    assert problem.objective.value() == pytest.approx(3 - 3.5 - 3)
    problem.objective = None
    assert problem.solve(extform.Tightened(cbc())) == pulp.LpStatusOptimal
    assert problem.objective is None and problem.valid(1e-6)


def test_a_proof_needs_no_solver():
    problem, inner = cycle(), Recorder()
    solver = extform.Tightened(inner)
    assert problem.solve(solver) == pulp.LpStatusOptimal
    assert (problem.sol_status, problem.objective.value(), inner.calls) == (pulp.LpSolutionOptimal, 3, [])
    assert solver.result.optimal


@pytest.mark.parametrize("answer", [(pulp.LpStatusNotSolved, 0), (pulp.LpStatusOptimal, 1)], ids=["none", "worse"])
def test_inner_gets_cuts_start_and_time_and_the_better_solution_stays(answer, monkeypatch):
    problem, inner = cycle(), Recorder(*answer, timeLimit=100)
    poor_search(monkeypatch, problem, 4)
    monkeypatch.setattr(extform._solver, "monotonic", iter([1000, 1030]).__next__)
    problem.solve(extform.Tightened(inner))
    assert inner.calls == [{"rows": 6, "limit": 70, "start": 4}]
    assert (inner.timeLimit, inner.optionsDict) == (100, {"warmStart": False})
    assert (problem.objective.value(), problem.sol_status) == (4, pulp.LpSolutionIntegerFeasible)


def test_cbc_improves_on_a_poor_start_when_maximising(monkeypatch):
    problem = cycle()
    problem.sense, problem.objective = pulp.LpMaximize, -problem.objective
    poor_search(monkeypatch, problem, 5)
    problem.solve(extform.Tightened(cbc()))
    assert (problem.objective.value(), problem.sol_status) == (-3, pulp.LpSolutionOptimal)
    assert problem.sense == pulp.LpMaximize


def test_time_limits_end_the_search():
    problem = located(2000)
    assert extform.tighten(problem, time=1e-6).bound is None
    inner = Recorder(timeLimit=1)
    solver = extform.Tightened(inner, effort=1000)
    problem.solve(solver)
    assert solver.result.stopped in ("interrupted", "time") and inner.calls[0]["limit"] == 1


def test_what_extform_cannot_see_goes_to_the_inner_solver():
    problem, inner = cycle(), Recorder()
    problem.solve(extform.Tightened(cbc(mip=False)))
    assert problem.objective.value() == 2.5
    problem.sos1["one"] = {v: k for k, v in enumerate(problem.variables())}
    assert problem.solve(extform.Tightened(inner)) == pulp.LpStatusNotSolved and len(inner.calls) == 1
    with pytest.raises(extform.Error, match="special ordered sets"):
        extform.tighten(problem)


@pytest.mark.parametrize("spoil", [
    lambda problem: problem.addConstraint(pulp.lpSum(problem.variables()) <= 1),
    lambda problem: problem.addConstraint(pulp.lpSum([]) >= 1),
    lambda problem: problem.variables()[0].bounds(0.3, 0.7),
], ids=["budget", "empty row", "bounds"])
def test_infeasible(spoil):
    problem = cycle()
    spoil(problem)
    with pytest.raises(extform.Infeasible, match="is infeasible"):
        extform.tighten(problem)
    assert problem.solve(extform.Tightened(Recorder())) == pulp.LpStatusInfeasible


def test_unbounded():
    problem = cycle()
    problem.objective -= pulp.LpVariable("more", 0)
    with pytest.raises(extform.Unbounded, match="is unbounded"):
        extform.tighten(problem)
    assert problem.solve(extform.Tightened(cbc())) == pulp.LpStatusUnbounded


def test_errors_have_the_message_of_the_command():
    with pytest.raises(extform.Error, match="either -effort.* or -time"):
        extform.tighten(cycle(), time=1, effort=1)
    with pytest.raises(extform.Error, match="either -effort.* or -time"):
        cycle().solve(extform.Tightened(cbc(), time=1, effort=1))


@pytest.mark.skipif(os.name == "nt", reason="the stand-in for the command is a shell script")
def test_ctrl_c_ends_the_command_and_leaves_nothing(tmp_path, monkeypatch):
    command, scratch = tmp_path / "command", tmp_path / "scratch"
    command.write_text(f"#!/bin/sh\necho $$ > '{tmp_path}/pid'\nsleep 0.2\nkill -INT $PPID\nexec sleep 100\n")
    command.chmod(0o755)
    scratch.mkdir()
    monkeypatch.setattr(extform._command, "find", lambda: str(command))
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    problem, inner = cycle(), Recorder()
    # A process that a shell starts in the background ignores Ctrl-C.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        problem.solve(extform.Tightened(inner))
    signal.signal(signal.SIGINT, earlier)
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)
    assert (problem.status, inner.calls, os.listdir(scratch)) == (pulp.LpStatusNotSolved, [], [])
