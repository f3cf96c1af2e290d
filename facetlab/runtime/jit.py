"""The one way in which facetlab compiles with Numba.

Numba's own cache trusts its files and fails where it cannot write. Here an entry that is damaged is
compiled again, and one that cannot be saved is done without. No limit counts the time.
"""

import hashlib
import pickle
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from facetlab.runtime import progress
from facetlab.runtime.limits import COMPILING, LOADING, Uncounted

with LOADING:
    from numba import njit
    from numba.core import event
    from numba.core.caching import FunctionCache, IndexDataCacheFile
    from numba.core.serialize import dumps

_PACKAGE = Path(__file__).parents[1]


# What is compiled together, by the start of its modules' names, and the CPU seconds that it takes.
_PARTS = {
    "facetlab.geometry.engines.sharing": ("the threads of the double description", 10),
    "facetlab.geometry.engines": ("the double description", 15),
    "facetlab.geometry.tableau": ("the simplex method", 2),
    "facetlab.geometry": ("the decompositions", 15),
    "facetlab.models": ("the model's recognisers", 10),
    "": ("a kernel", 5),
}


@cache
def _announce(part: str, seconds: int) -> None:
    progress.tell(f"compiling {part}, once only; this takes about {seconds} s")


class _Listener(event.Listener):  # type: ignore[misc]
    """Keeps one of Numba's activities out of the limits."""

    def __init__(self, work: Uncounted) -> None:
        self._work = work

    def on_start(self, activity: event.Event) -> None:
        self._work.__enter__()
        if self._work is COMPILING and COMPILING.depth == 1:
            module = activity.data["dispatcher"].py_func.__module__ or ""
            _announce(*next(part for start, part in _PARTS.items() if module.startswith(start)))

    def on_end(self, _: object) -> None:
        self._work.__exit__()


event.register("numba:compiler_lock", _Listener(LOADING))
event.register("numba:compile", _Listener(COMPILING))


class _CheckedFiles:
    """Numba's files for one function, with a checksum and its own key in each entry.

    A changed bit could still be machine code. And two processes that save at once can leave the
    index pointing at the code for other argument types.
    """

    def __init__(self, files: IndexDataCacheFile) -> None:
        self._files = files
        self.flush, self.index = files.flush, files._load_index

    def load(self, key: object) -> object:
        checksum, entry = self._files.load(key) or (None, b"")
        if hashlib.sha256(entry).digest() != checksum:
            return None
        own_key, data = pickle.loads(entry)
        return data if own_key == key else None

    def save(self, key: object, data: object) -> None:
        entry = dumps((key, data))
        checked = hashlib.sha256(entry).digest(), entry
        try:
            self._files.save(key, checked)
        except Exception:  # The index is damaged, and unpickling can raise anything.
            self._files.flush()
            self._files.save(key, checked)


class _Cache(FunctionCache):  # type: ignore[misc]
    """A cache whose every failure is a miss."""

    def __init__(self, function: Callable[..., object]) -> None:
        super().__init__(function)
        self._cache_file: _CheckedFiles = _CheckedFiles(self._cache_file)

    @property
    def has_entries(self) -> bool:
        """Whether code for the present source is on disk."""
        with suppress(Exception):
            return bool(self._cache_file.index())
        return False

    def load_overload(self, signature: object, context: object) -> object:
        with suppress(Exception):
            return super().load_overload(signature, context)
        return None

    def save_overload(self, signature: object, result: object) -> None:
        with suppress(OSError):
            super().save_overload(signature, result)


@cache
def _edition(sources: tuple[str, ...]) -> str:
    checksum = 0
    for name in sources:
        with suppress(OSError):
            checksum = zlib.crc32((_PACKAGE / name).read_bytes(), checksum)
    return f"{checksum:08x}"


def is_ready(kernel: Any) -> bool:
    """Say whether a compiled function can be called without first being compiled."""
    if not hasattr(kernel, "signatures"):  # Numba is switched off.
        return True
    return bool(kernel.signatures) or getattr(kernel._cache, "has_entries", False)


def compiled(
    function: Callable[..., object], *, sources: Sequence[str] = (), **options: bool | str
) -> Any:
    """Compile a function on its first call, keep it on disk, and run it without the GIL.

    Numba's cache notices a change only in the function's own file, so `sources` names the other
    files whose compiled code it calls, from the package's folder. `options` go to ``njit``.
    """
    if sources:
        function.__qualname__ += "_" + _edition(tuple(sources))
    dispatcher = njit(function, nogil=True, **options)
    with suppress(RuntimeError, OSError):  # No folder can be written to.
        dispatcher._cache = _Cache(function)
    return dispatcher
