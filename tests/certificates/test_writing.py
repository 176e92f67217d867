"""Certificates are written for all kinds of problems, and the checker accepts them."""

import ast
import queue
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest
import reference
from brute_force import random_problem
from forging import read, write
from paths import STORED

from sage_atomic_fibers import Fibers, checker, matrices
from sage_atomic_fibers._atoms import certificate


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.jsonl.gz"


def certify(fibers, path):
    fibers.write_certificate(path)
    atoms = fibers.atomic_fibers()
    assert read(path)[0]["atoms"] == [list(atom.rhs()) for atom in atoms]
    assert f"has exactly {len(atoms):,} atomic fiber" in checker.check(path)


@pytest.mark.parametrize("seed", range(60))
def test_random_problems(seed, path):
    certify(Fibers(**random_problem(seed)), path)


@pytest.mark.parametrize(
    "problem",
    [
        {"A": [[0]]},
        {"A": [[0, 0], [0, 0]], "order": 1},
        {"A": [[1]], "order": 0},
        {"A": [[2, 0, 3, 2, 0]], "order": 4},
        {"A": [[2, -2, 3]]},
        {"A": [[2, 3], [4, 6], [0, 0]]},
        {"A": [[int(i == j) for j in range(9)] for i in range(9)]},
        {"A": [[2, 3, 0, 0], [0, 0, 3, 5]]},
        {"A": [[2 * 10**30, 3 * 10**30]]},
        {"A": [[10007, 10009]]},
        {"A": [[2, 3]], "lattice": [[0]]},
        {"A": [[2, 3]], "lattice": [[2]]},
        {"A": [[1, 1, 1], [0, 1, 3]], "lattice": [[1, 1]]},
        {"A": [[1, 1, 1], [0, 1, 3]], "lattice": [[0, 1]]},
        {"A": [[2, 3]], "monoid": [[0]]},
        {"A": [[2, 3]], "monoid": [[1]]},
        {"A": [[2, 3]], "monoid": [[-1]]},
        {"A": [[2, 3]], "monoid": [[4], [-6]]},
        {"A": [[2, 3]], "monoid": [[4], [0], [5], [4]], "order": 1},
        {"A": [[2, 3], [2, 3]], "monoid": [[1, 0], [2, 5], [0, 4]]},
        {"A": matrices.transportation(2, 3)},
    ],
    ids=repr,
)
def test_degenerate_problems(problem, path):
    certify(Fibers(**problem), path)


@pytest.mark.parametrize(
    "case",
    [
        pytest.param(c, id=c["name"], marks=[pytest.mark.slow] if c["count"] > 150 else [])
        for c in reference.KNOWN
        if "paper_count" in c and len(c["matrix"]) <= 2 and not c.get("convex")
    ],
)
def test_the_tables_of_the_paper(case, path):
    certify(reference.fibers_of(case), path)
    reference.check(case, read(path)[0]["atoms"])


@pytest.mark.parametrize("name", ["terms-3x6-1", "wider-signed-3x6-2", "wider-terms-3x5-2"])
def test_fibers_with_ever_more_witnesses(name, path):
    certify(reference.fibers_of(reference.CASES[name]), path)


def test_the_file_depends_on_nothing_but_the_problem(tmp_path):
    for threads in (1, 3):
        Fibers([[5, 7, 9]], order=2).write_certificate(tmp_path / str(threads), threads=threads)
    assert (tmp_path / "1").read_bytes() == (tmp_path / "3").read_bytes()


@pytest.mark.parametrize(
    ("fibers", "cause"),
    [
        (Fibers(matrices.steinberger(4)), "rank 9"),
        (Fibers([[1] * 150, range(150)]), "11,175 choices of 2 columns"),
        (Fibers([[1] * 501]), "over 500 rows or columns"),
        (Fibers([[3, 5]], lattice=[[10**8 + 7]]), "2\\^29"),
    ],
)
def test_out_of_reach(fibers, cause, path):
    path.write_text("old")
    with pytest.raises(ValueError, match=f"out of reach: .*{cause}"):
        fibers.write_certificate(path)
    assert list(path.parent.iterdir()) == [path] and path.read_text() == "old"


@pytest.mark.parametrize(
    ("module", "limit", "cause"),
    [
        (certificate, "MOST_FIBERS", "fibers"),
        (checker, "LONGEST_LIST", "table"),
        (checker, "LONGEST_LINE", "line"),
    ],
)
def test_nothing_is_written_that_is_beyond_the_checker(module, limit, cause, path, monkeypatch):
    monkeypatch.setattr(module, limit, 5)
    with pytest.raises(ValueError, match=f"out of reach: .*{cause}"):
        Fibers([[5, 7, 9]]).write_certificate(path)
    assert not path.exists()


def test_an_interrupt_leaves_no_file(path):
    from cysignals.alarm import AlarmInterrupt, alarm

    fibers = Fibers([[16, 19, 30, 39]], lattice=[[1]])
    fibers.atomic_fibers()
    with pytest.raises(AlarmInterrupt):
        alarm(0.02)
        fibers.write_certificate(path)
    assert not list(path.parent.iterdir())


def test_progress(path, capsys):
    Fibers([[5, 7, 9]]).write_certificate(path, progress=True)
    assert "writing the certificate" in capsys.readouterr().err
    shown = []
    checker.check(path, shown.append)
    assert any("% of the file" in text for text in shown)


def test_progress_during_one_long_step(path, monkeypatch):
    Fibers([[2, 3]]).write_certificate(path)
    shown, threads = queue.Queue(), threading.active_count()

    def stall(*arguments):
        raise checker.Refusal(shown.get(timeout=60))

    monkeypatch.setattr(checker, "intersection", stall)
    with pytest.raises(checker.Refusal, match="line 3: line 3, within"):
        checker.check(path, shown.put)
    assert threading.active_count() <= threads


PEAK = """
import runpy, sys, tracemalloc
checker = runpy.run_path(sys.argv[1])
tracemalloc.start()
checker["check"](sys.argv[2])
print(tracemalloc.get_traced_memory()[1])
"""


def test_memory_does_not_grow_with_the_proof(path):
    """The certificate of (2 3), with the layers up to ``end`` listed one by one."""
    Fibers([[2, 3]]).write_certificate(path)
    lines, peaks = read(path), []
    for end in (1000, 4000):
        listed = [line for t in range(2, end) for line in (["cut", 0, t], ["listed", 2])]
        write(path, [*lines[:4], *listed, *lines[6:]])
        command = [sys.executable, "-I", "-S", "-c", PEAK, checker.__file__, path]
        peaks.append(int(subprocess.check_output(command)))
    assert peaks[1] < peaks[0] + 100_000


def test_bad_arguments(tmp_path):
    with pytest.raises(TypeError, match="name of a file"):
        Fibers([[2, 3]]).write_certificate(3)
    with pytest.raises(OSError, match="missing"):
        Fibers([[2, 3]]).write_certificate(tmp_path / "missing" / "proof")


@pytest.mark.parametrize("name", ["bounded", "signs", "lattice", "monoid", "rank_three"])
def test_stored_certificates_of_version_1(name):
    assert "has exactly" in checker.check(STORED / "certificates_1" / f"{name}.jsonl.gz")


def test_the_checker_runs_alone(path, tmp_path):
    source = Path(checker.__file__)
    nodes = list(ast.walk(ast.parse(source.read_text())))
    assert not any(isinstance(node, ast.ImportFrom) and node.level for node in nodes)
    assert not any(isinstance(node, ast.Div) for node in nodes)
    Fibers([[2, 3]]).write_certificate(path)
    command = [sys.executable, "-I", "-S", shutil.copy(source, tmp_path), path]
    good = subprocess.run(command, capture_output=True, text=True)
    claim = "the matrix [[2, 3]], at order 2, has exactly 3 atomic fibers: [[2], [3], [6]]"
    assert (good.returncode, good.stdout) == (0, f"Proved: {claim}.\n")
    path.write_bytes(path.read_bytes()[:-1])
    bad = subprocess.run(command, capture_output=True, text=True)
    assert bad.returncode == 1 and bad.stdout.startswith("NOT proved: the file is")
