"""Handing instances to workers in batches, and finding which instance passed a limit."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from facetlab.discovery.census.keys import Key
from facetlab.discovery.census.task import Allowance, Summary, Surveyor
from facetlab.json_types import JsonObject
from facetlab.runtime.pool import Pool

_LARGEST_BATCH = 32


class Job(NamedTuple):
    """An instance to compute, and the graph6 string of its graph's isomorphism class."""

    key: Key
    graph_class: str


class _Queue:
    """The jobs not yet handed out. Batches grow while instances are quick, and shrink if not."""

    def __init__(self, jobs: Iterable[Job]) -> None:
        self._fresh = iter(jobs)
        self.size = 1
        self.returned: deque[Job] = deque()
        #: Jobs that were lost together, and now go one by one.
        self.suspects: deque[Job] = deque()
        #: The batches that are out, by the identity of what the pool was given.
        self.out: dict[int, list[Job]] = {}

    def _next_batch(self) -> list[Job]:
        if self.suspects:
            return [self.suspects.popleft()]
        batch: list[Job] = []
        while len(batch) < self.size:
            job = self.returned.popleft() if self.returned else next(self._fresh, None)
            if job is None:
                break
            batch.append(job)
        return batch

    def tasks(self) -> Iterator[list[JsonObject]]:
        while batch := self._next_batch():
            task = [job.key.to_json() for job in batch]
            self.out[id(task)] = batch
            yield task


def _stop(status: str, allowance: Allowance) -> Summary:
    if status == "time-limit":
        reason = f"It passed the limit of {allowance.seconds:g} s; raise it with --time-limit."
        return {"status": "time", "reason": reason}
    if status == "memory-limit" and allowance.memory is not None:
        size = f"{allowance.memory / 2**20:,.0f} MiB"
        reason = f"It passed the limit of {size}; raise it with --memory-limit."
        return {"status": "memory", "reason": reason}
    return {"status": "failed", "reason": "Its worker process died."}


def surveyed(jobs: Iterable[Job], surveyor: Surveyor, pool: Pool) -> Iterator[tuple[Job, Summary]]:
    """Yield each job with its summary as it ends, reading only a few batches ahead."""
    queue, allowance = _Queue(jobs), surveyor.allowance
    died_once: set[Job] = set()
    while True:
        for task, finished in pool.run(
            surveyor, queue.tasks(), time_limit=allowance.seconds, memory_limit=allowance.memory
        ):
            batch = queue.out.pop(id(task))
            if finished.status == "done":
                done = len(finished.value)
                queue.returned += batch[done:]
                queue.size = min(2 * done, _LARGEST_BATCH) if done == len(batch) else done
                yield from zip(batch, finished.value, strict=False)
            elif len(batch) > 1:
                queue.suspects += batch
                queue.size = 1
            elif finished.status == "crashed" and batch[0] not in died_once:
                # The worker may have been killed from outside, through no fault of the instance.
                died_once.add(batch[0])
                queue.suspects += batch
            else:
                died_once.discard(batch[0])
                yield batch[0], _stop(finished.status, allowance)
        if not queue.returned and not queue.suspects:
            return
