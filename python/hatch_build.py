"""Compiles the command extform into the wheel, for $GOOS and $GOARCH or else for this machine."""

from __future__ import annotations

import os
import re
import shutil
import struct
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The command is linked statically, so one Linux wheel serves every C library.
PLATFORMS = {
    "linux/amd64": "manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_{oldest}_x86_64",
    "darwin/arm64": "macosx_{oldest}_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


def oldest_macos(command: bytes) -> str:
    """Return the oldest macOS that a binary runs on, as "12_0". Go's linker notes it in a Mach-O load command."""
    header_size, build_version = 32, 0x32
    [count] = struct.unpack_from("<I", command, 16)
    offset = header_size
    for _ in range(count):
        kind, size, _platform, oldest = struct.unpack_from("<4I", command, offset)
        if kind == build_version:
            return f"{oldest >> 16}_0"  # Since macOS 11, pip looks only for the minor version 0.
        offset += size
    raise RuntimeError("the binary does not say which macOS it needs")


def platform_tag(target: str, command: Path) -> str:
    if target in PLATFORMS and target.startswith("darwin/"):
        return PLATFORMS[target].format(oldest=oldest_macos(command.read_bytes()))
    if not os.environ.get("GOOS") and not os.environ.get("GOARCH"):
        return re.sub(r"[-.]", "_", sysconfig.get_platform())
    if target not in PLATFORMS:
        raise RuntimeError(f"there is no wheel for {target}, only for {', '.join(PLATFORMS)}")
    return PLATFORMS[target]


class CommandHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if shutil.which("go") is None:
            raise RuntimeError("building extform needs Go on the PATH; its wheels need none")
        source, self.work = Path(self.root).parent, tempfile.TemporaryDirectory()

        def go(*arguments: str, **settings: str) -> bytes:
            return subprocess.check_output(["go", *arguments], cwd=source, env={**os.environ, **settings})

        target = "/".join(go("env", "GOOS", "GOARCH").decode().split())
        go("build", "-trimpath", "-ldflags=-s -w", "-o", self.work.name, ".", CGO_ENABLED="0")
        [command] = Path(self.work.name).iterdir()
        notices = command.with_name("THIRD_PARTY_LICENSES")
        notices.write_bytes(go("run", "./dev/licenses", target, GOOS="", GOARCH=""))

        build_data.update(tag=f"py3-none-{platform_tag(target, command)}", pure_python=False)
        stem = f"extform-{self.metadata.version}"
        # An installer puts the files of .data/scripts on the PATH.
        build_data["force_include"][str(command)] = f"{stem}.data/scripts/{command.name}"
        for text in source / "LICENSE", notices:
            build_data["force_include"][str(text)] = f"{stem}.dist-info/{text.name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.work.cleanup()
