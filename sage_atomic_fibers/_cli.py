"""The command ``atomic-fibers``."""

from __future__ import annotations

import argparse
import os
import re
import signal
import sys
import warnings
from typing import Any, NoReturn

from . import __version__
from ._files.output import atoms_report, fiber_report
from ._files.project import Project, read_project
from ._files.reader import parse, read_rows
from ._files.text import Malformed, decoded
from ._linear.points import Point
from ._mathematics.choice import ALGORITHMS
from ._runs.limits import memory_limit
from ._system.safe_write import check_writable, write_atomically

_NAME = "atomic-fibers"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see --help)")


class _Terminated(KeyboardInterrupt):
    """SIGTERM has arrived."""


def _parser() -> _Parser:
    parser = _Parser(
        prog=_NAME,
        allow_abbrev=False,
        description="Print the right-hand sides of the atomic fibers of an integer matrix.",
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="the matrix: 4ti2, brackets, JSON, CSV or rows; - for stdin")
    add("--order", type=int, metavar="K", help="only the first K coordinates are non-negative")
    add("--lattice", metavar="FILE", help="its rows generate the lattice of right-hand sides")
    add("--monoid", metavar="FILE", help="its rows generate the monoid of right-hand sides")
    add("--convex", action="store_true", help="only the atoms whose integer hulls are atomic")
    add("--rhs", metavar="B", help="print this fiber instead: numbers such as 8,7, or a file")
    add("--no-rhs", action="store_true", help="print the atoms even if there is a .rhs file")
    add("--max-weight", type=int, metavar="W", help="only the atoms of weight up to W")
    add("--algorithm", choices=ALGORITHMS, help="default: a fast one")
    add("--threads", type=int, metavar="N", help="default: all processors")
    add("--memory-limit", type=_size, metavar="SIZE", help="such as 500M or 8G")
    add("--checkpoint", metavar="FILE", help="keep the run in this file, and resume from it")
    add("--output", metavar="FILE", help="write the result here, all or nothing")
    add("--json", action="store_true", help="write JSON instead of a 4ti2 matrix")
    switch = argparse.BooleanOptionalAction
    add("--progress", action=switch, help="default: in a terminal, after two seconds")
    add("--size-line", action=switch, help="whether FILE begins with the size of the matrix")
    add("--version", action="version", version=f"{_NAME} {__version__}")
    return parser


def _size(text: str) -> int:
    match = re.fullmatch(r"(?i)(\d+)\s*([KMGT]?)(?:i?B)?", text.strip())
    if match is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 500M or 8G")
    return int(match[1]) << 10 * ["", "K", "M", "G", "T"].index(match[2].upper())


def _with_rhs_joined(words: list[str]) -> list[str]:
    """Make ``--rhs -1 2`` one word; otherwise its entries pass for options or files."""
    joined: list[str] = []
    for word in words:
        previous = joined[-1] if joined else ""
        if previous == "--rhs" and not word.startswith("--"):
            joined[-1] = f"--rhs={word}"
        elif previous.startswith("--rhs=") and re.fullmatch(r"[+-]?[\d.]+,?", word):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def main(words: list[str] | None = None) -> int:
    """Run the command, and return its exit status."""

    def terminate(*_: Any) -> NoReturn:
        raise _Terminated

    previous = signal.signal(signal.SIGTERM, terminate)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _warn
            _run(_parser().parse_args(_with_rhs_joined(sys.argv[1:] if words is None else words)))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except (ValueError, TypeError) as error:
        return _say(error, 2)
    except OSError as error:
        return _say(f"{error.filename}: {error.strerror}" if error.filename else error, 2)
    except (MemoryError, OverflowError) as error:
        cause = str(error).replace("sage_atomic_fibers.memory_limit", "--memory-limit")
        return _say(cause or "out of memory", 1)
    except KeyboardInterrupt as error:
        number = signal.SIGTERM if isinstance(error, _Terminated) else signal.SIGINT
        return _say("interrupted; no result was written", 128 + number)
    finally:
        signal.signal(signal.SIGTERM, previous or signal.SIG_DFL)
    return 0


def _say(message: Any, status: int = 0) -> int:
    print(f"{_NAME}: {' '.join(str(message).splitlines())}", file=sys.stderr)
    return status


def _warn(message: Any, *_: Any, **__: Any) -> None:
    _say(f"warning: {message}")


def _run(options: argparse.Namespace) -> None:
    if options.memory_limit is not None:
        memory_limit(options.memory_limit)
    given = [name for name in (options.lattice, options.monoid) if name is not None]
    lattice, monoid = (
        None if name is None else read_rows(name).rows for name in (options.lattice, options.monoid)
    )
    project = read_project(options.file, options.order, lattice, monoid, options.size_line, given)
    if options.output is not None:
        for name in (options.file, f"{options.file}.mat", options.checkpoint, *given):
            if name is not None and os.path.realpath(name) == os.path.realpath(options.output):
                raise ValueError(f"--output would overwrite {name}")
        check_writable(options.output)
    rhs = _rhs(options, project)
    text = _atoms(options, project) if rhs is None else fiber_report(project, rhs, options.json)
    if options.output is None:
        sys.stdout.write(text)
        sys.stdout.flush()
    else:
        write_atomically(options.output, text.encode())


def _atoms(options: argparse.Namespace, project: Project) -> str:
    fibers = project.fibers
    atoms = (fibers.convex_atomic_fibers if options.convex else fibers.atomic_fibers)(
        algorithm=options.algorithm,
        max_weight=options.max_weight,
        threads=options.threads,
        progress=options.progress,
        checkpoint=options.checkpoint,
    )
    return atoms_report(fibers, atoms, options.convex, options.max_weight, options.json)


def _rhs(options: argparse.Namespace, project: Project) -> Point | None:
    """Return the right-hand side of the one fiber that is asked for, if any."""
    source = options.rhs if options.rhs is not None or options.no_rhs else project.rhs_file
    if source is None:
        return None
    for name in ("convex", "no_rhs", "max_weight", "algorithm", "checkpoint"):
        if getattr(options, name) is not None and getattr(options, name) is not False:
            advice = "" if options.rhs else "; add --no-rhs"
            flag = "--" + name.replace("_", "-")
            raise ValueError(f"{flag} does not go with the right-hand side {source}{advice}")
    if os.path.exists(source) or re.search(r"^[^\W\d]|/|\.[a-z]", str(source)):
        rows = read_rows(source).rows
    else:
        try:
            rows = parse(decoded(os.fsencode(source)), ".csv", False).rows
        except Malformed as error:
            raise ValueError(f"--rhs: {error}") from None
    if len(rows) > 1 and len(rows[0]) > 1:
        raise ValueError(f"{source}: it must hold one right-hand side, not {len(rows)}")
    return tuple(entry for row in rows for entry in row)
