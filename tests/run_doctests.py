"""Run the examples in the given files with Sage's doctest runner."""

import sys

import sage_names
from sage.doctest.control import DocTestController, DocTestDefaults

if __name__ == "__main__":
    options = DocTestDefaults(
        environment=sage_names.__name__, force_lib=True, optional={"sage"}, nthreads=2
    )
    sys.exit(DocTestController(options, sys.argv[1:]).run())
