"""Builds the Cython extensions. All other packaging is in pyproject.toml.

The steps are in ext/building, and docs/contributing.md lists the switches.
"""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

sys.path.insert(0, "ext")
from building import zig
from building.common import FREE_THREADED, SANITIZE, BuildWithLessons
from building.native import NativeBuild, has_compiler

CHECKS = os.environ.get("LOTLAB_CHECKS") == "1"
# One binary then serves Python 3.11 and later, unless it is free-threaded.
STABLE_ABI = os.environ.get("LOTLAB_STABLE_ABI") != "0" and not FREE_THREADED
SOURCES = Path("ext/lotlab/_ext")

use_zig = bool(zig.TARGET) or not has_compiler()
if use_zig and not zig.TARGET:
    zig.announce()

abi = {"py_limited_api": True, "define_macros": [("Py_LIMITED_API", "0x030B0000")]}
abi = abi if STABLE_ABI else {}
extensions = [
    Extension(
        ".".join(source.with_suffix("").parts[1:]),
        [source.as_posix()],
        include_dirs=[(SOURCES / "common").as_posix()],
        depends=[header.as_posix() for header in SOURCES.rglob("*.h")],
        **abi,
    )
    for source in sorted(SOURCES.rglob("*.pyx"))
]
# Cython's support for arrays is then compiled once, rather than into every extension.
SHARED = "lotlab._ext._support"
extensions.append(Extension(SHARED, ["build/_support.c"], **abi))

wheel = {"py_limited_api": "cp311"} if STABLE_ABI else {}
if zig.TARGET:
    wheel["plat_name"] = zig.TARGET

setup(
    setup_requires=[zig.REQUIREMENT] if use_zig else [],
    cmdclass={"build_ext": zig.ZigBuild if use_zig else NativeBuild, "build_py": BuildWithLessons},
    options={
        "build_ext": {"force": CHECKS or SANITIZE, "parallel": os.cpu_count()},
        "bdist_wheel": wheel,
    },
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
