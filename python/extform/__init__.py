"""Solutions, proofs and cuts for covering models, from the command extform.

    extform.solve([{"a", "b"}, {"b", "c"}]).chosen     # a member of each set, at the least cost

For a problem in PuLP:

    result = extform.tighten(problem, time=30)         # adds cuts, and sets the values
    problem.solve(extform.Tightened(pulp.COIN_CMD()))  # does that to a copy, and solves it
"""

from . import _pulp  # noqa: F401 (it comes first, to refuse a PuLP that the others cannot import)
from ._command import Error, Infeasible, Unbounded
from ._proof import Proof
from ._search import Result, tighten
from ._solve import Cover, solve
from ._solver import Tightened

__all__ = ["Cover", "Error", "Infeasible", "Proof", "Result", "Tightened", "Unbounded", "solve", "tighten"]
