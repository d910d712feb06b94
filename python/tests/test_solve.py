"""Tests of extform.solve. They need NumPy and SciPy, which the package does not."""

import itertools
import math
import os
import random
import re
import subprocess
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from unittest import mock

import numpy
import pytest
from scipy import sparse

import extform
from test_installation import python

MANUAL = (Path(__file__).parents[2] / "docs" / "python.md").read_text("utf-8")
RING = [{"a", "b"}, {"b", "c"}, {"c", "d"}, {"d", "e"}, {"e", "a"}]


def hard():
    r = random.Random(1)
    return [r.sample(range(200), 3) for _ in range(700)]


def verify(proof):
    return subprocess.run([extform._command.find(), "verify", proof.model, proof.path], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout


@pytest.mark.parametrize("seed", range(8))
def test_every_form_of_input_gives_the_optimum(seed):
    r = random.Random(seed)
    rows = [set(r.sample(range(10), r.randint(2, 4))) for _ in range(20)]
    costs = [r.randint(-1, 30) / 4 for _ in range(10)] if seed % 2 else None

    def cost(chosen):
        return sum(costs[j] for j in chosen) if costs else len(chosen)

    subsets = (chosen for size in range(11) for chosen in itertools.combinations(range(10), size))
    optimum = min(cost(chosen) for chosen in subsets if all(row.intersection(chosen) for row in rows))
    dense = numpy.array([[j in row for j in range(10)] for row in rows])
    for given in rows, map(tuple, rows), dense, dense.astype(float), sparse.csr_matrix(dense), sparse.dok_array(dense):
        found = extform.solve(given, costs)
        assert (found.best, found.bound, found.optimal, found.warnings) == (optimum, optimum, True, ())
        assert cost(found.chosen) == optimum and all(row.intersection(found.chosen) for row in rows)
        assert found.chosen == sorted(found.chosen) and all(type(j) is int for j in found.chosen)


def test_labels_are_any_hashable_values(capfd):
    labels = [None, "two\nlines", "Åre", (1, "a"), frozenset("xy"), 1.5, object(), "# c", b"x1"]
    costs = dict(zip(labels, [1, 0.5, Fraction(1, 4), Decimal("0.1"), numpy.int64(2), numpy.float32(3), 0, -1, True]))
    found = extform.solve([[label, "dear", label] for label in labels], {**costs, "dear": 100, "unused": -5})
    assert set(found.chosen) == set(labels) and found.best == 6.85 and capfd.readouterr() == ("", "")


def test_the_result_does_not_depend_on_the_order_in_sets():
    code = """import extform
ring = [{f"v{j}", f"v{(j + 1) % 9}"} for j in range(9)] + [{"twin1", "twin2", "twin3"}]
print(extform.solve(ring).chosen, extform.solve(set(map(frozenset, ring))).chosen)
print(sorted(extform.solve([{frozenset("ad"), frozenset("bc")}]).chosen[0]))"""
    [printed] = {python(code, PYTHONHASHSEED=str(seed)) for seed in range(5)}
    assert printed.startswith("['twin")


def test_it_works_without_numpy_and_scipy():
    code = "import sys; sys.modules.update(numpy=None, scipy=None); import extform; print(extform.solve([{1, 2}, {2}]))"
    assert python(code).startswith("Cover(chosen=[2], best=1, bound=1, optimal=True")


def test_a_sparse_matrix_may_store_zeros_and_stays_as_it_is():
    matrix = sparse.csc_matrix(([0, 1, 0.5, 0.5], [0, 1, 0, 0], [0, 2, 4, 4]), shape=(2, 3))
    assert extform.solve(matrix, numpy.array([1, 2, -4])).chosen == [0, 1, 2] and matrix.nnz == 4


def test_no_rows_need_nothing():
    assert extform.solve([]) == extform.Cover([], 0, 0, True, "optimal")
    assert extform.solve(numpy.zeros((0, 2)), [1, -2]) == extform.Cover([1], -2, -2, True, "optimal")


@pytest.mark.parametrize("rows, costs, message", [
    (numpy.array([[1, 0], [1, 2]]), None, "rows[1, 1] is 2, want 0 or 1"),
    (numpy.array([[1, math.nan]]), None, "rows[0, 1] is nan, want 0 or 1"),
    (numpy.array([[1, None]]), None, "rows[0, 1] is None, want 0 or 1"),
    (numpy.array([["a", "b"]]), None, "rows is a matrix of the type <U1"),
    (numpy.ma.array([[1, 1]], mask=[[0, 1]]), None, "rows has masked entries"),
    (sparse.csr_matrix([[1, 0], [-1, 1]]), None, "rows[1, 0] is -1, want 0 or 1"),
    (sparse.coo_matrix(([1, 1], ([0, 0], [1, 1]))), None, "rows[0, 1] is 2, want 0 or 1"),
    (numpy.array([[1, 0], [0, 0]]), None, "rows[1] has only zeros"),
    (sparse.csr_matrix((2, 0)), None, "rows[0] has only zeros"),
    (numpy.array([1, 0]), None, "rows[0] is "),
    ([[1, 0, 1], [0, 1, 1]], None, "rows looks like a matrix"),
    (list(numpy.eye(3)), None, "rows looks like a matrix"),
    ([{"a"}, set()], None, "rows[1] is empty"),
    (["ab", "bc"], None, "rows[0] is 'ab', want a set of labels"),
    ([[["a"]]], None, "rows[0] has a label that cannot be in a set"),
    ({(1, 2): {"a"}}, None, "rows is of the type dict, want a matrix or a list of sets"),
    (None, None, "rows is of the type NoneType"),
    (numpy.eye(2), [1, 2, 3], "costs has 3 entries, and the matrix has 2 columns"),
    (numpy.eye(2), numpy.ones((2, 1)), "want a dict or a flat list of numbers"),
    (numpy.eye(2), {1, 2}, "costs is {1, 2}, want a dict"),
    (numpy.eye(2), 1, "costs is 1, want a dict"),
    (numpy.eye(2), [1, math.inf], "costs[1] is inf, want a finite number"),
    ([{0, 2}], [1, 2], "costs is a list of 2 entries, and has none for the label 2"),
    ([{0, -1}], [1, 2], "has none for the label -1"),
    ([{"a", "b"}], [1, 2], "has none for the label 'a'; a dict takes any labels"),
    ([{"a", "b"}], {"a": 1}, "costs has no entry for the label 'b'"),
    ([{"a"}], {"a": math.nan}, "costs['a'] is nan, want a finite number"),
    ([{"a"}], {"a": 10 ** 400}, "want a finite number"),
    ([{"a"}], {"a": 2 ** 53 + 1}, "costs['a'] is 9007199254740993, want a number of no more digits than a float has"),
    ([{"a"}], {"a": "1"}, "costs['a'] is '1', want a number"),
    ([{"a"}], {"a": None}, "costs['a'] is None, want a number"),
])
def test_bad_input_names_the_place(rows, costs, message):
    with pytest.raises(extform.Error, match=re.escape(message)) as caught:
        extform.solve(rows, costs)
    assert isinstance(caught.value, ValueError)


@pytest.mark.parametrize("limit, message", [({"time": 0}, '-time is "0"'), ({"gap": -1}, '-gap is "-1"')])
def test_a_bad_limit_is_an_error(limit, message):
    with pytest.raises(extform.Error, match=message):
        extform.solve(RING, **limit)


@pytest.mark.parametrize("stopped, value", [("time", 2), ("gap", 0.3)])
def test_a_limit_ends_the_search(stopped, value, tmp_path):
    rows = hard()
    found = extform.solve(rows, proof=tmp_path / "p.vipr", **{stopped: value})
    assert (found.stopped, found.optimal) == (stopped, False) and found.bound < found.best == len(found.chosen)
    assert all(set(row).intersection(found.chosen) for row in rows)
    assert found.proof.upper == found.best and f" and {found.best}\n" in verify(found.proof)


@pytest.mark.parametrize("name", ["ring.vipr", "ring.vipr.gz"])
def test_a_proof_comes_with_its_model(name, tmp_path):
    proof = extform.solve([*RING, {"a", "Åre\nROWS"}], proof=tmp_path / name).proof
    assert proof == extform.Proof(tmp_path / name, tmp_path / "ring.vipr.rail", True, 3, 3)
    assert sorted(os.listdir(tmp_path)) == sorted([name, "ring.vipr.rail"])
    assert "# x1 is 'b'\n" in proof.model.read_text() and verify(proof) == "the optimum is 3\n"


def test_the_manual_shows_what_its_example_prints():
    code, printed = re.search(r"```python\n(cover = .*\nprint.*?) +# (.*)", MANUAL).groups()
    assert python("import extform\n" + code) == printed


def test_the_lines_for_pyomo_load_no_earlier_solution(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", os.path.dirname(extform._command.find()))
    lines = re.search(r"```python\n(import json.*?)```", MANUAL, re.DOTALL)[1]
    model, x = mock.Mock(), mock.Mock()
    model.write.return_value = "model.lp", 0
    model.solutions.symbol_map = [mock.Mock(bySymbol={"e1": x})]
    Path("model.lp").write_text("min\n e1 + 2 y\nst\n e1 + y >= 1\nbinary\n e1 y\nend")
    exec(lines, {"model": model})
    Path("model.lp").write_text("min\n e1 + 2 y\nst\n e1 + y >= 3\nbinary\n e1 y\nend")
    with pytest.raises(RuntimeError, match="no solution was found: infeasible"):
        exec(lines, {"model": model})
    x.set_value.assert_called_once_with(1)
