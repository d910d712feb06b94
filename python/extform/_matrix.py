"""Reads the matrices of NumPy and SciPy. Only those who pass one need NumPy, so only they import this."""

from __future__ import annotations

from collections.abc import Hashable

import numpy

from ._command import BadInput
from ._covering import Costs, Covering, costs_of


def of_matrix(matrix: object, costs: Costs | None) -> Covering:
    """Return the model that asks for a column with a 1 in each row. It leaves the matrix as it is."""
    if hasattr(matrix, "tocsc"):
        sparse = matrix.tocsc(copy=True)
        sparse.sum_duplicates()  # An entry that is stored twice counts as the sum.
        sparse.eliminate_zeros()
        entries = sparse.tocoo()  # which keeps the order by columns
        (height, width), rows, columns, values = entries.shape, entries.row, entries.col, entries.data
    else:
        dense = numpy.asarray(matrix)
        if dense.dtype.kind not in "biufcO":
            raise BadInput(f"rows is a matrix of the type {dense.dtype}, want the numbers 0 and 1")
        if numpy.ma.is_masked(matrix):  # type: ignore[no-untyped-call]
            raise BadInput("rows has masked entries, want 0 or 1 in each place")
        columns, rows = numpy.nonzero(dense.T != 0)
        (height, width), values = dense.shape, dense[rows, columns]

    for k in numpy.flatnonzero(values != 1)[:1]:
        raise BadInput(f"rows[{rows[k]}, {columns[k]}] is {values[k:k + 1].tolist()[0]!r}, want 0 or 1")
    for i in numpy.flatnonzero(numpy.bincount(rows, minlength=height) == 0)[:1]:
        raise BadInput(f"rows[{i}] has only zeros, so no column covers it")
    starts, numbers = numpy.searchsorted(columns, numpy.arange(width + 1)).tolist(), rows + 1
    labels: list[Hashable] = list(range(width))
    covered = [numbers[start:end].tolist() for start, end in zip(starts, starts[1:])]
    return Covering(height, labels, costs_of(labels, costs, are_all=True), covered)
