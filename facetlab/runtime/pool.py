"""A pool of workers, local or behind a Dask scheduler.

Either way a task runs in a `Worker`, so that limits and crashes mean the same in both.
"""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextvars import copy_context
from functools import partial
from itertools import islice
from typing import Self, TypeVar

from facetlab.runtime import limits
from facetlab.runtime.cluster import Cluster
from facetlab.runtime.edition import edition, require_edition
from facetlab.runtime.machine import core_count
from facetlab.runtime.worker import Finished, Preparation, Worker

T = TypeVar("T")

_POLL_SECONDS = 0.1

_preparations: list[Preparation] = []
_own = threading.local()


def prepare_workers(function: Callable[..., object], *arguments: object) -> None:
    """Have every worker call an importable function before its next task, as to load a plugin."""
    if (function, arguments) not in _preparations:
        _preparations.append((function, arguments))


def _supervised(
    function: Callable[[T], object],
    task: T,
    preparations: Sequence[Preparation],
    bounds: tuple[float | None, int | None],
) -> Finished:
    """Run a task in the calling thread's own worker."""
    # A cluster's threads outlive a job, and must not bring its plugins to the next one.
    if getattr(_own, "preparations", preparations) != preparations:
        _own.worker.stop()
    if not hasattr(_own, "worker"):
        _own.worker = Worker()
    _own.preparations = preparations
    return _own.worker.call(function, task, preparations, *bounds)


class Pool:
    """Runs an importable function on picklable tasks. Use it in a ``with`` block.

    >>> with Pool(workers=1) as pool:
    ...     [(task, finished.value) for task, finished in pool.run(abs, [-3])]
    [(-3, 3)]
    """

    def __init__(self, *, workers: int | None = None, scheduler: str | None = None) -> None:
        self._workers: list[Worker] = []
        self._cluster = None if scheduler is None else Cluster(scheduler)
        if self._cluster is None:
            self.size = workers or core_count()
        else:
            self.size = max(self._cluster.size, workers or 1)
        # Each thread only waits for its own worker, and none starts before it is needed.
        self._threads = ThreadPoolExecutor(self.size, initializer=self._adopt)

    def _adopt(self) -> None:
        _own.worker = Worker()
        self._workers.append(_own.worker)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with limits.shielded():
            self._threads.shutdown(wait=False, cancel_futures=True)
            for worker in self._workers:
                worker.close()
            if self._cluster is not None:
                self._cluster.close()

    def _submit(
        self, function: Callable[[T], object], task: T, bounds: tuple[float | None, int | None]
    ) -> Future[Finished]:
        if self._cluster is None:
            job = partial(_supervised, function, task, tuple(_preparations), bounds)
            context = copy_context()
            return self._threads.submit(lambda: context.run(job))
        preparations = ((require_edition, (edition(),)), *_preparations)
        return self._cluster.submit(partial(_supervised, function, task, preparations, bounds))

    def run(
        self,
        function: Callable[[T], object],
        tasks: Iterable[T],
        *,
        time_limit: float | None = None,
        memory_limit: int | None = None,
        check: Callable[[], None] = limits.poll,
    ) -> Iterator[tuple[T, Finished]]:
        """Yield each task with its outcome as it ends, reading only a few tasks ahead.

        The limits are for each task: seconds, and bytes of its whole process. `check` is called
        now and then, and may end the run with an exception.
        """
        waiting, bounds = iter(tasks), (time_limit, memory_limit)
        running: dict[Future[Finished], T] = {}
        try:
            while True:
                for task in islice(waiting, 3 * self.size - len(running)):
                    running[self._submit(function, task, bounds)] = task
                if not running:
                    return
                check()
                done, _ = wait(running, timeout=_POLL_SECONDS, return_when=FIRST_COMPLETED)
                for future in () if self._cluster is None else self._cluster.to_repeat(running):
                    future.cancel()
                    task = running.pop(future)
                    running[self._submit(function, task, bounds)] = task
                for future in done & running.keys():
                    yield running.pop(future), _outcome(future)
        finally:
            for future in running:
                future.cancel()


def _outcome(future: Future[Finished]) -> Finished:
    # Dask retries the tasks of a lost worker, and gives up on one that was present at several.
    if type(future.exception()).__name__ == "KilledWorker":
        return Finished("crashed")
    return future.result()
