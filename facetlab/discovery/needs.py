"""The facets that objectives need, as an answer: a partial description, ranked by its use."""

from collections import Counter
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from facetlab.classify.result import RESULT_VERSION, Orbit, group_json
from facetlab.core.instance import Instance
from facetlab.core.objective import Objective
from facetlab.core.symmetry import Group
from facetlab.discovery.tightening import Images
from facetlab.display import Displayable
from facetlab.errors import InputError, LimitError
from facetlab.evidence import writing
from facetlab.evidence.certificate import Certificate
from facetlab.evidence.scanning import Grounds
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Equation, Inequality, Number
from facetlab.json_types import JsonObject
from facetlab.wording import count


def _number(value: Number | None) -> int | str | None:
    return None if value is None else number_to_json(value)


@dataclass(frozen=True)
class Closing:
    """An objective's value over the relaxation, with the facets found, and over the points.

    A bound is None while it is infinite.
    """

    objective: Objective
    relaxation: Number | None
    reached: Number | None
    optimum: Number

    @property
    def closed(self) -> Fraction | None:
        """The share of the gap that the facets close."""
        if self.relaxation is None or self.reached is None or self.relaxation == self.optimum:
            return None
        return Fraction(self.relaxation - self.reached, self.relaxation - self.optimum)

    def to_json(self) -> JsonObject:
        """Return the objective and the three values."""
        values = {key: _number(getattr(self, key)) for key in ("relaxation", "reached", "optimum")}
        return {"objective": self.objective.to_json(), **values}


@dataclass(frozen=True)
class Need:
    """An orbit, with what it does for the objectives."""

    orbit: Orbit
    #: False if the orbit has more facets than its `size`, which are too many to count.
    whole: bool
    #: How many objectives need it.
    objectives: int
    #: The share of their gap that it closes alone, on average; None if that is not known.
    gap_closed: Fraction | None

    def to_json(self) -> JsonObject:
        """Return the orbit's keys, and these three."""
        own = {"size_is_exact": self.whole, "objectives": self.objectives}
        return self.orbit.to_json() | own | {"gap_closed": _number(self.gap_closed)}


@dataclass(frozen=True, repr=False, kw_only=True)
class NeededFacets(Displayable):
    """Some of a polytope's facets: those that one objective, or a sample of objectives, needs."""

    instance: Instance
    dimension: int
    equations: tuple[Equation, ...]
    group: Group
    #: The orbit that closes most comes first.
    needs: tuple[Need, ...]
    objectives: tuple[Closing, ...]
    is_sample: bool
    #: What the relaxation consists of, in words.
    relaxed_by: str
    #: The share of the gap that the equations close with no facet, on average. Each orbit's has it.
    closed_by_equations: Fraction | None
    #: Why the work ended before each bound was the optimum, as a sentence.
    stopped: str | None
    _grounds: Grounds = field(compare=False)
    _images: tuple[Images, ...] = field(compare=False)
    _tight: tuple[PointSet, ...] = field(compare=False)
    #: It is never a whole description.
    complete = False

    @property
    def orbits(self) -> tuple[Orbit, ...]:
        """The orbits, in the order of `needs`."""
        return tuple(need.orbit for need in self.needs)

    @property
    def _only(self) -> Closing:
        if self.is_sample:
            raise InputError("A sample has several objectives; read their values in `objectives`.")
        return self.objectives[0]

    @property
    def relaxation(self) -> Number | None:
        """The relaxation's bound on the objective; None if it has none."""
        return self._only.relaxation

    @property
    def reached(self) -> Number | None:
        """The bound with the equations and these facets; None if there is still none."""
        return self._only.reached

    @property
    def optimum(self) -> Number:
        """The objective's best value over the points."""
        return self._only.optimum

    @property
    def facet_count(self) -> int:
        """The number of facets in the orbits."""
        return sum(orbit.size for orbit in self.orbits)

    @property
    def certified(self) -> bool:
        """Whether the dimension, each facet shown and each optimum are exact."""
        return self._grounds.certified

    @property
    def shares(self) -> dict[str, Fraction]:
        """Each family's share of the orbits, where an orbit counts once for each objective."""
        uses: Counter[str] = Counter()
        for need in self.needs:
            uses[need.orbit.counted_under] += need.objectives
        return {name: Fraction(number, uses.total()) for name, number in uses.most_common()}

    def members(self, need: Need) -> list[Inequality]:
        """Return the known facets of an orbit, as normal forms."""
        rows = self._images[self.needs.index(need)].members.tolist()
        return sorted(Inequality(row[:-1], row[-1]) for row in rows)

    def __str__(self) -> str:
        least = "" if all(need.whole for need in self.needs) else "at least "
        whose = (
            count(len(self.objectives), "seeded objective") if self.is_sample else "the objective"
        )
        return (
            f"{self.instance.model.name}: dimension {self.dimension}; PARTIAL, {least}"
            f"{count(self.facet_count, 'facet')} in {count(len(self.needs), 'orbit')} "
            f"under {self.group}, for {whose}{self._grounds.caveat}."
        )

    def __repr__(self) -> str:
        return f"<{self}>"

    def to_json(self, *, all_facets: bool = False) -> dict[str, Any]:
        """Return what ``facetlab facets --for-objective --json`` prints, or ``--sample``."""
        instance, sizes = self.instance, Counter[str]()
        for orbit in self.orbits:
            sizes[orbit.counted_under] += orbit.size
        data = {
            "version": RESULT_VERSION,
            "instance": instance.to_json(),
            "variables": list(instance.variable_names),
            "points": self._grounds.count,
            "dimension": self.dimension,
            "equations": [equation.to_json() for equation in self.equations],
            "complete": False,
            "stopped": self.stopped,
            "certified": self.certified,
            "engine": "oracle" if self._grounds.count is None else "list",
            "facet_count": self.facet_count,
            "unexplained": sizes["unexplained"],
            "undecided": sizes["undecided"],
            "counts": {family.name: sizes[family.name] for family in instance.model.families},
            "closed_by_equations": _number(self.closed_by_equations),
            "shares": {name: number_to_json(share) for name, share in self.shares.items()},
            "warnings": list(instance.model.broken_assumptions(instance)),
            "group": group_json(self.group, instance),
            "orbits": [need.to_json() for need in self.needs],
        }
        if self.is_sample:
            data["objectives"] = [entry.to_json() for entry in self.objectives]
        else:
            data |= self.objectives[0].to_json()
        if all_facets:
            data["facets"] = [row.to_json() for need in self.needs for row in self.members(need)]
        return data

    def certificate(self) -> Certificate:
        """Return the evidence that the row shown for each orbit is a facet."""
        if len(self._tight) < len(self.needs):
            raise LimitError("No certificate was written, since the run stopped before its proofs.")
        pairs = zip(self._tight, self.orbits, strict=True)
        statements = [writing.orbit_statement(tight, replace(o, size=1)) for tight, o in pairs]
        return self._grounds.certificate(self.instance, statements, None)
