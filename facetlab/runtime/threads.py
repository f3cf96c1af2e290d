"""A thread pool for nested tasks, in which only so many threads run at a time.

A thread runs only while it holds a permit. It releases the permit while it waits for its subtasks,
and the first of them to end hands its own permit over. So any thread, however deep in a recursion,
can see that a permit is free and split its work, and no wait can block the tasks that it waits for.
"""

import sys
import threading
from collections import deque
from collections.abc import Callable, Collection
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")

_POLL_SECONDS = 0.1

_own = threading.local()


class Task:
    """Work for another thread, which may turn out not to be needed."""

    def __init__(self, work: Callable[[], object]) -> None:
        self.work = work
        self.future: Future[Any] = Future()
        self.parent: Task | None = getattr(_own, "task", None)
        # Set once the thread that waits for this task has a permit again.
        self.wakeup: threading.Event | None = None
        self.cancelled = False

    def cancel(self) -> None:
        """Have the task, and those that it submitted, give up at their next check."""
        self.cancelled = True


def is_cancelled() -> bool:
    """Say whether the calling thread works on a task that is no longer needed."""
    task: Task | None = getattr(_own, "task", None)
    while task is not None and not task.cancelled:
        task = task.parent
    return task is not None


class ThreadPool:
    """Runs tasks on `size` permits, of which the thread that makes the pool holds one."""

    def __init__(self, size: int) -> None:
        self._free = size - 1
        self._queue: deque[Task] = deque()
        self._lock = threading.Lock()
        self._closed = False
        # The permits bound the threads that run; those that wait add one for each level.
        self._threads = ThreadPoolExecutor(sys.maxsize, thread_name_prefix="facetlab-hull")

    @property
    def spare(self) -> int:
        """The free permits, less the tasks that are waiting for one."""
        return self._free - len(self._queue)

    def submit(self, work: Callable[[], object], after: Future[T] | None = None) -> Task:
        """Start some work as soon as a permit is free, but not before a future is done."""
        task = Task(work)
        if after is None:
            self._enqueue(task)
        else:
            after.add_done_callback(lambda _: self._enqueue(task))
        return task

    def first_done(self, tasks: Collection[Task], check: Callable[[], None]) -> Task:
        """Return one of the caller's tasks that has ended, calling `check` while it waits."""
        wakeup = threading.Event()
        with self._lock:
            if any(task.future.done() for task in tasks):
                wakeup.set()
            else:
                for task in tasks:
                    task.wakeup = wakeup
                self._free += 1
                self._start_queued()
        try:
            while not wakeup.wait(_POLL_SECONDS):
                check()
        finally:
            with self._lock:
                if not wakeup.is_set():
                    wakeup.set()
                    self._free -= 1
        return next(task for task in tasks if task.future.done())

    def close(self) -> None:
        """Start no more tasks, and wait for those under way."""
        with self._lock:
            self._closed = True
        self._threads.shutdown()

    def _enqueue(self, task: Task) -> None:
        with self._lock:
            self._queue.append(task)
            self._start_queued()

    def _start_queued(self) -> None:
        while self._queue and self._free > 0 and not self._closed:
            self._free -= 1
            self._threads.submit(self._run, self._queue.popleft())

    def _run(self, task: Task) -> None:
        _own.task, result, error = task, None, None
        try:
            result = task.work()
        except BaseException as caught:
            error = caught
        _own.task = None
        with self._lock:
            if error is None:
                task.future.set_result(result)
            else:
                task.future.set_exception(error)
            if task.wakeup is not None and not task.wakeup.is_set():
                task.wakeup.set()
            else:
                self._free += 1
                self._start_queued()
