"""The limits of one hull computation, its threads and its checkpoint."""

import threading
import weakref
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import Future
from contextlib import ExitStack
from functools import cache, partial
from math import inf, prod
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from facetlab.runtime import limits
from facetlab.runtime.checkpoint import Checkpoint
from facetlab.runtime.limits import StoppedError
from facetlab.runtime.machine import core_count, memory_size
from facetlab.runtime.threads import Task, ThreadPool, is_cancelled

T = TypeVar("T")

# Arrays below this size are not worth counting.
_SMALL = 1 << 16


@cache
def default_memory_limit() -> int:
    """Return half of the memory that this machine, or this container, has."""
    return memory_size() // 2


def aligned_zeros(shape: Sequence[int], dtype: type = np.int64) -> NDArray[Any]:
    """Return zeros on cache lines of their own, so that threads do not slow each other."""
    size = prod(shape) * np.dtype(dtype).itemsize
    memory = np.zeros(size + 128, dtype=np.uint8)
    start = -memory.__array_interface__["data"][0] % 64
    return memory[start : start + size].view(dtype).reshape(shape)


class Watch:
    """What long work consults between its steps. Use it in a ``with`` block.

    `memory_limit` bounds the arrays that it hands out. The limits of the whole run apply as well.
    """

    def __init__(
        self,
        threads: int | None = 1,
        time_limit: float | None = None,
        memory_limit: int | None = None,
    ) -> None:
        self.size = threads or core_count()
        self._time_limit, self.memory_limit = time_limit, memory_limit
        self._checkpoint: Checkpoint | None = None
        self._start = limits.clock()
        self.deadline = inf if time_limit is None else self._start + float(time_limit)
        self._held: dict[int, int] = {}
        self._owner = threading.get_ident()
        self._pool: ThreadPool | None = None
        self._abandoned = False
        self._quota: limits.Quota | None = None
        self._shield: ExitStack | None = None

    def __enter__(self) -> Self:
        self._quota, self._shield = limits.current(), ExitStack()
        if (
            self._quota is not None
            and (end := self._start + self._quota.seconds_left) < self.deadline
        ):
            self.deadline = end
            self._time_limit = min(self._quota.chain, key=lambda quota: quota.deadline).time_limit
        # The work may stop only in `check`, where its state is fit for the checkpoint.
        self._shield.enter_context(limits.shielded())
        return self

    def __exit__(self, *_: object) -> None:
        assert self._shield is not None
        with self._shield:
            if self._pool is not None:
                self._abandoned = True
                self._pool.close()
            # What is asked of the result afterwards is held only to the limits in force then.
            self._pool = self._checkpoint = self.memory_limit = self._quota = None
            self._abandoned, self.deadline, self.size = False, inf, 1
        self._shield = None

    @property
    def threads(self) -> int:
        """How many tasks would start at once, if the caller submitted them and then waited."""
        return self.size if self._pool is None else 1 + self._pool.spare

    @property
    def checkpoint(self) -> Checkpoint | None:
        """The checkpoint, if there is one; another thread's work is not kept in it."""
        return self._checkpoint if threading.get_ident() == self._owner else None

    @checkpoint.setter
    def checkpoint(self, checkpoint: Checkpoint) -> None:
        self._checkpoint = checkpoint

    def submit(self, work: Callable[[], object]) -> Task:
        """Hand some work to another thread."""
        if self._pool is None:
            self._pool = ThreadPool(self.size)
        return self._pool.submit(work)

    def first_done(
        self, tasks: Collection[Task], meanwhile: Callable[[], None] = lambda: None
    ) -> Task:
        """Wait for one of the caller's tasks to end, and return it."""

        def poll() -> None:
            self.check()
            meanwhile()

        assert self._pool is not None
        return self._pool.first_done(tasks, poll)

    def wait_for(self, future: Future[T]) -> None:
        """Leave the caller's permit to the others until one of them has finished something."""
        assert self._pool is not None
        self.first_done([self._pool.submit(lambda: None, after=future)])

    def together(self, work: Callable[[int], None], threads: int) -> None:
        """Call `work` in so many threads, this one among them, with a number for each."""
        others = [self.submit(partial(work, number)) for number in range(1, threads)]
        work(0)
        self.join(others)

    def join(self, tasks: Sequence[Task]) -> None:
        """Wait for all of some tasks."""
        for task in tasks:
            self.first_done([task]).future.result()

    @property
    def time_used(self) -> float:
        """The share of the time limit that has passed."""
        return (limits.clock() - self._start) / max(self.deadline - self._start, 1e-9)

    def check(self) -> None:
        """Stop if a limit is passed, and save the checkpoint if that is due."""
        if self._abandoned or is_cancelled() or limits.clock() > self.deadline:
            raise self.out_of_time()
        self._poll(0)
        if (checkpoint := self.checkpoint) is not None:
            checkpoint.save_if_due()

    def _poll(self, more: int) -> None:
        if self._quota is None:
            limits.poll(more)
        elif (reason := self._quota.reason(more)) is not None:
            raise StoppedError(reason)

    def out_of_time(self) -> StoppedError:
        """Return the error for the time limit."""
        return StoppedError(
            f"The hull stopped at its time limit of {float(self._time_limit or 0):g} s "
            "(--time-limit)."
        )

    def out_of_memory(self) -> StoppedError:
        """Return the error for the memory limit."""
        size = f"{(self.memory_limit or default_memory_limit()) / 2**20:,.5g} MiB"
        if self.memory_limit is not None:
            return StoppedError(f"The hull stopped at its memory limit of {size} (--memory-limit).")
        return StoppedError(
            f"The hull needs more than {size}, half of this machine's memory; --memory-limit sets "
            "another limit, and gives the facets found within it.",
            asked=False,
        )

    def allow(self, size: int) -> None:
        """Stop if so many more bytes would pass the memory limit."""
        if size + sum(self._held.copy().values()) > (self.memory_limit or default_memory_limit()):
            raise self.out_of_memory()
        self._poll(size)

    def zeros(self, *shape: int, dtype: type = np.int64) -> NDArray[Any]:
        """Return a new array, which counts against the memory limit while it lives."""
        size = prod(shape) * np.dtype(dtype).itemsize
        if size < _SMALL:
            return np.zeros(shape, dtype=dtype)
        self.allow(size)
        array = aligned_zeros(shape, dtype)
        self._held[id(array.base)] = size
        weakref.finalize(array.base, self._held.pop, id(array.base), None).atexit = False
        return array
