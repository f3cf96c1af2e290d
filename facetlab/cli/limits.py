"""``--time-limit`` and ``--memory-limit``, which bound the whole of a command."""

import os
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import click

from facetlab.cli.console import STOPPED, Meter, leave_now, show_json
from facetlab.errors import FacetlabError
from facetlab.runtime import limits, notes
from facetlab.runtime.machine import resident_memory

# How long after its time limit a command may go on: if it has not noticed the limit, and if it
# is putting its partial answer together.
_UNNOTICED_SECONDS, _ANSWER_SECONDS, _ANSWER_SHARE = 4.0, 15.0, 0.1
_WATCH_SECONDS = 0.1


def memory_size(_context: object, _option: object, text: str | None) -> int | None:
    """Read a size such as 500M or 4G. A bare number is in megabytes."""
    if text is None:
        return None
    found = re.fullmatch(r"(\d{1,30}(?:\.\d+)?) *([kmgt]?)(?:i?b)?", text.strip().lower())
    if not found or not float(found[1]):
        raise click.BadParameter(f"'{text}' is not a size such as 500M or 4G.")
    return max(int(float(found[1]) * 1024 ** " kmgt".index(found[2] or "m")), 1)


def _seconds(_context: object, _option: object, seconds: float | None) -> float | None:
    if seconds is not None and not seconds > 0:
        raise click.BadParameter(f"{seconds:g} is not a positive number of seconds.")
    return seconds


LIMIT_OPTIONS = {
    "time_limit": click.option(
        "--time-limit",
        type=float,
        callback=_seconds,
        metavar="SECONDS",
        help="Stop then, with what has been found so far.",
    ),
    "memory_limit": click.option(
        "--memory-limit", callback=memory_size, metavar="SIZE", help="The same, such as 4G."
    ),
}


def bound(command: click.Command) -> None:
    """Give a command the two flags, unless it declares them itself, and hold it to them.

    A command in which any work was cut short ends with status 3, whatever it returns.
    """
    own = {parameter.name for parameter in command.params}
    for name in LIMIT_OPTIONS:
        if name not in own:
            LIMIT_OPTIONS[name](command)
    work = command.callback
    assert work is not None

    def bounded(**values: Any) -> object:
        seconds, size = (values[n] if n in own else values.pop(n) for n in LIMIT_OPTIONS)
        if seconds is None and size is None:
            return work(**values)
        meter, as_json = click.get_current_context().obj, bool(values.get("as_json"))
        quota = meter.quota = limits.Quota(seconds, size, whole_process=meter.owns_process)
        try:
            with _backstop(quota, meter, as_json), limits.enforcing(quota):
                status = work(**values)
        except limits.StoppedError as stop:
            quota.record(stop.sentence())
        except FacetlabError:
            _answer_if_stopped(quota, meter, as_json)
            raise
        else:
            if quota.stopped is None:
                return status
        finally:
            notes.tell(*filter(None, [quota.overrun]))
        _answer_if_stopped(quota, meter, as_json)
        meter.clear()
        click.echo(f"facetlab: {quota.stopped}", err=True)
        return STOPPED

    command.callback = bounded


def _answer_if_stopped(quota: limits.Quota, meter: Meter, as_json: bool) -> None:
    """Print the JSON of a run that was stopped before it had anything to give."""
    if quota.stopped is not None and as_json and not meter.answered:
        answer = {"version": 1, "status": "stopped", "complete": False, "stopped": quota.stopped}
        show_json(answer | {"stage": meter.stage})


@contextmanager
def _backstop(quota: limits.Quota, meter: Meter, as_json: bool) -> Iterator[None]:
    """End the process if it goes far past a limit, in a call that nothing else can interrupt."""
    ended = threading.Event()
    deadline, to_answer = quota.deadline, _ANSWER_SECONDS + _ANSWER_SHARE * (quota.time_limit or 0)

    def watch() -> None:
        while not ended.wait(_WATCH_SECONDS):
            latest = deadline + (to_answer if quota.stopped else _UNNOTICED_SECONDS)
            is_far_past = limits.clock() > latest or resident_memory() > 1.5 * quota.ceiling
            if is_far_past and (reason := quota.reason()) is not None:
                with meter.output, suppress(FacetlabError):
                    quota.record(reason)
                    _answer_if_stopped(quota, meter, as_json)
                    os.write(2, f"facetlab: {reason}\n".encode())
                    leave_now(STOPPED)

    if meter.owns_process:
        threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
