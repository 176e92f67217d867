"""The checker refuses false claims, broken proofs and damaged files."""

import copy
import gzip
import random

import pytest
from forging import is_true, lines_of, refusal, write

from sage_atomic_fibers import Fibers, checker
from sage_atomic_fibers._atoms.certificate import write_certificate

PROBLEMS = [
    {"A": [[2, 3]]},
    {"A": [[3, 4, 5]]},
    {"A": [[2, -3, 5]]},
    {"A": [[2, 3]], "order": 1},
    {"A": [[2, 3]], "monoid": [[4], [5]]},
    {"A": [[1, 1, 1], [0, 1, 3]]},
    {"A": [[3, 2, 1, 0], [0, 1, 2, 3]], "lattice": [[3, 0], [0, 6]]},
    {"A": [[1, 1, 1, 1], [0, 1, 0, 2], [0, 0, 1, 3]]},  # has no trades, so the witnesses are many
]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.jsonl.gz"


@pytest.fixture(params=PROBLEMS, ids=repr)
def problem(request):
    return request.param


@pytest.fixture
def lines(problem, path):
    lines = lines_of(path, **problem)
    assert refusal(path, lines) is None
    return lines


def patched(lines, atoms, number):
    """Return the proof for another list, with ``number(old)`` wherever an atom is named."""
    claim, *proof = lines
    return [{**claim, "atoms": atoms}] + [
        [line[0], *map(number, line[1:])] if line[0] in ("closed", "listed") else line
        for line in proof
    ]


def non_atoms(atoms, generator):
    for _ in range(8):
        rhs = [x + y for x, y in zip(generator.choice(atoms), generator.choice(atoms))]
        if any(rhs) and rhs not in atoms:
            yield rhs


def test_an_atom_dropped(lines, path):
    atoms, generator = lines[0]["atoms"], random.Random(0)
    for i in range(len(atoms)):
        for other in generator.sample(range(len(atoms) - 1), 2):
            number = [*range(i), other, *range(i, len(atoms) - 1)].__getitem__
            assert refusal(path, patched(lines, atoms[:i] + atoms[i + 1 :], number))


def test_a_fiber_added_with_a_true_proof_that_none_is_missing(problem, lines, path):
    fibers, atoms = Fibers(**problem), lines[0]["atoms"]
    for rhs in non_atoms(atoms, random.Random(1)):
        assert "is a summand of" in refusal(path, patched(lines, [*atoms, rhs], int))
        longer = sorted(map(tuple, [*atoms, rhs]), key=lambda b: fibers(b).weight())
        write_certificate(path, fibers._problem, longer, 1, False)
        with pytest.raises(checker.Refusal, match="is a summand of"):
            checker.check(path)


def test_an_atom_replaced(lines, path):
    atoms, generator = lines[0]["atoms"], random.Random(2)
    for i in range(len(atoms)):
        for rhs in non_atoms(atoms, generator):
            assert refusal(path, patched(lines, [*atoms[:i], rhs, *atoms[i + 1 :]], int))


def test_another_problem(lines, path):
    generator, (claim, *proof) = random.Random(3), lines
    height, refused = len(claim["matrix"]), 0
    for _ in range(30):
        rows = [[generator.randint(0, 4) for _ in range(height)] for _ in range(2)]
        other = copy.deepcopy(claim)
        name = generator.choice(["matrix", "order", "lattice", "monoid"])
        if name == "matrix":
            generator.choice(other["matrix"])[-1] += generator.choice([-1, 1])
        elif name == "order":
            other["order"] = generator.randint(0, len(claim["matrix"][0]))
        else:
            other.update({"lattice": None, "monoid": None, name: rows})
        cause = refusal(path, [other, *proof])
        assert cause or is_true(other)
        refused += bool(cause)
    assert refused >= 10


def test_another_member_named_for_a_listed_fiber(problem, lines, path):
    """The proof stands exactly when that is a summand too."""
    fibers, atoms, generator = Fibers(**problem), lines[0]["atoms"], random.Random(7)
    asked, covers = [], checker.System.covers
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(checker.System, "covers", lambda *a: asked.append(a[2]) or covers(*a))
        assert refusal(path, lines) is None
    slots = [(x, i) for x in lines[1:] if x[0] == "listed" for i in range(1, len(x))]
    for (line, i), b in generator.choices(list(zip(slots, asked, strict=True)), k=15):
        named, line[i] = line[i], generator.randrange(len(atoms))
        assert (refusal(path, lines) is None) == fibers(atoms[line[i]]).is_summand_of(fibers(b))
        line[i] = named


def test_a_line_or_a_region_left_out(lines, path):
    for i in random.Random(4).sample(range(len(lines)), min(len(lines), 40)):
        assert refusal(path, lines[:i] + lines[i + 1 :])
    # Without their cuts too, so that the neighbours must answer for the regions with the atoms.
    cuts = [i for i, line in enumerate(lines[1:], 1) if line[0] == "listed"]
    shortened = [line for i, line in enumerate(lines) if i not in cuts and i + 1 not in cuts]
    assert refusal(path, shortened)


def test_a_file_cut_short(lines, path):
    for end in random.Random(5).sample(range(len(lines)), min(len(lines), 30)):
        assert "the file has ended" in refusal(path, lines[:end])


def places(value):
    """Iterate over the lists and dictionaries that hold a number, with its key."""
    for key in value if isinstance(value, dict) else range(len(value)):
        if isinstance(value[key], int):
            yield value, key
        elif isinstance(value[key], (list, dict)):
            yield from places(value[key])


@pytest.mark.parametrize("problem", [PROBLEMS[0], *PROBLEMS[3:6]], ids=repr)
def test_each_single_number_changed(lines, path):
    """No change makes a false claim pass: not in a true proof, nor in one that lacks an atom."""
    atoms = lines[0]["atoms"]
    lacking = patched(lines, atoms[:-1], lambda number: min(number, len(atoms) - 2))
    for proof in (lines, lacking):
        claim = copy.deepcopy(proof[0])
        for holder, key in list(places(proof)):
            for change in (-1, 1):
                holder[key] += change
                if refusal(path, proof) is None:
                    assert is_true(proof[0]) if proof[0] != claim else proof is lines
                holder[key] -= change


def test_damaged_bytes(path):
    lines = lines_of(path, A=[[2, 3]], order=1)
    data, generator = path.read_bytes(), random.Random(6)
    damaged = [data[:end] for end in range(len(data))] + [data + b"x", data + data]
    for i in range(10, len(data)):  # the header of gzip has no checksum
        damaged.append(data[:i] + bytes([data[i] ^ generator.randint(1, 255)]) + data[i + 1 :])
    damaged += [gzip.decompress(data), gzip.compress(b"\xff\n"), gzip.compress(b"[" * 10**6)]
    for bad in damaged:
        path.write_bytes(bad)
        try:
            checker.check(path)
        except checker.Refusal as cause:
            assert len(str(cause)) < 200
        else:  # the last byte of the stream has unused bits
            assert gzip.decompress(bad) == gzip.decompress(data)
    for value in (None, 1.5, "x", [], {}, [[]], [None], 10**4000):
        for i in range(len(lines)):
            assert refusal(path, [*lines[:i], value, *lines[i + 1 :]])


@pytest.mark.parametrize(("filler", "cause"), [(b" ", "too long"), (b"\n", "malformed")])
def test_a_file_that_unpacks_to_a_huge_one(filler, cause, path):
    start = write(path, lines_of(path, A=[[2, 3]])[:2]).read_bytes()
    block = gzip.compress(filler * 2**24)
    path.write_bytes(start + block * 200)
    with pytest.raises(checker.Refusal, match=f"line 3: .*{cause}"):
        checker.check(path)


def test_no_file(tmp_path):
    for path in (tmp_path, tmp_path / "missing"):
        with pytest.raises(checker.Refusal, match="missing, damaged or not gzipped"):
            checker.check(path)
