"""Compiles the engine with the .NET SDK, and puts it into the wheel together with its runtime."""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The wheel's tag for each of .NET's platforms. The tags state the oldest systems that .NET 10 runs on.
TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "osx-arm64": "macosx_12_0_arm64",
    "osx-x64": "macosx_12_0_x86_64",
    "win-x64": "win_amd64",
}
# .NET's words for Python's names of systems and processors.
SYSTEMS = {"darwin": "osx", "win32": "win"}
PROCESSORS = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}
# Files for debuggers and tracers. The first links to LTTng, which few machines have.
UNUSED = ("libcoreclrtraceptprovider.*", "*mscordaccore*", "*mscordbi*", "createdump*", "*.xml")


def target_platform() -> str:
    """The platform that the variable WBERRI_PLATFORM names, or else this machine's."""
    processor = platform.machine().lower()
    here = f"{SYSTEMS.get(sys.platform, sys.platform)}-{PROCESSORS.get(processor, processor)}"
    name = os.environ.get("WBERRI_PLATFORM") or here
    if name not in TAGS:
        raise RuntimeError(f"wberri cannot be built for {name}. The platforms are {', '.join(TAGS)}.")
    return name


class EngineHook(BuildHookInterface):  # type: ignore[type-arg]
    """Runs `dotnet publish` before the wheel is packed."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        checkout = Path(self.root).parent
        dotnet = shutil.which("dotnet")
        if dotnet is None:
            raise RuntimeError(
                "Building wberri needs the .NET 10 SDK (https://dot.net), and no `dotnet` is on the PATH. "
                "The wheel that it makes runs without .NET."
            )
        runtime = target_platform()

        self._scratch = tempfile.TemporaryDirectory(prefix="wberri-build-")
        # An editable install finds the engine beside its sources.
        is_editable = version == "editable"
        engine = Path(self.root, "src", "wberri", "engine") if is_editable else Path(self._scratch.name)
        project = checkout / "src" / "WannierBerri.Cli"
        publish = [dotnet, "publish", str(project), "--runtime", runtime, "--self-contained", "--output", str(engine)]
        switches = ["--nologo", "--disable-build-servers", "-p:RunAnalyzers=false"]
        subprocess.run([*publish, *switches], cwd=checkout, check=True)
        for pattern in UNUSED:
            for file in engine.glob(pattern):
                file.unlink()
        shutil.copy(checkout / "LICENSE", engine / "wberri.LICENSE.txt")
        if not is_editable:
            build_data["force_include"][str(engine)] = "wberri/engine"
        build_data.update(pure_python=False, tag=f"py3-none-{TAGS[runtime]}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
