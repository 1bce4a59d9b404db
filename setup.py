"""Builds the Cython extensions. All other packaging is in pyproject.toml.

LOTLAB_CHECKS=1 restores Cython's bounds checks, LOTLAB_SANITIZE=1 adds the address and
undefined-behaviour sanitizers, and LOTLAB_OPENMP=0 builds without threads.
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import CompileError, LinkError

sys.path.insert(0, "ext")
from building.dispatch import rewrite_heads

CHECKS = os.environ.get("LOTLAB_CHECKS") == "1"
SANITIZE = os.environ.get("LOTLAB_SANITIZE") == "1"
# On macOS a second OpenMP runtime in the process (conda ships one) aborts it.
OPENMP = os.environ.get("LOTLAB_OPENMP", "0" if sys.platform == "darwin" else "1") == "1"
SOURCES = Path("ext/lotlab/_ext")


class PortableBuild(build_ext):
    """Chooses flags that this compiler understands. None ties the binary to this processor."""

    def build_extensions(self) -> None:
        if self.compiler.compiler_type == "msvc":
            compile_flags, link_flags = ["/O2", *(["/openmp"] if OPENMP else [])], []
        else:
            link_flags = ["-fopenmp"] if OPENMP and self.has_openmp() else []
            if SANITIZE:
                link_flags += ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
            # No fused multiply-add: a seed then gives the same plan on every processor.
            compile_flags = ["-O3", "-ffp-contract=off", *link_flags]
            compile_flags += ["-O1", "-g", "-fno-wrapv"] if SANITIZE else ["-g0"]
        for extension in self.extensions:
            rewrite_heads(Path(extension.sources[0]))
            extension.extra_compile_args = compile_flags
            extension.extra_link_args = link_flags
        super().build_extensions()

    def has_openmp(self) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "probe.c")
            source.write_text("#include <omp.h>\nint main(void) { return !omp_get_max_threads(); }")
            try:
                objects = self.compiler.compile([str(source)], folder, extra_postargs=["-fopenmp"])
                self.compiler.link_executable(objects, "probe", folder, extra_postargs=["-fopenmp"])
            except (CompileError, LinkError):
                return False
        return True


class BuildWithLessons(build_py):
    """Copies the lessons into the wheel. An editable install needs no copy."""

    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            target = Path(self.build_lib, "lotlab", "course", "tutorials")
            shutil.rmtree(target, ignore_errors=True)
            shutil.copytree(
                "tutorials", target, ignore=shutil.ignore_patterns(".*", "_*", "*.toml")
            )


extensions = [
    Extension(
        ".".join(source.with_suffix("").parts[1:]),
        [source.as_posix()],
        include_dirs=[(SOURCES / "common").as_posix()],
        depends=[header.as_posix() for header in SOURCES.rglob("*.h")],
    )
    for source in sorted(SOURCES.rglob("*.pyx"))
]
# Cython's support for arrays is then compiled once, rather than into every extension.
SHARED = "lotlab._ext._support"
extensions.append(Extension(SHARED, ["build/_support.c"]))

setup(
    cmdclass={"build_ext": PortableBuild, "build_py": BuildWithLessons},
    options={"build_ext": {"force": CHECKS or SANITIZE, "parallel": os.cpu_count()}},
    ext_modules=cythonize(
        extensions,
        include_path=["ext"],
        shared_utility_qualified_name=SHARED,
        build_dir="build/checked" if CHECKS else "build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKS,
            "initializedcheck": CHECKS,
            "wraparound": False,
            "cdivision": True,
        },
    ),
)
