"""One child process that runs tasks, and that can be stopped without its consent.

A task that passes a limit, or crashes in compiled code, costs only its own process. The child is
started afresh rather than by `multiprocessing`, so a user's script needs no ``__main__`` guard.
The pickles below travel only between a parent and its own child.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from math import inf
from queue import Empty, SimpleQueue
from typing import IO, Any, Literal, TypeVar

from facetlab.errors import FacetlabError
from facetlab.runtime import limits
from facetlab.runtime.limits import COMPILING, LOADING, Uncounted
from facetlab.runtime.machine import resident_memory

Preparation = tuple[Callable[..., object], tuple[object, ...]]
T = TypeVar("T")

_POLL_SECONDS = 0.05
_PARENT_SECONDS = 0.2
_START = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from facetlab.runtime.worker import serve; serve(int(sys.argv[1]))"
)


@dataclass(frozen=True)
class Finished:
    """How a task ended. `value` is what it returned, if its status is ``done``."""

    status: Literal["done", "time-limit", "memory-limit", "crashed"]
    value: Any = None


@dataclass(frozen=True)
class _Loading:
    """A child's word that it begins or ends loading a kernel, with the bytes spent on that."""

    begins: bool = False
    compiled: int = 0
    loaded: int = 0


def _send(stream: IO[bytes], message: object) -> None:
    data = pickle.dumps(message)
    stream.write(len(data).to_bytes(8, "little") + data)
    stream.flush()


def _receive(stream: IO[bytes]) -> bytes:
    """Return the next message on a stream, or an empty one if the stream has ended."""
    size = int.from_bytes(stream.read(8), "little")
    return data if len(data := stream.read(size)) == size else b""


def _listen(stream: IO[bytes]) -> SimpleQueue[bytes]:
    """Return a queue of the messages that arrive on a stream, and an empty one when it ends."""
    inbox: SimpleQueue[bytes] = SimpleQueue()

    def relay() -> None:
        with stream:
            while data := _receive(stream):
                inbox.put(data)
        inbox.put(b"")

    threading.Thread(target=relay, daemon=True).start()
    return inbox


def _end_with_parent(parent: int) -> None:
    """End this process when its parent has ended, even in the middle of a task.

    No thread waits on the parent's pipe for that: on Windows, loading numpy's libraries hangs while
    another thread reads standard input.
    """
    if sys.platform == "win32":
        import psutil

        with suppress(psutil.NoSuchProcess):
            psutil.Process(parent).wait()
    else:
        while os.getppid() == parent:
            time.sleep(_PARENT_SECONDS)
    os._exit(0)


def serve(owner: int) -> None:
    """Run tasks from standard input, for the process `owner`."""
    # Ctrl-C is for the parent, which then stops the child.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # What a task reads or prints must not mix with the messages.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    # On Windows a launcher may stand between the two processes.
    parent = owner if sys.platform == "win32" else os.getppid()
    threading.Thread(target=_end_with_parent, args=[parent], daemon=True).start()

    def reply(message: object) -> None:
        try:
            _send(replies, message)
        except BrokenPipeError:
            os._exit(0)

    LOADING.observer = lambda begins: reply(_Loading(begins, COMPILING.size, LOADING.size))
    prepared = 0
    while request := _receive(requests):
        try:
            preparations, call = pickle.loads(request)
            for prepare, arguments in preparations[prepared:]:
                prepare(*arguments)
                prepared += 1
            function, task = pickle.loads(call)
            getattr(function, "prepare", lambda: None)()
            reply("started")
            reply(Finished("done", function(task)))
        except MemoryError:
            reply(Finished("memory-limit"))
        except FacetlabError as error:
            reply(error)
        except (Exception, SystemExit):
            reply(RuntimeError(f"A task failed in its worker:\n{traceback.format_exc()}"))
    os._exit(0)


class Worker:
    """The parent's handle on a child, which is started when needed and replaced when lost."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._inbox: SimpleQueue[bytes] = SimpleQueue()
        self._loading = _Loading()
        # What the child held before its first task, less what it had loaded by then.
        self._idle: int | None = None
        self._quota: limits.Quota | None = None
        self._closed = False
        self._lock = threading.Lock()

    def _started(self) -> "subprocess.Popen[bytes] | None":
        with self._lock:
            if not self._closed and (self._process is None or self._process.poll() is not None):
                self._process = subprocess.Popen(
                    [sys.executable, "-c", _START, str(os.getpid()), *sys.path],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
                    start_new_session=True,
                )
                assert self._process.stdout is not None
                self._inbox = _listen(self._process.stdout)
                self._loading, self._idle = _Loading(), None
            return self._process

    def call(
        self,
        function: Callable[[T], object],
        task: T,
        preparations: Sequence[Preparation],
        time_limit: float | None,
        memory_limit: int | None,
    ) -> Finished:
        """Run one task, and raise its exceptions.

        The clock starts once its imports are done, and the function's `prepare` if it has one. It
        stands still while the child compiles, and so does the clock of this process's own limits.
        """
        if (process := self._started()) is None:
            return Finished("crashed")
        assert process.stdin is not None
        with suppress(OSError, ValueError):  # The child has ended, which its pipe will tell.
            _send(process.stdin, (preparations, pickle.dumps((function, task))))
        deadline, pauses = inf, Uncounted()
        with ExitStack() as paused:
            while True:
                try:
                    data = self._inbox.get(timeout=_POLL_SECONDS)
                except Empty:
                    if pauses.clock() > deadline:
                        return self._lost("time-limit")
                    if not pauses.depth and self._is_over(process.pid, memory_limit):
                        return self._lost("memory-limit")
                    continue
                if not data:
                    return self._lost("crashed")
                reply = pickle.loads(data)
                if isinstance(reply, Exception):
                    raise reply
                if isinstance(reply, Finished):
                    return reply
                if isinstance(reply, _Loading):
                    self._loading = reply
                    paused.close()
                    for uncounted in (pauses, LOADING) if reply.begins else ():
                        paused.enter_context(uncounted)
                    continue
                if self._idle is None:
                    self._idle = resident_memory(process.pid) - self._loading.loaded
                if time_limit is not None:
                    deadline = pauses.clock() + time_limit

    def _is_over(self, process: int, memory_limit: int | None) -> bool:
        """Say whether the child passes its own limit, and count it against this process's."""
        quota = limits.current()
        if memory_limit is None and quota is None:
            return False
        size = resident_memory(process)
        if quota is not None and self._idle is not None:
            self._quota = quota
            quota.count_worker(id(self), size - self._idle - self._loading.loaded)
        return memory_limit is not None and size - self._loading.compiled > memory_limit

    def _lost(self, status: Literal["time-limit", "memory-limit", "crashed"]) -> Finished:
        self.stop()
        return Finished(status)

    def stop(self) -> None:
        """End the child now."""
        with self._lock:
            process, self._process = self._process, None
        if process is not None and process.stdin is not None:
            process.kill()
            process.wait()
            with suppress(OSError):
                process.stdin.close()
        if self._quota is not None:
            self._quota.count_worker(id(self), 0)

    def close(self) -> None:
        """End the child, and start no other."""
        self._closed = True
        self.stop()
