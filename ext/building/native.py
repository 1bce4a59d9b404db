"""Builds the extensions with the machine's own C compiler."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from distutils.ccompiler import new_compiler
from distutils.sysconfig import customize_compiler
from pathlib import Path

from setuptools.errors import BaseError, CCompilerError

from .common import OPTIMIZE, SANITIZE, BuildKernels

# On macOS a second OpenMP runtime in the process (conda ships one) aborts it.
OPENMP = os.environ.get("LOTLAB_OPENMP", "0" if sys.platform == "darwin" else "1") == "1"


class NativeBuild(BuildKernels):
    """Chooses flags that this compiler understands. None ties the binary to this processor."""

    def build_extensions(self) -> None:
        if self.compiler.compiler_type == "msvc":
            compile_flags, link_flags = ["/O2", *(["/openmp"] if OPENMP else [])], []
        else:
            link_flags = ["-fopenmp"] if OPENMP and has_openmp() else []
            if SANITIZE:
                link_flags += ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
            compile_flags = [*OPTIMIZE, *link_flags]
            compile_flags += ["-O1", "-g", "-fno-wrapv"] if SANITIZE else ["-g0"]
        for extension in self.extensions:
            extension.extra_compile_args = compile_flags
            extension.extra_link_args = link_flags
        super().build_extensions()


def has_compiler() -> bool:
    # On a Mac without the developer tools, `cc` exists and opens a window that offers them.
    if sys.platform == "darwin" and "CC" not in os.environ:
        asked = subprocess.run(["/usr/bin/xcode-select", "--print-path"], capture_output=True)
        if asked.returncode != 0:
            return False
    return compiles("#include <stdlib.h>\nint main(void) { return EXIT_SUCCESS; }")


def has_openmp() -> bool:
    program = "#include <omp.h>\nint main(void) { return !omp_get_max_threads(); }"
    return compiles(program, ["-fopenmp"])


def compiles(program: str, flags: Sequence[str] = ()) -> bool:
    compiler = new_compiler()
    customize_compiler(compiler)
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text(program)
        try:
            objects = compiler.compile([str(source)], folder, extra_postargs=list(flags))
            compiler.link_executable(objects, "probe", folder, extra_postargs=list(flags))
        except (BaseError, CCompilerError, OSError):
            return False
    return True
