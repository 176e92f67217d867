"""Build the compiled kernel; all other metadata is in ``pyproject.toml``."""

import os
import shutil
import sys
import sysconfig
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import Cython
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNEL = Path("sage_atomic_fibers", "_kernel")
OLDEST_MACOS = (10, 14)  # the first whose C++ library has std::variant and aligned allocation

# The binding has no inner loops, and is by far the longest file. Cython's code for a ``with``
# block sets off the warning.
BINDING_FLAGS = ["-O1", "-Wno-uninitialized"]

# Nearly every file includes these, and reading them takes a quarter of the time.
COMMON_HEADERS = (
    "algorithm array atomic chrono functional map memory mutex numeric optional set stdexcept "
    "variant vector"
)


class BuildOnAllCores(build_ext):
    """Compile the files of one extension side by side, which setuptools does not do."""

    def build_extension(self, extension: Extension) -> None:
        compile_in_turn = self.compiler.compile

        def compile_at_once(sources: list[str], extra_postargs: list[str], **options) -> list[str]:
            header_flags = self.precompile_headers(
                partial(compile_in_turn, extra_postargs=extra_postargs, **options)
            )

            def compiled(source: str) -> str:
                flags = extra_postargs + (BINDING_FLAGS if is_binding(source) else header_flags)
                return compile_in_turn([source], extra_postargs=flags, **options)[0]

            # Longest first, so that all cores end together. The binding is linked last, since the
            # linker keeps the first copy of an inline function.
            with ThreadPoolExecutor(self.parallel or cores()) as pool:
                longest_first = sorted(sources, key=os.path.getsize, reverse=True)
                objects = dict(zip(longest_first, pool.map(compiled, longest_first)))
            return [objects[source] for source in sorted(sources, key=is_binding)]

        self.compiler.compile = compile_at_once
        super().build_extension(extension)

    def precompile_headers(self, compile_files: Callable[..., list[str]]) -> list[str]:
        """Return the flags that use the precompiled headers, or none where they would not help.

        They would stop ccache from caching, and cannot serve the two architectures of a Mac.
        """
        compiler = os.path.realpath(shutil.which(self.compiler.compiler_so[0]) or "")
        if sys.platform != "linux" or "ccache" in compiler:
            return []
        header = Path(self.build_temp, "common_headers.cpp")
        header.parent.mkdir(parents=True, exist_ok=True)
        header.write_text("".join(f"#include <{name}>\n" for name in COMMON_HEADERS.split()))
        os.replace(
            compile_files([str(header)], extra_preargs=["-x", "c++-header"])[0], f"{header}.gch"
        )
        return ["-include", str(header)]


def is_binding(source: str) -> bool:
    return Path(source).parent == KERNEL


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def raise_macos_target() -> None:
    """Many builds of Python ask for code that runs on macOS 10.9, which lacks parts of C++17."""
    name = "MACOSX_DEPLOYMENT_TARGET"
    target = str(os.environ.get(name) or sysconfig.get_config_var(name) or 0)
    if tuple(map(int, target.split("."))) < OLDEST_MACOS:
        os.environ[name] = ".".join(map(str, OLDEST_MACOS))


if int(Cython.__version__.split(".")[0]) < 3:
    sys.exit(
        f"sage_atomic_fibers needs Cython 3, not {Cython.__version__}: "
        "leave out --no-build-isolation, so that pip fetches it for this build alone"
    )
if sys.platform == "darwin":
    raise_macos_target()

kernel = Extension(
    "sage_atomic_fibers._kernel.binding",
    sources=[str(KERNEL / "binding.pyx"), *sorted(map(str, (KERNEL / "src").rglob("*.cpp")))],
    depends=sorted(map(str, KERNEL.rglob("*.hpp"))),
    include_dirs=[str(KERNEL), str(KERNEL / "src")],
    language="c++",
    extra_compile_args=["-std=c++17", "-O3", "-g0", "-fvisibility=hidden", "-pthread"],
    extra_link_args=["-pthread"],
)

setup(ext_modules=cythonize([kernel], language_level=3), cmdclass={"build_ext": BuildOnAllCores})
