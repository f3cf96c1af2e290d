"""An instance's point source, for the questions that need no hull."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from time import process_time
from typing import TypeVar

import numpy as np

from facetlab.classify.matching import classify_facet
from facetlab.classify.result import Orbit
from facetlab.core import notation
from facetlab.core.file_models.point_list import PointList
from facetlab.core.instance import Instance
from facetlab.core.listing import model_rays
from facetlab.core.polytope import Limits, Polytope, check_width, limited_points
from facetlab.errors import InputError, LimitError
from facetlab.evidence.certificate import Certificate, Statement
from facetlab.evidence.unlisted import SourcePolytope
from facetlab.evidence.writing import instance_certificate, proven_certificate
from facetlab.geometry.linalg import Matrix
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Equation, Inequality
from facetlab.geometry.source import ListedPoints, PointSource, UndecidedError, block_slacks
from facetlab.geometry.stream import PointStream
from facetlab.runtime import limits as quotas
from facetlab.solving.facts import Fact, Proofs
from facetlab.solving.oracle import NoOracleError, Oracle, RefutedError, may_have_oracle

T = TypeVar("T")

SCAN_LIMITS = Limits(max_points=20_000_000, max_variables=500)
POINTS_KEPT = 100_000

# Up to so many variables: the seconds and the points after which a list gives way to an oracle.
_RACE = ((12, 8.0, 10**5), (20, 2.0, 10**5), (40, 1.0, 10**5), (None, 0.2, 3_000))


@dataclass(frozen=True)
class Grounds:
    """What an answer rests on: all the points, or an affine basis of them and a solver's word."""

    #: None if the answer does not speak of the dimension.
    points: PointSet | None = field(compare=False)
    #: The number of points; None if they were not all listed.
    count: int | None
    #: None if the points were listed.
    proofs: Proofs | None = field(default=None, compare=False)

    @classmethod
    def none(cls) -> "Grounds":
        """Return the grounds of an answer that says nothing of all points, and needs no proof."""
        return cls(None, None, Proofs({}))

    @classmethod
    def unproved(cls) -> "Grounds":
        """Return the grounds of an answer whose proofs were not sought."""
        return cls(None, None, Proofs({Fact.nothing(0): None}))

    @property
    def certified(self) -> bool:
        """Whether each "no solution does better" is exact."""
        return self.proofs is None or self.proofs.certified

    @property
    def caveat(self) -> str:
        """What a verdict's sentence ends with."""
        return "" if self.certified else ", by a floating-point solver (NOT CERTIFIED)"

    def certificate(
        self, instance: Instance, statements: Sequence[Statement], undecided: str | None
    ) -> Certificate:
        """Return the certificate of some statements, if there is an exact proof to put in it."""
        if self.proofs is None and self.points is not None:
            return instance_certificate(instance, self.points, statements, point_count=self.count)
        trees = list(self.proofs.trees.values()) if self.proofs else []
        if undecided or None in trees:
            reason = "is undecided" if undecided else "has no proof that an audit could check"
            raise LimitError(f"No certificate was written, since the answer {reason}.")
        return proven_certificate(instance, self.points, statements, filter(None, trees))


class Scan:
    """An instance with its point source. `scanning` makes one."""

    def __init__(self, instance: Instance, source: PointSource) -> None:
        self.instance, self.source = instance, source

    @cached_property
    def polytope(self) -> Polytope:
        """The polytope as recognisers see it."""
        return SourcePolytope(self.instance, self.source)

    @cached_property
    def equations(self) -> tuple[Equation, ...]:
        """The polytope's equations, in the model's own form where it has one."""
        own = self.instance.model.equations(self.instance)
        return notation.readable_equations(self.source.basis, own)

    def classified(self, facet: Inequality, budget: int) -> Orbit:
        """Return the families of a facet."""
        return classify_facet(self.polytope, facet, equations=self.equations, budget=budget)

    def grounds(self, facts: Iterable[Fact], *, hull: bool = True) -> Grounds:
        """Return the grounds of an answer. An oracle is asked to prove its facts.

        With `hull` the answer rests on the dimension too, and so on each equation.
        """
        source = self.source
        if isinstance(source, ListedPoints):
            return Grounds(source.points, source.count)
        if not isinstance(source, Oracle):
            return Grounds(source.basis, source.count)
        held = [fact for row in (self.equations if hull else ()) for fact in Fact.of_equation(row)]
        return Grounds(source.basis if hull else None, None, source.prove([*held, *facts]))


def _streamed(instance: Instance, limits: Limits, row: Inequality | None) -> PointStream:
    read, violated = 0, False

    def is_settled(block: Matrix) -> bool:
        nonlocal read, violated
        read += len(block)
        violated = violated or (row is not None and bool(np.any(block_slacks(block, [row]) < 0)))
        return violated and read > POINTS_KEPT

    points, width = limited_points(instance, limits), len(instance.variables)
    return PointStream(points, width, rays=model_rays(instance), until=is_settled)


def _short_list(instance: Instance, limits: Limits, *, patient: bool) -> PointSet | None:
    """Return all the points, if listing them is likely to be faster than an oracle."""
    width = len(instance.variables)
    seconds, most = next((s, n) for size, s, n in _RACE if size is None or width <= size or patient)
    most, start = min(most, POINTS_KEPT), process_time()
    # Limits go by the clock, so a busy machine gets more turns, until it has had its CPU seconds.
    for turn in (seconds, 4 * seconds, 16 * seconds):
        allowed = max(min(turn, quotas.seconds_left() / 2), 1e-3)
        room, due = quotas.bytes_left(), quotas.clock() + allowed
        try:
            with quotas.shielded(), quotas.limited(time_limit=allowed, memory_limit=room):
                found = list(islice(limited_points(instance, limits), most + 1))
                if len(found) > most:
                    return None
                rays = model_rays(instance)
        except quotas.StoppedError:
            lacks_memory = quotas.clock() < due
            if lacks_memory or allowed < turn or process_time() - start > seconds / 2:
                return None
        except LimitError:
            return None
        else:
            return PointSet(found, rays=rays, ambient_dimension=width)
    return None


@contextmanager
def scanning(
    instance: Instance,
    *,
    limits: Limits | None = None,
    oracle: bool | None = None,
    until_violated: Inequality | None = None,
) -> Iterator[Scan]:
    """Give an instance a point source: its oracle, a list, or by default the faster of the two.

    A long list ends early if a point violates the row `until_violated`.
    """
    limits = limits or SCAN_LIMITS
    if oracle not in (None, True, False):
        raise InputError(f"The option oracle is {oracle!r}; expected True, False or None.")
    check_width(instance, limits)
    source: PointSource | None = Oracle(instance) if oracle else None
    if oracle is None and may_have_oracle(instance.model) and type(instance.model) is not PointList:
        points = _short_list(instance, limits, patient=False)
        with suppress(NoOracleError):
            source = Oracle(instance) if points is None else ListedPoints(points)
    if source is not None:
        yield Scan(instance, source)
        return
    with _streamed(instance, limits, until_violated) as stream:
        yield Scan(instance, stream.kept() if stream.count <= POINTS_KEPT else stream)


def answered(
    question: Callable[[Scan], T],
    instance: Instance,
    *,
    limits: Limits | None,
    oracle: bool | None,
    until_violated: Inequality | None = None,
) -> T:
    """Return the answer to a question on an instance's source, or raise `UndecidedError`."""
    with scanning(instance, limits=limits, oracle=oracle, until_violated=until_violated) as scan:
        while True:
            try:
                return question(scan)
            except RefutedError:
                # The exact prover found a point that the solver missed, and the oracle has it now.
                scan = Scan(instance, scan.source)
            except UndecidedError:
                # No number is too large for a list.
                within = limits or SCAN_LIMITS
                points = None if oracle else _short_list(instance, within, patient=True)
                if points is None:
                    raise
                return question(Scan(instance, ListedPoints(points)))
