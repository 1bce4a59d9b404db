"""Builds the extensions with the Clang inside the `ziglang` package.

That serves a machine with no compiler, and builds for other systems: LOTLAB_TARGET names the
wheel's platform, and LOTLAB_TARGET_PYTHON the folder of a Python for it. Zig has no OpenMP.
"""

import contextlib
import importlib.util
import os
import platform
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension
from setuptools.errors import CompileError, PlatformError

from .common import FREE_THREADED, OPTIMIZE, BuildKernels

REQUIREMENT = "ziglang>=0.17.1,<0.18"  # each minor release of Zig may change its flags
TARGET = os.environ.get("LOTLAB_TARGET")
TARGET_PYTHON = os.environ.get("LOTLAB_TARGET_PYTHON")
TRIPLES = {
    "manylinux_2_17_x86_64": "x86_64-linux-gnu.2.17",
    "manylinux_2_17_aarch64": "aarch64-linux-gnu.2.17",
    "win_amd64": "x86_64-windows-gnu",
    "macosx_11_0_x86_64": "x86_64-macos.11.0",
    "macosx_11_0_arm64": "aarch64-macos.11.0",
}
NOTICE = (
    "lotlab found no C compiler, so the build fetches one: the ziglang package, which takes about "
    "400 MB of disk until the build ends. Allow a few minutes."
)


class ZigBuild(BuildKernels):
    def initialize_options(self) -> None:
        super().initialize_options()
        self.triple = target_triple()

    def run(self) -> None:
        os.environ["CC"] = "zig"  # never run, but on a Mac setuptools would look for another
        super().run()

    def get_ext_filename(self, fullname: str) -> str:
        if "windows" in self.triple:
            return os.path.join(*fullname.split(".")) + ".pyd"
        return super().get_ext_filename(fullname)

    def build_extension(self, extension: Extension) -> None:
        # Zig leaves other files beside its output, which must not get into the wheel.
        built = Path(self.build_temp, self.get_ext_filename(extension.name))
        built.parent.mkdir(parents=True, exist_ok=True)
        command = [sys.executable, "-m", "ziglang", "cc", "-target", self.triple, "-mcpu=baseline"]
        command += [*OPTIMIZE, "-fwrapv", "-fvisibility=hidden", "-DNDEBUG", "-shared", "-s"]
        command += [f"-D{name}={value}" for name, value in extension.define_macros]
        command += [f"-I{folder}" for folder in extension.include_dirs]
        command += [*extension.sources, *self.python_flags(extension), "-o", str(built)]
        if status := subprocess.run(command).returncode:
            raise CompileError(f"Zig could not compile {extension.name} (status {status})")
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        self.copy_file(str(built), str(target), preserve_times=False)

    def python_flags(self, extension: Extension) -> list[str]:
        home, headers = Path(TARGET_PYTHON or sys.base_prefix), Path(sysconfig.get_path("include"))
        if TARGET_PYTHON:
            header = next(home.glob("include/**/Python.h"), None)
            if header is None:
                raise PlatformError(f"LOTLAB_TARGET_PYTHON: {home}/include holds no Python.h")
            headers = header.parent
        if "windows" in self.triple:
            own = f"python{sysconfig.get_config_var('py_version_nodot')}{'t' * FREE_THREADED}"
            library = "python3" if extension.py_limited_api else own
            return [f"-I{headers}", "-DMS_WIN64=", str(home / "libs" / f"{library}.lib")]
        if "macos" in self.triple:
            return [f"-I{headers}", "-undefined", "dynamic_lookup"]
        return [f"-I{headers}", "-idirafter", str(headers.parent)]  # Debian's pyconfig.h needs it


def target_triple() -> str:
    if TARGET:
        if TARGET not in TRIPLES:
            raise PlatformError(
                f"LOTLAB_TARGET is {TARGET!r}; expected one of {', '.join(TRIPLES)}"
            )
        return TRIPLES[TARGET]
    # On Windows, the machine can be ARM while Python is not.
    machine = sysconfig.get_platform()[4:] if sys.platform == "win32" else platform.machine()
    processor = {"amd64": "x86_64", "arm64": "aarch64"}.get(machine, machine)
    linux = "linux-gnu.2.17" if platform.libc_ver()[0] == "glibc" else "linux-musl"
    system = {"win32": "windows-gnu", "darwin": "macos.11.0", "linux": linux}.get(sys.platform)
    if system is None or processor not in ("x86_64", "aarch64"):
        raise PlatformError(f"lotlab needs a C compiler on {sysconfig.get_platform()}")
    return f"{processor}-{system}"


def announce() -> None:
    """Say why Zig is fetched. Installers hide a build's output, so tell the terminal too."""
    if importlib.util.find_spec("ziglang"):
        return
    print(NOTICE, file=sys.stderr)
    device = "CONOUT$" if sys.platform == "win32" else "/dev/tty"
    with contextlib.suppress(OSError), open(device, "w") as terminal:
        print(f"\n{NOTICE}", file=terminal)
