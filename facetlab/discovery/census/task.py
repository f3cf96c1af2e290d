"""The work on one instance. Only plain data goes to a worker and comes back."""

import time
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cache
from itertools import product
from math import inf
from typing import Required, TypedDict

from facetlab.classify.matching import classify
from facetlab.classify.result import Orbit, Result
from facetlab.core.family import DEFAULT_BUDGET
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.core.polytope import Limits, Polytope
from facetlab.errors import InputError, LimitError
from facetlab.geometry.hull import HullOptions, convex_hull
from facetlab.geometry.points import PointSet
from facetlab.graphs.isomorphism import automorphisms
from facetlab.json_types import JsonObject
from facetlab.models import get_model, model_names

DEFAULT_SECONDS = 600.0

# A batch pays for its trip to a worker, and is still short enough to lose in a crash.
_BATCH_SECONDS = 0.2
# Under a limit this short, loading or compiling the kernel could be mistaken for a hard instance.
_SHORT_SECONDS = 120


@dataclass(frozen=True, kw_only=True)
class Allowance:
    """What one instance may use. None sets no limit."""

    seconds: float | None = DEFAULT_SECONDS
    memory: int | None = None
    budget: int = DEFAULT_BUDGET
    max_points: int = Limits.max_points
    max_variables: int = Limits.max_variables

    def exceeds(self, earlier: Mapping[str, float | None], *names: str) -> bool:
        """Say whether one of the named limits is higher than it was."""
        now = asdict(self)
        pairs = ((earlier[name], now[name]) for name in names)
        return any(old is not None and (new is None or new > old) for old, new in pairs)


class Summary(TypedDict, total=False):
    """What a census keeps of a result. One whose status is not ``done`` has only a `reason`."""

    status: Required[str]
    reason: str | None
    points: int
    dimension: int
    facets: int
    orbits: int
    unexplained: int
    undecided: int
    largest: int
    largest_row: list[int] | None
    largest_under: str | None
    counts: dict[str, int]
    #: The status, the size and the row of each orbit that is in no family.
    flagged: list[tuple[str, int, list[int]]]


def _largest(orbit: Orbit) -> int:
    return max(map(abs, orbit.inequality.coefficients))


def _row(orbit: Orbit) -> list[int]:
    return [*orbit.inequality.coefficients, orbit.inequality.rhs]


def summary(result: Result) -> Summary:
    """Return what a census keeps of a result."""
    steepest = max(result.orbits, key=_largest, default=None)
    counts: Counter[str] = Counter()
    for orbit in result.orbits:
        if orbit.families:
            counts[orbit.counted_under] += orbit.size
    return {
        "status": "done",
        "points": result.point_count,
        "dimension": result.dimension,
        "facets": result.facet_count,
        "orbits": len(result.orbits),
        "unexplained": result.unexplained,
        "undecided": result.undecided,
        "largest": _largest(steepest) if steepest else 0,
        "largest_row": _row(steepest) if steepest else None,
        "largest_under": steepest.counted_under if steepest else None,
        "counts": dict(counts),
        "flagged": [(o.status, o.size, _row(o)) for o in result.orbits if not o.families],
    }


def survey(instance: Instance, allowance: Allowance) -> Summary:
    """Run the main job on an instance, on one thread. Return its summary, or why it stopped."""
    limits = Limits(max_points=allowance.max_points, max_variables=allowance.max_variables)
    polytope = Polytope(instance, limits=limits, options=HullOptions(threads=1))
    try:
        result = classify(polytope, budget=allowance.budget, added=False, every=False)
    except LimitError as error:
        return {"status": "size", "reason": str(error)}
    except MemoryError:
        return {"status": "memory", "reason": "The machine's memory ran out."}
    except Exception as error:  # One instance that a user's model mishandles must not end the run.
        return {"status": "failed", "reason": f"{type(error).__name__}: {error}"}
    if not result.complete:
        return {"status": "memory", "reason": polytope.hull.stopped}
    return summary(result)


def _signature(model: Model) -> tuple[str, ...]:
    return model.name, type(model).__qualname__, *(family.name for family in model.families)


class Surveyor:
    """Surveys a batch of instances in a worker, which looks the model up by its name."""

    def __init__(self, model: Model, allowance: Allowance) -> None:
        self._name, self._signature, self.allowance = model.name, _signature(model), allowance

    def prepare(self) -> None:
        """Load what the work needs. The worker calls this before an instance's clock starts."""
        if self._name not in model_names() or _signature(get_model(self._name)) != self._signature:
            raise InputError(
                f"The workers do not know this model {self._name}; load it as a plugin "
                "(--plugin), or run the census in this process with workers=0."
            )
        if self.allowance.seconds is not None and self.allowance.seconds < _SHORT_SECONDS:
            _load_libraries()

    def __call__(self, batch: Sequence[JsonObject]) -> list[Summary]:
        """Return the summaries of the first few instances; the rest are for a later batch."""
        end = time.monotonic() + min(_BATCH_SECONDS, (self.allowance.seconds or inf) / 4)
        model, summaries = get_model(self._name), []
        for data in batch:
            summaries.append(survey(Instance.from_json(model, data), self.allowance))
            if time.monotonic() > end:
                break
        return summaries


@cache
def _load_libraries() -> None:
    automorphisms([], [0])
    convex_hull(PointSet(product((0, 1), repeat=3)), options=HullOptions("kernel", threads=1))
