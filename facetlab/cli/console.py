"""What every command shares on the way out: exit statuses, JSON, progress and Ctrl-C."""

import json
import os
import signal
import socket
import sys
import threading
import time
from typing import TYPE_CHECKING, ClassVar, NoReturn, Self

import click

from facetlab.errors import InputError
from facetlab.reports.fitting import fitted
from facetlab.runtime import limits, notes

if TYPE_CHECKING:
    from rich.progress import Progress

MISMATCH, BAD_INPUT, STOPPED, INTERRUPTED = 1, 2, 3, 130

_QUIET_SECONDS = 1.5
_LOG_SECONDS = 10.0
_REPEAT_SECONDS = 0.5
_GRACE_SECONDS = 0.6


class Meter:
    """Shows progress on standard error once work has taken a moment: a bar, or lines in a log.

    A thread repeats the latest report, so that a stage which reports only once is seen too. The
    meter also knows what the command's end depends on: its limits, and whether it has answered.
    """

    current: ClassVar["Meter | None"] = None

    def __init__(self, *, owns_process: bool = False) -> None:
        self.owns_process = owns_process
        self.quota: limits.Quota | None = None
        self.stage: str | None = None
        self.answered = False
        #: How long after Ctrl-C the command may take to give its partial answer.
        self.grace = _GRACE_SECONDS
        #: Held while an answer is printed, so that it is printed whole.
        self.output = threading.RLock()
        self._due = time.monotonic() + _QUIET_SECONDS
        self._bar: Progress | None = None
        self._latest: tuple[str, int | None, int | None] | None = None
        self._drawing = threading.Lock()
        self._ended = threading.Event()

    def __enter__(self) -> Self:
        Meter.current = self
        threading.Thread(target=self._repeat, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        self.clear()
        Meter.current = None

    def __call__(self, stage: str, done: int | None, total: int | None) -> None:
        self.stage, self._latest = stage, (stage, done, total)
        self._draw_if_due()

    def _repeat(self) -> None:
        while not self._ended.wait(_REPEAT_SECONDS):
            self._draw_if_due()

    def _draw_if_due(self) -> None:
        if time.monotonic() >= self._due:
            with limits.shielded(), self._drawing:
                if self._latest is not None:
                    self._draw(*self._latest)

    def _draw(self, stage: str, done: int | None, total: int | None) -> None:
        now = time.monotonic()
        amount = "" if done is None else f"{done:,}" + ("" if total is None else f" of {total:,}")
        text = f"{stage}: {amount}" if amount else stage
        if not sys.stderr.isatty():
            self._due = now + _LOG_SECONDS
            click.echo(text, err=True)
            return
        self._due = now + 0.1
        if self._bar is None:
            from rich.console import Console
            from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

            columns = SpinnerColumn(), TextColumn("{task.description}", markup=False)
            self._bar = Progress(
                *columns,
                TimeElapsedColumn(),
                console=Console(stderr=True),
                transient=True,
                redirect_stdout=False,
            )
            self._bar.add_task(text, total=None)
            self._bar.start()
        self._bar.update(self._bar.task_ids[0], description=text)

    def clear(self) -> None:
        """Take the bar off the screen."""
        with self._drawing:
            self._latest = None
            if self._bar is not None:
                self._bar.stop()
                self._bar = None


def show_notes(beside: str = "") -> None:
    """Print on standard error the notes on the input that a result's text does not repeat."""
    for note in notes.take():
        if note not in beside:
            line = f"Note: {note}"
            click.echo(fitted(line) if sys.stderr.isatty() else line, err=True)


def show(text: str, *, verbatim: bool = False) -> None:
    """Print a result on standard output, after the notes on its input that it lacks.

    It is fitted to the terminal, unless it is `verbatim`, as JSON or a file's content is.
    """
    meter = Meter.current or Meter()
    try:
        with limits.shielded(), meter.output:
            meter.clear()
            show_notes(text)
            meter.answered = True
            click.echo(text if verbatim else fitted(text))
    except OSError as error:
        # Python would fail again when it flushes the stream at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # A reader such as `head` has seen enough; the files and the exit status still count.
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"Cannot write to standard output: {error.strerror}.") from None


def show_json(data: object) -> None:
    """Print a result as one line of JSON. Notes on the input join its key ``notes``.

    If a limit cut any work short, the key ``stopped`` says which.
    """
    quota = Meter.current.quota if Meter.current else None
    if isinstance(data, dict) and quota and quota.stopped and data.get("stopped") is None:
        data = data | {"stopped": quota.stopped}
    if isinstance(data, dict) and (told := notes.take()):
        data = data | {"notes": list(dict.fromkeys([*data.get("notes", ()), *told]))}
    show(json.dumps(data), verbatim=True)


def leave_now(status: int) -> NoReturn:
    """End the process from any thread, without waiting for the others."""
    if sys.stderr.isatty():
        os.write(2, b"\x1b[?25h\n")  # The progress bar has hidden the cursor.
    os._exit(status)


def stop_promptly_on_interrupt() -> threading.Event:
    """End the process soon after Ctrl-C, even if compiled code has not yet seen the signal.

    Return an event that is set by Ctrl-C, since libraries turn it into errors of their own.
    """
    pressed = threading.Event()

    def interrupt(*_: object) -> None:
        pressed.set()
        raise KeyboardInterrupt

    # A background job ignores the signal, and must go on doing so.
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, interrupt)
    heard, told = socket.socketpair()
    told.setblocking(False)
    signal.set_wakeup_fd(told.fileno(), warn_on_full_buffer=False)

    def watch() -> None:
        with heard, told:
            while heard.recv(1) != bytes([signal.SIGINT]):
                pass
            time.sleep(meter.grace if (meter := Meter.current) else _GRACE_SECONDS)
            leave_now(INTERRUPTED)

    threading.Thread(target=watch, daemon=True).start()
    return pressed
