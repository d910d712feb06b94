"""Hands over a certificate, together with the model that it is about."""

from __future__ import annotations

import os
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import TypedDict

from ._command import Error

PACKED = (".gz", ".gzip", ".zst", ".zstd")


@dataclass(frozen=True)
class Proof:
    """A certificate that has been written. The command `extform verify MODEL PATH` checks it."""

    path: Path
    model: Path  # The problem as the command has read it, without any cuts.
    optimal: bool  # Whether it proves the optimum, and not only a range.
    lower: float | None  # The ends of the range in which it proves the optimum to lie, unless they are infinite.
    upper: float | None


class Proved(TypedDict, total=False):
    """What the command's report says of a certificate."""

    optimal: bool
    lower: float
    upper: float


class Destination:
    """The places of a certificate and of its model: for city.vipr or city.vipr.gz, that is city.vipr.lp.

    The model's name has the given ending, by which the command knows its layout.
    """

    def __init__(self, path: str | os.PathLike[str], ending: str = ".lp") -> None:
        self.path = Path(path).absolute()
        is_packed = self.path.suffix.lower() in PACKED
        self.model = Path(f"{self.path.with_suffix('') if is_packed else self.path}{ending}")
        # The command sees the same ending, which tells it how to compress.
        self.name = "certificate" + self.path.suffix
        if self.path.is_dir() or self.model.is_dir():
            raise Error(f"cannot write {self.path if self.path.is_dir() else self.model}: it is a folder")
        try:  # A bad path should cost no search.
            tempfile.TemporaryFile(dir=self.path.parent).close()
        except OSError as error:
            raise Error(f"cannot write {self.path}: {error.strerror}") from error

    def take(self, model: Path, proved: Proved | None) -> Proof | None:
        """Copy a model and the certificate beside it to their places, if the command has reported one.

        They get their names only when both are whole.
        """
        if proved is None:
            return None
        try:
            with tempfile.TemporaryDirectory(prefix=".extform-", dir=self.path.parent) as staging:
                copies = [shutil.copy(source, staging) for source in (model, model.with_name(self.name))]
                for copy, place in zip(copies, (self.model, self.path)):
                    os.replace(copy, place)
        except OSError as error:
            raise Error(f"cannot write {self.path}: {error.strerror}") from error
        return Proof(self.path, self.model, proved["optimal"], proved.get("lower"), proved.get("upper"))
