"""One allowance of time and memory for a whole command or call.

`limited` sets it. Work calls `poll`, which raises `StoppedError` once it is used up;
`progress.report` and `Budget.spend` do that too. A stage that has something to give when it is
stopped puts its loop in a `stoppable` block.

Code that never polls, such as a user's generator or igraph, is interrupted by a timer signal, as by
Ctrl-C. That needs the main thread of a POSIX system; elsewhere only polls stop the work. A thread
inherits the limits if it is started through ``contextvars.copy_context().run``.
"""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from math import inf
from numbers import Integral, Real
from types import FrameType
from typing import Any

from facetlab.errors import InputError, LimitError
from facetlab.runtime.machine import resident_memory

#: The seconds that a stage may take past the time limit, to make a partial answer of use.
OVERTIME = 1.0

# Libraries that load on first use would pass a small memory limit by themselves.
_LEAST_ROOM = 64 << 20
_SECONDS_BETWEEN_READINGS = 0.02
_TIMER_SECONDS = 0.1


class StoppedError(LimitError):
    """A limit of time or memory was reached. `asked` says whether it was the user's own."""

    def __init__(self, message: str, asked: bool = True) -> None:
        super().__init__(message)
        self.asked = asked

    def sentence(self) -> str:
        """Return the message, for a partial answer. A caller who set no limit gets the error."""
        if not self.asked:
            raise LimitError(str(self)) from None
        return str(self)


class Preempted(BaseException):
    """Leaves code that did not poll, at any line. No ``except Exception`` can swallow it."""


class Uncounted:
    """A kind of work that no limit counts, with the seconds and bytes that it has taken so far.

    Use it in a ``with`` block. Blocks may nest, and overlap between threads.
    """

    def __init__(self) -> None:
        self.depth = self.size = 0
        # The seconds of the finished blocks, and when the open one began; replaced as a whole.
        self._times: tuple[float, float | None] = 0.0, None
        self._size_before = 0
        self._lock = threading.Lock()
        #: Told when this kind of work begins (True) and ends (False).
        self.observer: Callable[[bool], None] = lambda _: None

    def __enter__(self) -> None:
        with self._lock:
            self.depth += 1
            if self.depth == 1:
                self._times = self._times[0], time.monotonic()
                self._size_before = resident_memory()
                self.observer(True)

    def __exit__(self, *_: object) -> None:
        with self._lock:
            if self.depth == 1:
                self.size += max(resident_memory() - self._size_before, 0)
                self._times = time.monotonic() - self.clock(), None
                self.observer(False)
            self.depth -= 1

    def clock(self) -> float:
        """Return the seconds on a clock that stands still during this kind of work."""
        seconds, since = self._times
        return (time.monotonic() if since is None else since) - seconds


#: Importing Numba, and loading or compiling kernels. `COMPILING` is the last of these alone.
LOADING, COMPILING = Uncounted(), Uncounted()


def clock() -> float:
    """Return the seconds on the clock that time limits go by."""
    return LOADING.clock()


def check_positive(name: str, value: object, kind: type = Integral) -> None:
    """Refuse an option that is neither None nor a positive number of a kind."""
    number: Any = value
    if value is not None and not (
        isinstance(value, kind) and isinstance(value, Real) and number > 0
    ):
        expected = "a positive integer" if kind is Integral else "a positive number"
        raise InputError(f"The option {name} is {value!r}, but must be {expected}.")


def time_sentence(seconds: float) -> str:
    """Return what a run says when it stops at a time limit."""
    return f"The run stopped at its time limit of {seconds:g} s (--time-limit)."


def memory_sentence(size: int) -> str:
    """Return what a run says when it stops at a memory limit."""
    return f"The run stopped at its memory limit of {size / 2**20:,.5g} MiB (--memory-limit)."


class Quota:
    """The limits of one `limited` block, within those of the blocks around it."""

    def __init__(
        self, time_limit: float | None, memory_limit: int | None, *, whole_process: bool = False
    ) -> None:
        self.time_limit, self.memory_limit = time_limit, memory_limit
        self.deadline = inf if time_limit is None else clock() + float(time_limit)
        outer = _current.get()
        self.chain: tuple[Quota, ...] = (self, *(outer.chain if outer else ()))
        #: The sentence of the first stop, once some work has been cut short.
        self.stopped: str | None = None
        self._had_overtime = False
        self._workers: dict[int, int] = {}
        start = 0 if memory_limit is None else resident_memory()
        self._idle = start - LOADING.size
        self._base = -COMPILING.size if whole_process else self._idle
        self._excluded = COMPILING if whole_process else LOADING
        self._used, self._next_reading = start, -inf
        self._most_used = start

    @property
    def seconds_left(self) -> float:
        """The time until the nearest deadline; negative after it."""
        return min(quota.deadline for quota in self.chain) - clock()

    @property
    def ceiling(self) -> float:
        """The resident memory at which this block's own limit is reached."""
        if self.memory_limit is None:
            return inf
        limit = self._base + self._excluded.size + self.memory_limit
        return max(limit, self._idle + LOADING.size + _LEAST_ROOM)

    @property
    def overrun(self) -> str | None:
        """A sentence, if the libraries left so little room that the work was let past its limit."""
        if self.memory_limit is None:
            return None
        beyond = self._base + self._excluded.size
        if min(self._most_used, self.ceiling) <= beyond + self.memory_limit:
            return None
        allowed = int(self.ceiling - beyond)
        return (
            f"The run passed --memory-limit: Python and the libraries take "
            f"{allowed - _LEAST_ROOM >> 20} MiB, and the work always gets {_LEAST_ROOM >> 20} MiB "
            f"more, so it was held to {allowed >> 20} MiB instead."
        )

    def reason(self, more: int = 0) -> str | None:
        """Return a sentence if a limit is passed, or would be by so many more bytes."""
        now = clock()
        for quota in self.chain:
            if quota.time_limit is not None and now > quota.deadline:
                return time_sentence(float(quota.time_limit))
            if quota.memory_limit is not None and not LOADING.depth:
                if more or now >= quota._next_reading:
                    quota._used = resident_memory() + sum(quota._workers.copy().values())
                    quota._most_used = max(quota._most_used, quota._used)
                    # Memory that was given back must be seen at once.
                    over = quota._used > quota.ceiling
                    quota._next_reading = now if over else now + _SECONDS_BETWEEN_READINGS
                if quota._used + more > quota.ceiling:
                    return memory_sentence(quota.memory_limit)
        return None

    def count_worker(self, worker: int, size: int) -> None:
        """Count the bytes by which a worker process has grown since it was ready."""
        for quota in self.chain:
            quota._workers[worker] = max(size, 0)

    def grant_overtime(self) -> None:
        """Let the work go on for `OVERTIME`, to put a partial answer together. It counts once."""
        for quota in self.chain:
            if not quota._had_overtime:
                quota.deadline, quota._had_overtime = max(quota.deadline, clock() + OVERTIME), True

    def record(self, sentence: str) -> str:
        """Note that some work was cut short, and return the sentence that says why."""
        for quota in self.chain:
            quota.stopped = quota.stopped or sentence
        return sentence


@dataclass
class Stop:
    """How a `stoppable` block ended: `reason` is None if it ran to its end."""

    reason: str | None = None


_current: ContextVar[Quota | None] = ContextVar("quota", default=None)
_stop: ContextVar[Stop | None] = ContextVar("stop", default=None)


def current() -> Quota | None:
    """Return the limits in force, if there are any."""
    return _current.get()


def poll(more: int = 0) -> None:
    """Raise `StoppedError` if a limit is passed, or would be by so many more bytes."""
    quota = _current.get()
    if quota is not None and (reason := quota.reason(more)) is not None:
        raise StoppedError(quota.record(reason))


def was_stopped() -> bool:
    """Say whether the limits in force have cut any work short."""
    quota = _current.get()
    return quota is not None and quota.stopped is not None


def seconds_left() -> float:
    """Return the time that is left, for a solver with a limit of its own; infinite if all is."""
    quota = _current.get()
    return inf if quota is None else max(quota.seconds_left, 0.0)


def bytes_left() -> int | None:
    """Return the memory that is left, for a block with limits of its own; None if all is."""
    quota = _current.get()
    ceiling = min(each.ceiling for each in quota.chain) if quota else inf
    return None if ceiling == inf else max(int(ceiling) - resident_memory(), 1)


@contextmanager
def limited(*, time_limit: float | None = None, memory_limit: int | None = None) -> Iterator[None]:
    """Hold all the work in a ``with`` block to so many seconds, and so many more bytes.

    Work that passes a limit raises `LimitError`. Compiling counts against neither limit.

    >>> import facetlab
    >>> with facetlab.limited(time_limit=0.01):
    ...     facetlab.facets("connected-subgraph", "grid:4x4")  # doctest: +IGNORE_EXCEPTION_DETAIL
    Traceback (most recent call last):
    StoppedError: The run stopped at its time limit of 0.01 s (--time-limit).
    """
    check_positive("time_limit", time_limit, Real)
    check_positive("memory_limit", memory_limit)
    if time_limit is None and memory_limit is None:
        yield
    else:
        with enforcing(Quota(time_limit, memory_limit)):
            yield


@contextmanager
def enforcing(quota: Quota) -> Iterator[None]:
    """Put a quota in force for a block."""
    token = _current.set(quota)
    try:
        with _timer():
            yield
    except Preempted as stop:
        raise StoppedError(str(stop)) from None
    finally:
        _current.reset(token)


@contextmanager
def stoppable() -> Iterator[Stop]:
    """End a block without an error when a limit is reached, and say so in what is yielded.

    The block may be left at any line. So record each result in one step, such as an ``append``,
    and afterwards treat whatever is not recorded as undecided.

    >>> found = []
    >>> with limited(time_limit=0.01), stoppable() as stop:
    ...     while True:
    ...         poll()
    ...         found.append(len(found))
    >>> stop.reason
    'The run stopped at its time limit of 0.01 s (--time-limit).'
    """
    stop = Stop()
    token = _stop.set(stop)
    try:
        yield stop
    except (StoppedError, Preempted) as error:
        stop.reason = error.sentence() if isinstance(error, StoppedError) else str(error)
    finally:
        _stop.reset(token)


@contextmanager
def shielded() -> Iterator[None]:
    """Lift the limits for a block: one that puts a partial answer together, or stops by itself."""
    token = _current.set(None)
    try:
        yield
    finally:
        _current.reset(token)


@contextmanager
def _shifted(seconds: float) -> Iterator[None]:
    quota = _current.get()
    deadlines = {each: each.deadline for each in (quota.chain if quota else ())}
    try:
        for each in deadlines:
            each.deadline += seconds
        yield
    finally:
        for each, deadline in deadlines.items():
            each.deadline = deadline


def reserving(share: float) -> AbstractContextManager[None]:
    """End a block early, so that a share of the time that is left stays for the next stage."""
    left = seconds_left()
    return _shifted(0 if left == inf else -share * left)


def overtime(seconds: float = OVERTIME) -> AbstractContextManager[None]:
    """Let a block have at least so many seconds, even past the time limit."""
    quota = _current.get()
    return _shifted(0 if quota is None else max(seconds - quota.seconds_left, 0))


def _is_fragile(frame: FrameType | None) -> bool:
    """Say whether an import, a lock or this module's own state could be left half done."""
    if frame is not None and frame.f_globals.get("__name__") in ("contextlib", "threading"):
        return True
    while frame is not None:
        if frame.f_globals is globals() or frame.f_code.co_filename.startswith("<frozen importlib"):
            return True
        frame = frame.f_back
    return False


@contextmanager
def _timer() -> Iterator[None]:
    """Interrupt the main thread when it has passed a limit for two ticks without polling."""
    if (
        not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGALRM) != signal.SIG_DFL
        or signal.getitimer(signal.ITIMER_REAL)[0]
    ):
        yield
        return
    was_over = False

    def tick(_: int, frame: FrameType | None) -> None:
        nonlocal was_over
        quota = _current.get()
        # After a stop, the code outside `stoppable` blocks is putting the partial answer together.
        if quota is None or LOADING.depth or (quota.stopped and _stop.get() is None):
            was_over = False
            return
        reason = quota.reason()
        is_due, was_over = was_over, reason is not None
        if reason is not None and is_due and not _is_fragile(frame):
            was_over = False
            raise Preempted(quota.record(reason))

    signal.signal(signal.SIGALRM, tick)
    signal.setitimer(signal.ITIMER_REAL, _TIMER_SECONDS, _TIMER_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
