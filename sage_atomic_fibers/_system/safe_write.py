"""Write a file so that it holds either all of its old contents or all of the new ones."""

from __future__ import annotations

import contextlib
import errno
import os
import stat
from collections.abc import Iterator

_MOST_LINKS = 40  # as many as Linux follows before it reports a loop


def write_atomically(path: str | os.PathLike[str], *pieces: bytes) -> None:
    """Make the ``pieces`` together the contents of ``path``.

    After an error or an interrupt the old file is whole and no other file is left. A symbolic
    link is followed, and an existing file keeps its permissions. What cannot be replaced (a
    device, a pipe, ``/dev/stdout``) is written in place. An ``OSError`` names ``path``.
    """
    with _errors_named(path):
        descriptor = _descriptor_named(path)
        if descriptor is not None:
            # Opening the name anew would empty a file that the shell opened for appending.
            with open(descriptor, "wb", closefd=False) as stream:
                stream.writelines(pieces)
            return
        old = _writable_status(path)
        if old is not None and not stat.S_ISREG(old.st_mode):
            with open(path, "wb") as stream:
                stream.writelines(pieces)
            return
        _replace(os.path.realpath(path), pieces, old)


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise now the ``OSError`` that writing to ``path`` is bound to raise; change nothing."""
    with _errors_named(path):
        descriptor = _descriptor_named(path)
        if descriptor is not None:
            os.write(descriptor, b"")
            return
        old = _writable_status(path)
        if old is None or stat.S_ISREG(old.st_mode):
            with _temporary_name_beside(os.path.realpath(path)) as temporary:
                open(temporary, "xb").close()


def _replace(target: str, pieces: tuple[bytes, ...], old: os.stat_result | None) -> None:
    with _temporary_name_beside(target) as temporary:
        with open(temporary, "xb") as stream:
            if old is not None:
                # Not every user may give a file away, nor has every file system permissions.
                with contextlib.suppress(OSError):
                    os.fchown(stream.fileno(), old.st_uid, old.st_gid)
                with contextlib.suppress(OSError):
                    os.fchmod(stream.fileno(), stat.S_IMODE(old.st_mode))
            stream.writelines(pieces)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(temporary, target)
    # The rename survives a power cut once the directory is synced, which some systems refuse.
    with contextlib.suppress(OSError):
        directory = os.open(os.path.dirname(target), os.O_RDONLY)
        try:
            os.fsync(directory)
        finally:
            os.close(directory)


def _writable_status(path: str | os.PathLike[str]) -> os.stat_result | None:
    """Return the status of ``path``, or ``None`` for a new file; raise if it is protected."""
    try:
        status = os.stat(path)
    except FileNotFoundError:
        if not os.path.basename(path):
            raise
        return None
    if stat.S_ISDIR(status.st_mode):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    return status


def _descriptor_named(path: str | os.PathLike[str]) -> int | None:
    """Return the file descriptor for which ``path`` stands, as ``/dev/stdout`` does for 1."""
    descriptors = os.path.realpath("/dev/fd")
    name = os.fspath(path)
    for _ in range(_MOST_LINKS):
        directory, base = os.path.split(name)
        if base.isdecimal() and os.path.realpath(directory) == descriptors:
            return int(base)
        if not os.path.islink(name):
            break
        name = os.path.join(directory, os.readlink(name))
    return None


@contextlib.contextmanager
def _temporary_name_beside(target: str) -> Iterator[str]:
    """Give an unused name in the directory of ``target``, and remove what is left under it."""
    directory, base = os.path.split(target)
    name = os.path.join(directory, f".{base[:40]}.{os.urandom(8).hex()}.tmp")
    try:
        yield name
    finally:
        with contextlib.suppress(OSError):
            os.unlink(name)


@contextlib.contextmanager
def _errors_named(path: str | os.PathLike[str]) -> Iterator[None]:
    """Report errors under the name that the user gave, not that of the temporary file."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
