"""The command ``atomic-fibers``."""

import json
import subprocess
import sys
from pathlib import Path

import processes
import pytest

from sage_atomic_fibers import memory_limit
from sage_atomic_fibers._cli import main

ROOT = Path(__file__).parents[1]
CUBIC = ROOT / "examples" / "twisted_cubic.mat"


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    def run(*arguments, **files):
        for name, text in files.items():
            Path(name.replace("_", ".")).write_text(text)
        return (main(list(map(str, arguments))), *capfd.readouterr())

    monkeypatch.chdir(tmp_path)
    limit = memory_limit()
    yield run
    memory_limit(limit)


def test_in_a_pipe():
    process = processes.start("-", stdin=subprocess.PIPE)
    assert process.communicate("[[2, 3]]") == ("3 1\n2\n3\n6\n", "") and process.returncode == 0


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("twisted_cubic.mat", "18 2"),
        ("partitions.txt", "72 1"),
        ("hexagon.csv", "221 3"),
        ("knapsack.mat", "5 1"),
    ],
)
def test_examples(run, name, size):
    status, out, err = run(ROOT / "examples" / name)
    assert (status, out.splitlines()[0], err) == (0, size, "")


def test_options(run):
    assert run("a", "--order", 0, a="[[1, 2]]")[1] == "4 1\n-2\n-1\n1\n2\n"
    assert run("a", "--lattice", "g", g="1 1\n3")[1] == "2 1\n3\n6\n"
    assert run("a", "--monoid", "g", g="[[2], [5]]")[1] == "2 1\n2\n5\n"
    assert run("a", "--max-weight", 0)[1] == "0 1\n"
    report = json.loads(run("a", "--convex", "--json", a="[[2, 3, 1, 2], [2, 0, 2, 0]]")[1])
    assert report["convex"] and report["count"] == len(report["atoms"]) == 18


@pytest.mark.parametrize("words", [["8,7"], ["8", "7"], ["(8, 7)"], ["b.rhs"]])
def test_one_fiber(run, words):
    lines = run("--rhs", *words, CUBIC, b_rhs="1 2\n8 7")[1].splitlines()
    assert lines[1:3] == ["6 4", "0 3 2 0"] and lines[-3:] == ["2 3", "1 2 4", "1 6 3"]


def test_points_are_in_the_coordinates_of_the_file(run):
    files = {"p_mat": "1 2\n2 3", "p_sign": "1 2\n2 -1", "p_rel": "1 1\n>", "p_rhs": "1 1\n-3"}
    report = json.loads(run("p", "--json", **files)[1])
    assert report["minimal_elements"] == [[-1, 0, 1], [0, -1, 0], [0, 0, 3]]
    assert run("p", "--rhs", "-3", "--json")[1] == json.dumps(report) + "\n"
    assert "atoms" in run("p", "--no-rhs", "--json")[1]


def test_an_empty_fiber(run):
    assert run(CUBIC, "--rhs", "1,1")[1].splitlines()[1:] == [
        "0 4",
        "# the fiber is empty, so it has no decomposition",
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "FILE"),
        (["missing.mat"], "missing.mat: No such file"),
        (["."], "directory"),
        (["bad"], "bad, line 2"),
        ([CUBIC, "--order", 5], "order"),
        ([CUBIC, "--order", "x"], "--order"),
        ([CUBIC, "--threads", 0], "threads"),
        ([CUBIC, "--lattice", "good"], "length 2"),
        (["good", "--lattice", "one", "--monoid", "one"], "not both"),
        ([CUBIC, "--rhs", "1,2,3"], "length 2"),
        ([CUBIC, "--rhs", "1,2.5"], "2.5"),
        ([CUBIC, "--rhs", "3,3", "--convex"], "--convex"),
        ([CUBIC, "--algorithm", "unimodular"], "does not apply"),
        ([CUBIC, "--checkpoint", "good"], "not a checkpoint"),
        ([CUBIC, "--output", "missing/out"], "missing/out"),
        (["good", "--output", "good"], "overwrite"),
    ],
)
def test_bad_input_exits_2_with_one_line(run, arguments, cause):
    status, out, err = run(*arguments, good="1 2 3", bad="1 2 3\n4 5", one="2")
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


def test_a_failed_run_leaves_the_output_as_it_was(run):
    matrix = ROOT / "examples" / "steinberger_4x4.mat"
    status, _, err = run(matrix, "--memory-limit", "1M", "--output", "out", out="old")
    assert status == 1 and "memory limit" in err and Path("out").read_text() == "old"


def test_without_sage_it_says_what_to_install():
    program = "import sys, _atomic_fibers_launcher as launcher; sys.exit(launcher.main())"
    command = [sys.executable, "-S", "-E", "-c", program]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 2 and result.stderr.count("\n") == 1
    assert "[passagemath]" in result.stderr
