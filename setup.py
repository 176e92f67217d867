"""Build the compiled kernel; all other metadata is in ``pyproject.toml``."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNEL = Path("sage_atomic_fibers", "_kernel")

kernel = Extension(
    "sage_atomic_fibers._kernel.binding",
    sources=[str(KERNEL / "binding.pyx"), *sorted(map(str, (KERNEL / "src").glob("*.cpp")))],
    depends=sorted(map(str, KERNEL.rglob("*.hpp"))),
    include_dirs=[str(KERNEL), str(KERNEL / "src")],
    language="c++",
    extra_compile_args=["-std=c++17", "-O3", "-g0", "-fvisibility=hidden", "-pthread"],
    extra_link_args=["-pthread"],
)

setup(ext_modules=cythonize([kernel], language_level=3))
