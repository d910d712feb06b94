"""The package runs its own command, and carries the licences of what is in it."""

import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import extform

VERSION = importlib.metadata.version("extform")
needs_shell = pytest.mark.skipif(os.name == "nt", reason="the stand-ins for the command are shell scripts")


def python(code, **environment):
    """Return what a new Python prints, on both streams."""
    return subprocess.run([sys.executable, "-c", code], env={**os.environ, **environment}, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout.strip()


def write_command(path, version=VERSION):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\necho extform version {version}\n")
    path.chmod(0o755)
    return path


@pytest.fixture
def target(tmp_path):
    """Return a folder as pip install --target leaves it, with another extform two folders up and on the PATH."""
    folder = tmp_path / "project" / "vendor"
    shutil.copytree(Path(extform.__file__).parent, folder / "extform")
    record = folder / f"extform-{VERSION}.dist-info"
    record.mkdir()
    (record / "METADATA").write_text(f"Name: extform\nVersion: {VERSION}\n")
    (record / "RECORD").write_text("../../bin/extform,,\nextform/__init__.py,,\n")
    write_command(tmp_path / "bin" / "extform")
    write_command(tmp_path / "path" / "extform", "1.0.0")
    write_command(folder / "bin" / "extform")
    return folder


def find_in(target):
    return python("import extform; print(extform._command.find())", PATH=str(target.parents[1] / "path"),
                  PYTHONPATH=f"{target}:{os.getenv('PYTHONPATH', '')}")


def test_the_package_has_its_own_command():
    command = python("import extform; print(extform._command.find())", PATH="")
    assert subprocess.check_output([command, "-version"], text=True).split()[-1] == VERSION


@needs_shell
def test_its_own_command_comes_first(target):
    assert find_in(target) == str(target / "bin" / "extform")


@needs_shell
@pytest.mark.parametrize("spoil, message", [
    (lambda own: own.chmod(0o644), "vendor/bin/extform cannot be executed: Permission denied"),
    (lambda own: own.write_bytes(b"for another machine"), "vendor/bin/extform cannot be executed: Exec format error"),
    (lambda own: own.write_text("#!/bin/sh\nexit 3\n"), "does not tell its version, and ends with the status 3"),
    (lambda own: write_command(own, "0.9.0"), f"has the version 0.9.0, and this package needs {VERSION}"),
    (lambda own: own.unlink(), "path/extform has the version 1.0.0"),
])
def test_a_command_that_does_not_fit_is_an_error(spoil, message, target):
    spoil(target / "bin" / "extform")
    last_line = find_in(target).splitlines()[-1]
    assert last_line.startswith("extform._command.Error: ") and message in last_line


def test_pulp_4_is_refused_plainly(tmp_path):
    (tmp_path / "pulp.py").write_text("__version__ = '4.2.0'")
    assert "ImportError: extform does not support PuLP 4" in python("import extform", PYTHONPATH=str(tmp_path))


def test_the_licences_are_those_of_the_linked_modules():
    notices = importlib.metadata.distribution("extform").read_text("THIRD_PARTY_LICENSES")
    built = subprocess.check_output(["go", "version", "-m", extform._command.find()], text=True)
    parts = [*re.findall(r"^\tdep\t(\S+)\t(\S+)", built, re.MULTILINE), ("Go", re.search(r": go(.*)", built)[1])]
    assert len(parts) > 1 and all(f"{name} {version}: LICENSE" in notices for name, version in parts)
