"""A Dask cluster, of which only the workers with this very facetlab get work."""

import pickle
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from contextlib import suppress
from typing import TYPE_CHECKING

from facetlab.errors import InputError, LimitError
from facetlab.runtime import notes, progress
from facetlab.runtime.edition import edition
from facetlab.runtime.worker import Finished

if TYPE_CHECKING:
    from distributed import Client

_CONNECT_SECONDS = 10
# How long a cluster may be without a worker, since one may be starting.
_PATIENCE_SECONDS = 15
_SECONDS_BETWEEN_LOOKS = 1


def _guard() -> Callable[[bytes | None], object]:
    """Return a function that does a pickled job, or says in words why this worker must not.

    Being local, it travels by value. So it runs where facetlab is older or missing, and it may use
    none of this module's names.
    """
    expected = edition()

    def guarded(job: bytes | None) -> object:
        import importlib
        import pickle

        try:
            own = importlib.import_module("facetlab.runtime.edition").edition()
        except ImportError as error:
            return "has no facetlab" if error.name == "facetlab" else "has another facetlab"
        if own != expected:
            return "has another facetlab"
        return None if job is None else pickle.loads(job)()

    return guarded


def _connect(address: str) -> "Client":
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install facetlab's extra 'dask'.") from None
    with suppress(OSError, ValueError):
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    raise InputError(f"No Dask scheduler answers at '{address}'; expected tcp://HOST:PORT.")


class Cluster:
    """A connection to a scheduler. It waits for a usable worker, and must be closed.

    Every job checks its worker first, so one that joins later cannot return an answer either.
    """

    def __init__(self, address: str) -> None:
        self._address, self._client, self._guarded = address, _connect(address), _guard()
        #: The threads of each worker that may be used, and what is wrong with each of the others.
        self._usable: dict[str, int] = {}
        self._refused: dict[str, str] = {}
        self._only: dict[Future[Finished], set[str]] = {}
        self._last_look = self._last_usable = time.monotonic()
        try:
            while not self._look(InputError):
                progress.report(f"waiting for a Dask worker at {address}")
                time.sleep(_SECONDS_BETWEEN_LOOKS / 4)
        except BaseException:
            self.close()
            raise

    @property
    def size(self) -> int:
        """How many jobs can run at once."""
        return sum(self._usable.values())

    def _look(self, error: type[InputError | LimitError]) -> bool:
        """Check the workers that are new, and say whether any can be used."""
        try:
            live = self._client.nthreads()
            new = [w for w in live if w not in self._usable and w not in self._refused]
            faults = (
                self._client.run(self._guarded, None, workers=new, on_error="return") if new else {}
            )
        except OSError:
            raise self._lost() from None
        self._usable = {w: live[w] for w in live if w in self._usable or faults.get(w, "") is None}
        for worker, fault in faults.items():
            # An OSError means that the worker has just left.
            if fault is not None and not isinstance(fault, OSError):
                self._refused[worker] = fault if isinstance(fault, str) else "cannot run our code"
                notes.tell(f"The Dask worker {worker} {self._refused[worker]}, and gets no work.")
        self._last_look = time.monotonic()
        if self._usable:
            self._last_usable = self._last_look
        elif self._last_look - self._last_usable > _PATIENCE_SECONDS:
            refused = [f"{w} {self._refused[w]}" for w in live if w in self._refused]
            found = refused[0] if refused else f"none has been there for {_PATIENCE_SECONDS} s"
            raise error(
                f"The Dask cluster at {self._address} has no usable worker: {found}. Start "
                "workers that have the same facetlab and Python as this machine."
            )
        return bool(self._usable)

    def _lost(self) -> LimitError:
        return LimitError("The connection to the Dask scheduler (--scheduler) was lost.")

    def submit(self, job: Callable[[], Finished]) -> Future[Finished]:
        """Start a job. Its result is a string if it met a worker that must not be used."""
        only = {"workers": list(self._usable)} if self._refused and self._usable else {}
        executor = self._client.get_executor(pure=False, **only)
        future: Future[Finished] = executor.submit(self._guarded, pickle.dumps(job))
        if only:
            self._only[future] = set(self._usable)
        return future

    def to_repeat(self, running: Iterable[Future[Finished]]) -> list[Future[Finished]]:
        """Return the jobs that were refused, or whose workers have all left."""
        running = list(running)
        if self._client.status != "running" or any(future.cancelled() for future in running):
            raise self._lost()
        again = [
            f for f in running if f.done() and not f.exception() and isinstance(f.result(), str)
        ]
        if again or time.monotonic() > self._last_look + _SECONDS_BETWEEN_LOOKS:
            while not self._look(LimitError):
                progress.report(f"waiting for a Dask worker at {self._address}")
                time.sleep(_SECONDS_BETWEEN_LOOKS / 4)
            self._only = {f: self._only[f] for f in running if f in self._only and not f.done()}
            again += [f for f, only in self._only.items() if only.isdisjoint(self._usable)]
        return again

    def close(self) -> None:
        """Drop the connection, and with it the jobs that have not started."""
        self._client.close()
