"""Build the compiled kernel; all other metadata is in ``pyproject.toml``."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNEL = Path("sage_atomic_fibers", "_kernel")


class BuildOnAllCores(build_ext):
    """Compile the files of one extension side by side, which setuptools does not do."""

    def build_extension(self, extension: Extension) -> None:
        compile_in_turn = self.compiler.compile

        def compile_at_once(sources: list[str], **options: object) -> list[str]:
            has_affinity = hasattr(os, "sched_getaffinity")
            cores = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count()
            with ThreadPoolExecutor(self.parallel or cores) as pool:
                lists = pool.map(lambda source: compile_in_turn([source], **options), sources)
                return [compiled for objects in lists for compiled in objects]

        self.compiler.compile = compile_at_once
        super().build_extension(extension)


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
