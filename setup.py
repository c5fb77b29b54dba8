"""Builds the solver with .NET's native compiler, and the extension module over it."""

import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import PlatformError

NATIVE = "src/Penstock.Native"
LIBRARY = "libpenstock.so"


class BuildWithSolver(build_ext):
    def run(self):
        if sys.platform != "linux":
            raise PlatformError("Penstock's Python package builds on Linux only.")
        if not shutil.which("dotnet"):
            raise PlatformError("Building Penstock needs the .NET 10 SDK, with dotnet on the PATH.")

        published = Path(self.build_temp).resolve() / "published"
        # Build servers would outlive the build and hold pip's pipes open.
        command = ["dotnet", "publish", NATIVE, "-c", "Release", "-o", published, "--disable-build-servers"]
        subprocess.run(command, check=True)
        self.library_dirs.append(str(published))
        super().run()
        shutil.copy(published / LIBRARY, Path(self.get_ext_fullpath("penstock._native")).parent)

    def build_extensions(self):
        # Conda's Python adds its own folder to the search path, which means nothing where the wheel is installed.
        self.compiler.linker_so = [flag for flag in self.compiler.linker_so if not flag.startswith("-Wl,-rpath,")]
        super().build_extensions()


setup(
    version=ElementTree.parse("Directory.Build.props").findtext(".//Version"),
    ext_modules=[
        Extension(
            "penstock._native",
            [f"python/native/{name}.c" for name in ("arrays", "calls", "matching", "module")],
            include_dirs=[NATIVE],
            libraries=["penstock"],
            runtime_library_dirs=["$ORIGIN"],
            define_macros=[("Py_LIMITED_API", "0x030B0000")],
            py_limited_api=True,
        )
    ],
    cmdclass={"build_ext": BuildWithSolver},
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
