"""Each solver class that PuLP ships works inside Tightened.

Few of them can run here, so each is made with a mock for its library, and its actualSolve is
replaced. The mocks have to be there before PuLP is imported, so this file runs itself anew.
"""

import copy
import inspect
import subprocess
import sys
from unittest import mock

LIBRARIES = """coptpy cplex cplex.callbacks cuopt cuopt.linear_programming cylp cylp.cy glpk glpk.glpkpi gurobipy
highspy mosek numpy pyscipopt saspy swat swiglpk xpress yaposib""".split()


def settings(solver):
    """Return the time limit and the switch for a start, from where the class itself reads them."""
    if solver.name == "MOSEK":
        return solver.options.get("MSK_DPAR_MIO_MAX_TIME"), False
    if solver.name == "COPT_CMD":
        return solver.solverparams.get("TimeLimit"), solver.mipstart
    return solver.timeLimit, getattr(solver, "mipstart", solver.optionsDict.get("warmStart", False))


def check(kind):
    import pulp

    import extform
    from problems import cycle

    def solve(self, lp):
        seen.append(settings(self))
        for variable, value in zip(lp.variables(), [1, 0, 1, 0, 1]):
            variable.varValue = value
        lp.assignStatus(pulp.LpStatusOptimal)
        return lp.status

    def state():
        return {name: copy.copy(value) for name, value in vars(inner).items() if not isinstance(value, mock.Mock)}

    for limit in None, 100:
        needs = {"casOptions": {"hostname": "none"}} if kind.name == "SASCAS" else {}
        inner, problem, seen = kind(msg=False, **needs), cycle(), []
        solver = extform.Tightened(inner)
        assert solver.timeLimit is None
        if limit:
            solver.timeLimit = limit
        before = state()
        found = extform._search.Findings(extform.Result("effort", best=5), [], dict.fromkeys(problem.variables(), 1))
        with mock.patch.object(kind, "actualSolve", solve), mock.patch.multiple(
                extform._solver, search=lambda *_: found, search_within=lambda *_: found,
                monotonic=iter([1000, 1030]).__next__):
            problem.solve(solver)
        left = limit and (-70 if kind.name == "XPRESS_PY" else 70)
        assert seen == [(left, "warmStart" in inspect.signature(kind).parameters)], seen
        assert (problem.objective.value(), problem.sol_status) == (3, pulp.LpSolutionOptimal)
        assert state() == before and solver.copy().timeLimit == solver.timeLimit == limit


def test_each_class():
    done = subprocess.run([sys.executable, "-W", "error::UserWarning", __file__], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert {"COIN_CMD", "GUROBI", "MOSEK", "XPRESS"} <= set(done.stdout.split())


if __name__ == "__main__":
    sys.modules.update({name: mock.MagicMock() for name in LIBRARIES})
    import pulp

    for solver_class in pulp.apis._all_solvers:
        print(solver_class.name, flush=True)
        check(solver_class)
