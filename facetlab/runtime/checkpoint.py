"""The file in which a long hull keeps its progress.

It is a NumPy ``.npz`` archive of integer arrays, replaced in one step. Each unfinished part of the
computation stores its arrays under a digest of its own input, so a resumed run finds them when it
comes to the same part again.
"""

import hashlib
import io
import os
import time
import zipfile
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from facetlab.errors import InputError
from facetlab.files import write_atomically

VERSION = 1
Arrays = dict[str, NDArray[Any]]

_HEADER = "facetlab-hull-checkpoint"
_SECONDS_BETWEEN_SAVES = 2.0


def digest(*arrays: NDArray[np.generic]) -> str:
    """Return a name for the contents of some integer arrays."""
    state = hashlib.sha256()
    for array in arrays:
        state.update(repr(array.shape).encode())
        if array.dtype == object:
            state.update(to_text(array).tobytes())
        else:
            state.update(array.astype("<i8").tobytes())
    return state.hexdigest()[:32]


def to_text(numbers: NDArray[np.generic]) -> NDArray[np.uint8]:
    """Return integers of any size as the bytes of their hexadecimal digits."""
    return np.frombuffer(" ".join(map(hex, numbers.ravel().tolist())).encode(), dtype=np.uint8)


def from_text(text: NDArray[np.uint8]) -> NDArray[np.object_]:
    """Undo `to_text`, but for the shape."""
    return np.array([int(word, 16) for word in text.tobytes().split()], dtype=object)


class Checkpoint:
    """The saved parts of the computation for one input, and the running ones."""

    def __init__(self, path: str | os.PathLike[str], rows: NDArray[np.generic]) -> None:
        self._path = path
        self._input = np.frombuffer(digest(rows).encode(), dtype=np.uint8)
        self._saved: dict[str, Arrays] = {}
        self._running: dict[str, Callable[[], Arrays]] = {}
        self._due = time.monotonic() + _SECONDS_BETWEEN_SAVES
        if os.path.isfile(path) and os.path.getsize(path):
            self._read()
        else:
            self.save()  # A path that cannot be written should fail now, and not in an hour.

    def damaged(self) -> InputError:
        """Return the error for a file that cannot be resumed from."""
        return InputError(
            f"{self._path} is not a hull checkpoint, or is damaged; give --checkpoint another file."
        )

    def _read(self) -> None:
        try:
            with open(self._path, "rb") as file, np.load(file, allow_pickle=False) as archive:
                arrays = {name: archive[name] for name in archive.files}
            version, source = int(arrays.pop(_HEADER)), arrays.pop("input")
        except PermissionError as error:
            raise InputError(f"Cannot read {self._path}: {error.strerror}.") from None
        except (OSError, ValueError, TypeError, KeyError, EOFError, zipfile.BadZipFile, zlib.error):
            raise self.damaged() from None
        if version != VERSION:
            raise InputError(f"{self._path} is a checkpoint of version {version}, not {VERSION}.")
        if not np.array_equal(source, self._input):
            raise InputError(
                f"{self._path} is the checkpoint of other points; give --checkpoint another file."
            )
        for name, array in arrays.items():
            part, _, field = name.partition(".")
            self._saved.setdefault(part, {})[field] = array

    def resume(self, part: str, restore: Callable[[Arrays], None]) -> bool:
        """Hand a part its saved arrays, if there are any, and say whether there were."""
        if part not in self._saved:
            return False
        try:
            restore(self._saved[part])
        except (ValueError, TypeError, KeyError, IndexError):
            raise self.damaged() from None
        return True

    def track(self, part: str, snapshot: Callable[[], Arrays]) -> None:
        """Save what `snapshot` returns from now on."""
        self._running[part] = snapshot
        self._saved.pop(part, None)

    def forget(self, part: str) -> None:
        """Drop a part whose result has been passed on."""
        self._running.pop(part, None)

    def save_if_due(self) -> None:
        """Save every few seconds, but spend no more than a twentieth of the time on it."""
        if time.monotonic() > self._due:
            self.save()

    def save(self) -> None:
        """Write the file."""
        start = time.monotonic()
        parts = self._saved | {part: snapshot() for part, snapshot in self._running.items()}
        arrays: dict[str, Any] = {_HEADER: np.array(VERSION), "input": self._input}
        for part, fields in parts.items():
            arrays |= {f"{part}.{field}": array for field, array in fields.items()}
        buffer = io.BytesIO()
        np.savez(buffer, **arrays)
        write_atomically(self._path, buffer.getvalue())
        now = time.monotonic()
        self._due = now + max(_SECONDS_BETWEEN_SAVES, 20 * (now - start))
