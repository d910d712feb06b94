"""What differs between the versions of PuLP."""

from __future__ import annotations

import pulp

# PuLP 4 keeps its models in a new core, in which variables and rows belong to one problem.
if int(pulp.__version__.split(".")[0]) >= 4:
    raise ImportError(f"extform does not support PuLP 4, and found {pulp.__version__}: pip install 'pulp<4'. "
                      "Or write the problem to a file, and run the command extform tighten on that")


def constraints(problem: pulp.LpProblem) -> list[pulp.LpConstraint]:
    """Return the rows of a problem. PuLP has them in a dictionary up to 3.3.0, and then behind a call."""
    return list(problem.constraints() if callable(problem.constraints) else problem.constraints.values())
