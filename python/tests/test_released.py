"""What the release 1.3.0 has must stay. These lists only ever gain entries."""

import dataclasses
import inspect

import pulp
import pytest

import extform

NAMES = ["Error", "Infeasible", "Proof", "Result", "Tightened", "Unbounded", "tighten"]
SIGNATURES = {
    extform.tighten: lambda problem, *, time=None, effort=None, proof=None: None,
    extform.Tightened: lambda inner, *, time=None, effort=None: None,
    extform.Tightened.actualSolve: lambda self, lp, **options: None,
    extform.Tightened.actualResolve: lambda self, lp, **options: None,
    extform.Tightened.available: lambda self: None,
    extform.Tightened.copy: lambda self: None,
    extform.Result: lambda stopped, optimal=False, best=None, bound=None, lp_bound=None, unproved=False,
    gap_closed=None, cuts=0, warnings=(), proof=None: None,
    extform.Proof: lambda path, model, optimal, lower, upper: None,
}


def parameters(function):
    return [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()]


def test_names():
    assert all(name in extform.__all__ and hasattr(extform, name) for name in NAMES)


@pytest.mark.parametrize("function", SIGNATURES, ids=lambda function: function.__qualname__)
def test_a_signature_only_gains_optional_parameters_at_its_end(function):
    released, today = parameters(SIGNATURES[function]), parameters(function)
    assert today[:len(released)] == released
    assert all(p.default is not p.empty for p in today[len(released):])


def test_classes():
    assert issubclass(extform.Error, pulp.PulpSolverError) and dataclasses.is_dataclass(extform.Result)
    assert dataclasses.is_dataclass(extform.Proof)
    assert issubclass(extform.Infeasible, extform.Error) and issubclass(extform.Unbounded, extform.Error)
    inner = pulp.COIN_CMD(msg=False)
    solver = extform.Tightened(inner, time=3)
    assert isinstance(solver, pulp.LpSolver)
    assert (solver.name, solver.inner, solver.time, solver.effort, solver.result) == ("Tightened", inner, 3, None, None)
    assert (solver.mip, solver.msg, solver.options, solver.timeLimit) == (True, False, [], None)
