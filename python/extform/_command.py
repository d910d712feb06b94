"""Finds and runs the command extform."""

from __future__ import annotations

import csv
import importlib.metadata
import os
import re
import shutil
import subprocess
from pathlib import Path, PurePath

import pulp

WRONG_USAGE = 2  # the exit status


class Error(pulp.PulpSolverError):
    """The command has failed, and this is its message."""


class Infeasible(Error):
    """The problem has no solution."""


class Unbounded(Error):
    """The LP relaxation is unbounded, so the problem is unbounded or has no solution."""


class BadInput(Error, ValueError):
    """An argument does not fit, and the message names the place."""


class Refused(Error):
    """The command works, but not on this problem."""


def error_type(message: str) -> type[Error]:
    """Return the kind of exception for a message of the command."""
    if "is infeasible" in message:
        return Infeasible
    return Unbounded if "is unbounded" in message else Refused


def find() -> str:
    """Return the command that was installed with this package, or else the one on the PATH.

    It has been run, and has the version of the package. A copy of the package's source has no version to compare.
    """
    folder = Path(__file__).parents[1]
    # The second search finds an editable installation.
    installed = [*importlib.metadata.distributions(name="extform", path=[str(folder)])] or [
        *importlib.metadata.distributions(name="extform")]
    command = (_own_command(installed[0], folder) if installed else None) or shutil.which("extform")
    if command is None:
        raise Error("the command extform is neither installed with this package nor on the PATH")
    command = os.path.abspath(command)
    version = _version(command)
    if installed and version != installed[0].version:
        raise Error(f"{command} has the version {version}, and this package needs {installed[0].version}; "
                    "install the package again")
    return command


def _own_command(installation: importlib.metadata.Distribution, folder: Path) -> str | None:
    """Return the command of an installation whose package lies in this folder, if the file is still there."""
    # Distribution.files would leave out a file that is not where the record says.
    for entry, *_ in csv.reader((installation.read_text("RECORD") or "").splitlines()):
        parts = PurePath(entry).parts
        if parts[-1] not in ("extform", "extform.exe"):
            continue
        path = Path(str(installation.locate_file(entry)))
        # pip install --target installs to lib/python and bin elsewhere. It then moves both into
        # the folder, and leaves a record that points two folders up, to whatever may be there.
        if parts[:-1] == ("..", "..", "bin") and folder.parts[-2:] != ("lib", "python"):
            path = folder / "bin" / parts[-1]
        return str(path) if path.is_file() else None
    return None


def _version(command: str) -> str:
    try:
        done = subprocess.run([command, "-version"], stdin=subprocess.DEVNULL, capture_output=True,
                              encoding="utf-8", errors="replace")
    except OSError as error:
        raise Error(f"{command} cannot be executed: {error.strerror}. It needs the permission to execute, "
                    "a file system that allows that, and the wheel for this platform") from error
    if found := re.match(r"extform version (\S+)", done.stdout):
        return found[1]
    raise Error(f"{command} does not tell its version, and ends with the status {done.returncode}; "
                "install the package again")


def flags(**values: object) -> list[str]:
    """Return the command's flags of these names, but for those whose value is None."""
    return [f"-{name}={value}" for name, value in values.items() if value is not None]


def run(arguments: list[str], folder: Path, deadline: float | None) -> str | None:
    """Run the command in a folder, and return its message if it fails. Wrong arguments raise an Error.

    After the deadline in seconds it is told to stop, which is no failure. It then writes what it
    has, except on Windows, where it ends at once.
    """
    with subprocess.Popen([find(), *arguments], cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE, encoding="utf-8", errors="replace") as process:
        try:
            _, messages = process.communicate(timeout=deadline)
        except subprocess.TimeoutExpired:
            process.terminate()
            process.communicate()
            return None
        finally:
            # After Ctrl-C the command may not outlive its folder.
            process.kill()
            process.wait()
    if process.returncode == 0:
        return None
    lines = [line.removeprefix("extform: ") for line in messages.splitlines() if "warning: " not in line]
    message = "\n".join(lines) or f"extform has ended with the status {process.returncode}"
    if process.returncode == WRONG_USAGE:
        raise Error(message)
    return message
