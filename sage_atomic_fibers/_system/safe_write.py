"""Write a file so that it holds either all of its old contents or all of the new ones."""

from __future__ import annotations

import contextlib
import errno
import os
import stat
import sys
from collections.abc import Iterator

_MOST_LINKS = 40  # as many as Linux follows before it reports a loop
# How a folder refuses a new file or a renaming: it is read-only or sticky, or the file is mounted.
_NOT_REPLACEABLE = {errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY, errno.EXDEV}
_ACCESS_LIST = "system.posix_acl_access"


def write_atomically(path: str | os.PathLike[str], *pieces: bytes) -> None:
    """Make the ``pieces`` together the contents of ``path``.

    After an error or an interrupt the old file is whole and no other file is left. A symbolic
    link is followed, and an existing file keeps its group and permissions. What cannot be replaced
    is written in place: a device, a pipe, ``/dev/stdout``, a mounted file, one that its folder
    protects, or one whose group would be lost. An ``OSError`` names ``path``.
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
        target = os.path.realpath(path)
        with _temporary_name_beside(target) as temporary:
            try:
                _replace(target, temporary, pieces, old)
            except OSError as error:
                if old is None or error.errno not in _NOT_REPLACEABLE:
                    raise
                _overwrite(target, b"".join(pieces))


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise now the ``OSError`` that writing to ``path`` is bound to raise; change nothing."""
    with _errors_named(path):
        descriptor = _descriptor_named(path)
        if descriptor is not None:
            os.write(descriptor, b"")
            return
        old = _writable_status(path)
        if old is not None and not stat.S_ISREG(old.st_mode):
            return
        if old is not None:
            os.close(os.open(path, os.O_WRONLY))
        with _temporary_name_beside(os.path.realpath(path)) as temporary:
            try:
                open(temporary, "xb").close()
            except OSError as error:
                if old is None or error.errno not in _NOT_REPLACEABLE:
                    raise


def _replace(
    target: str, temporary: str, pieces: tuple[bytes, ...], old: os.stat_result | None
) -> None:
    with open(temporary, "xb") as stream:
        if old is not None:
            _copy_permissions(target, old, stream.fileno())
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


def _copy_permissions(target: str, old: os.stat_result, descriptor: int) -> None:
    """Raise if the group cannot be kept, since other people's access hangs on it."""
    # Only root may give a file away, nor has every file system permissions.
    for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
        with contextlib.suppress(OSError):
            os.fchown(descriptor, owner, group)
    if os.fstat(descriptor).st_gid != old.st_gid:
        raise OSError(errno.EPERM, os.strerror(errno.EPERM))
    with contextlib.suppress(OSError):
        os.fchmod(descriptor, stat.S_IMODE(old.st_mode))
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.setxattr(descriptor, _ACCESS_LIST, os.getxattr(target, _ACCESS_LIST))


def _overwrite(target: str, data: bytes) -> None:
    """Write in place. The file grows first, so that a full disk leaves its old contents whole."""
    # No O_CREAT: with it, Linux may refuse to open another user's file in a sticky folder.
    descriptor = os.open(target, os.O_WRONLY)

    def write(start: int, end: int) -> None:
        while start < end:
            start += os.pwrite(descriptor, memoryview(data)[start:end], start)

    def finish() -> None:
        write(0, min(size, len(data)))
        os.ftruncate(descriptor, len(data))
        os.fsync(descriptor)

    try:
        size = os.fstat(descriptor).st_size
        try:
            write(size, len(data))
        except BaseException:
            os.ftruncate(descriptor, size)
            raise
        try:
            finish()
        except (KeyboardInterrupt, SystemExit):
            finish()  # the old contents are gone, so the only whole file is the new one
            raise
    finally:
        os.close(descriptor)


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
