"""Compiles the program into the wheel. GOOS and GOARCH choose the platform, as they do for Go."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from hatchling.builders.config import BuilderConfig
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The program links no C library, so one Linux build serves glibc and musl. Go 1.26 needs macOS 12.
PLATFORM_TAGS = {
    ("linux", "amd64"): "manylinux2014_x86_64.manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
}


class ProgramHook(BuildHookInterface[BuilderConfig]):
    def initialize(self, version: str, build_data: dict[str, object]) -> None:
        repository = Path(self.root).parent
        if shutil.which("go") is None:
            raise RuntimeError("building cooma needs Go on the PATH: see https://go.dev/dl/, or install a wheel")
        if not (repository / "go.mod").exists():
            raise RuntimeError("building cooma needs its whole repository, not the folder python alone")
        system, processor = subprocess.check_output(["go", "env", "GOOS", "GOARCH"], cwd=repository, text=True).split()
        if (system, processor) not in PLATFORM_TAGS:
            raise RuntimeError(f"the package is for Linux and macOS on x86-64 and arm64, not {system}/{processor}")

        self.folder = tempfile.TemporaryDirectory()
        program = Path(self.folder.name, "cooma")
        subprocess.run(
            ["go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", program, "./cmd/cooma"],
            cwd=repository,
            env={**os.environ, "CGO_ENABLED": "0"},
            check=True,
        )
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + PLATFORM_TAGS[system, processor]
        build_data["force_include"] = {str(program): "_cooma_program/cooma"}
        build_data["extra_metadata"] = {str(repository / "LICENSE"): "LICENSE"}

    def finalize(self, version: str, build_data: dict[str, object], artifact_path: str) -> None:
        self.folder.cleanup()
