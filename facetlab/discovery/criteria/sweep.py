"""Sweeping a family's members, and tabulating "facet or not" against their properties."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice
from typing import Any

from facetlab.claims import Range
from facetlab.core import notation
from facetlab.core.family import Family, Member
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.polytope import Polytope
from facetlab.core.witness import Witness, frozen
from facetlab.discovery.criteria.properties import graph_properties, witness_properties
from facetlab.discovery.criteria.rules import Rule, simplest_rule
from facetlab.display import Displayable
from facetlab.errors import InputError
from facetlab.json_types import JsonObject
from facetlab.runtime import limits, progress

MEMBERS_PER_INSTANCE = 5_000

Predicate = Callable[[Instance, Witness], object]
# The properties that are true of a member, and whether it is a facet.
Kind = tuple[frozenset[str], bool]


@dataclass(frozen=True, repr=False, kw_only=True)
class Criterion(Displayable):
    """The simplest "if and only if" for a family's members on a range. It is no proof."""

    family: Family
    range: str
    members: int
    facets: int
    #: The instances that had more members than were tried.
    cut_short: int
    rule: Rule
    #: For each property, the members that have it and how many of those are facets.
    table: Mapping[str, tuple[int, int]]
    #: The members on which the rule is wrong, and the smallest that breaks each direction.
    exceptions: int
    breaks_if: Member | None
    breaks_only_if: Member | None
    #: The smallest member that is not even valid, if there is one.
    invalid: Member | None

    def __str__(self) -> str:
        if not self.members:
            return f"The family {self.family.name} has no member on this range: undecided."
        rule = str(self.rule)
        said = f"is {rule} a facet" if rule in ("always", "never") else f"is a facet iff {rule}"
        fit = f"wrong on {self.exceptions:,} of" if self.exceptions else "no exception among"
        rest = ", which are not all" if self.cut_short or not self.family.lists_every_facet else ""
        return f"A member of {self.family.name} {said} ({fit} {self.members:,} members{rest})."

    def __repr__(self) -> str:
        return f"<{self}>"

    def to_json(self) -> dict[str, Any]:
        """Return what ``facetlab when --json`` prints."""

        def example(member: Member | None) -> JsonObject | None:
            if member is None:
                return None
            text = notation.written(member.inequality, member.instance.variable_names)
            return {"instance": member.instance.to_json(), "text": text, **member.to_json()}

        return {
            "version": 1,
            "family": self.family.name,
            "range": self.range,
            "members": self.members,
            "facets": self.facets,
            "cut_short": self.cut_short,
            "rule": str(self.rule) if self.members else None,
            "exceptions": self.exceptions,
            "breaks_if": example(self.breaks_if),
            "breaks_only_if": example(self.breaks_only_if),
            "invalid": example(self.invalid),
            "table": {name: {"members": m, "facets": f} for name, (m, f) in self.table.items()},
        }


def _admitted(family: Family, instance: Instance, listed: set[Witness], witness: Witness) -> bool:
    """Ask the family, or its list if it has no test of its own."""
    if type(family).admits is Family.admits:
        return frozen(family.shape, witness) in listed
    return family.admits(instance, frozen(family.shape, witness))


def facet_criterion(
    family: Family,
    over: Range,
    *,
    properties: Mapping[str, Predicate] | None = None,
    max_members: int = MEMBERS_PER_INSTANCE,
) -> Criterion:
    """Propose when a family's members are facets, from built-in properties and the user's own.

    A user's predicate takes the instance and the witness, in node numbers.

    >>> import facetlab
    >>> model = facetlab.get_model("connected-subgraph")
    >>> small = facetlab.graph_range(model, (3, 5))
    >>> str(facet_criterion(model.family("separator"), small).rule)
    'separator is minimal'
    """
    names = dict.fromkeys(properties or ())
    counts: Counter[Kind] = Counter()
    first: dict[Kind, Member] = {}
    invalid, cut_short = None, 0
    done = 0
    with limits.stoppable() as stop:
        for done, instance in enumerate(over.cases()):
            if not isinstance(instance, Instance):
                raise InputError(f"The range holds {instance!r}; a family is swept over instances.")
            progress.report("sweeping instances", done)
            members = list(islice(family.generate(instance), max_members + 1))
            cut_short += len(members) > max_members
            points = Polytope(instance).points
            is_facet, of_graph = cache(points.is_facet), dict(graph_properties(instance))
            admits = partial(_admitted, family, instance, {m.numbered_witness for m in members})
            for member in members[:max_members]:
                witness = member.numbered_witness
                found = dict(witness_properties(instance, family.shape, witness, admits)) | of_graph
                found |= {
                    name: test(instance, witness) for name, test in (properties or {}).items()
                }
                names |= dict.fromkeys(found)
                kind = frozenset(name for name in found if found[name]), is_facet(member.inequality)
                first.setdefault(kind, member)
                counts[kind] += 1
                if invalid is None and not kind[1] and not points.is_valid(member.inequality):
                    invalid = member
    if stop.reason and not counts:
        raise limits.StoppedError(stop.reason)
    with limits.overtime():
        rule = simplest_rule(list(names), list(counts))
    wrong = [kind for kind in counts if rule(kind[0]) != kind[1]]

    def tally(name: str) -> tuple[int, int]:
        having = [(counts[kind], kind[1]) for kind in counts if name in kind[0]]
        return sum(number for number, _ in having), sum(number for number, facet in having if facet)

    return Criterion(
        family=family,
        range=f"the first {done:,} instances of {over.text}" if stop.reason else over.text,
        members=counts.total(),
        facets=sum(number for (_, facet), number in counts.items() if facet),
        cut_short=cut_short,
        rule=rule,
        table=Record({name: tally(name) for name in names}),
        exceptions=sum(counts[kind] for kind in wrong),
        breaks_if=next((first[kind] for kind in wrong if not kind[1]), None),
        breaks_only_if=next((first[kind] for kind in wrong if kind[1]), None),
        invalid=invalid,
    )
