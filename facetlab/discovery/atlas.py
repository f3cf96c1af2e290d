"""The unexplained facets of a census, gathered into patterns: one for each core."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from facetlab.classify.matching import classify
from facetlab.classify.result import Orbit
from facetlab.core.family import DEFAULT_BUDGET
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.core.polytope import Polytope
from facetlab.discovery.derivations.explanation import explain
from facetlab.discovery.derivations.inheritance import classified, least_form
from facetlab.errors import FacetlabError
from facetlab.formats.instances import instance_from_json
from facetlab.geometry.hull import HullOptions
from facetlab.geometry.rows import Inequality
from facetlab.json_types import JsonObject
from facetlab.runtime import limits, progress
from facetlab.runtime.pool import Pool

# A core, as its instance's JSON text and its normal form.
CoreKey = tuple[str, Inequality]


class Sighting(NamedTuple):
    """An unexplained orbit of one instance."""

    key: CoreKey
    #: Its account's status, and the family or the kind of derivation.
    status: str
    reason: str
    size: int
    row: Inequality
    #: Whether its instance is larger than its core.
    inherited: bool


@dataclass(frozen=True)
class AtlasPattern:
    """A core, with the facets and the instances that inherit from it."""

    key: CoreKey
    facets: int
    instances: int
    #: How many of the facets have neither an added family nor a derivation.
    underived: int
    budget: int
    #: One of the facets, in the form of a key: on the smallest instance beyond the core, if any.
    example_key: CoreKey
    #: The facets by added family or kind of derivation, the commonest first.
    reasons: tuple[tuple[str, int], ...]

    def _classified(self, key: CoreKey) -> Orbit:
        return classified(instance_from_json(json.loads(key[0])), key[1], self.budget)

    @property
    def core(self) -> Orbit:
        """The core's facet, classified."""
        return self._classified(self.key)

    @property
    def example(self) -> Orbit:
        """A facet of the census that has this core, classified."""
        return self._classified(self.example_key)

    def to_json(self) -> JsonObject:
        """Return the pattern's entry in ``facetlab atlas --json``."""
        core = self.core
        counts = {"facets": self.facets, "instances": self.instances, "underived": self.underived}
        told = {key: value for key, value in core.to_json().items() if key != "size"}
        return counts | {"core": {"instance": core.instance.to_json(), **told}}


@dataclass(frozen=True)
class Atlas:
    """The patterns, commonest first, and how the unexplained facets are accounted for.

    A facet counts under its first added family, or else under the kind of its derivation.
    """

    model: Model
    patterns: tuple[AtlasPattern, ...]
    by_added_family: dict[str, int]
    by_derivation: dict[str, int]
    underived: int
    #: The facets for which the search for a derivation was cut short.
    undecided: int
    #: The facets that the atlas leaves out, since the search for their family was cut short.
    unclassified: int = 0
    #: A sentence that names the limit, if one kept some instances out of the atlas.
    stopped: str | None = None

    @property
    def unexplained(self) -> int:
        """The number of facets in the atlas."""
        return sum(pattern.facets for pattern in self.patterns)

    def to_json(self, *, top: int | None = None) -> JsonObject:
        """Return what ``facetlab atlas --json`` prints, with the `top` patterns."""
        return {
            "version": 1,
            "model": self.model.name,
            "unexplained": self.unexplained,
            "in_added_families": self.by_added_family,
            "derived": self.by_derivation,
            "underived": self.underived + self.undecided,
            "cut_short": self.undecided,
            "unclassified": self.unclassified,
            "pattern_count": len(self.patterns),
            "patterns": [pattern.to_json() for pattern in self.patterns[:top]],
        }


def _findings(task: tuple[JsonObject, int]) -> tuple[list[Sighting], int]:
    """Return an instance's unexplained orbits, and its number of undecided facets."""
    data, budget = task
    polytope = Polytope(instance_from_json(data), options=HullOptions(threads=1))
    found = []
    result = classify(polytope, budget=budget, every=False)
    for account in explain(result, budget=budget, brief=True).accounts:
        core, orbit = account.core.facet, account.orbit
        form = least_form(core.instance, core.inequality)
        reasons = [m.name for m in orbit.added_families] + [d.kind for d in account.derivations]
        key = json.dumps(core.instance.to_json()), form
        reason, inherited = reasons[0] if reasons else "", bool(account.core.steps)
        found.append(Sighting(key, account.status, reason, orbit.size, orbit.inequality, inherited))
    return found, result.undecided


def atlas(
    model: Model,
    instances: Iterable[Instance],
    *,
    budget: int = DEFAULT_BUDGET,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Atlas:
    """Explain the instances of a registered model on all cores, and group their facets by core."""
    facets: Counter[CoreKey] = Counter()
    hosts: Counter[CoreKey] = Counter()
    accounts: defaultdict[CoreKey, Counter[str]] = defaultdict(Counter)
    examples: dict[CoreKey, tuple[bool, int, CoreKey]] = {}
    reasons: dict[str, Counter[str]] = {
        status: Counter() for status in ("added-family", "derived", "underived", "undecided")
    }
    unclassified = 0
    tasks = ((instance.to_json(), budget) for instance in instances)
    with limits.stoppable() as stop, Pool(workers=workers, scheduler=scheduler) as pool:
        for done, (task, finished) in enumerate(pool.run(_findings, tasks), start=1):
            if finished.status != "done":
                raise FacetlabError(f"The process that explained {json.dumps(task[0])} was lost.")
            progress.report("explaining instances", done)
            findings, undecided = finished.value
            with limits.shielded():
                unclassified += undecided
                hosts.update({finding.key for finding in findings})
                text = json.dumps(task[0])
                for key, status, reason, size, row, inherited in findings:
                    facets[key] += size
                    accounts[key][reason] += size
                    reasons[status][reason] += size
                    example = not inherited, len(text), (text, row)
                    examples[key] = min(example, examples.get(key, example))

    def pattern(key: CoreKey) -> AtlasPattern:
        underived = accounts[key].pop("", 0)
        named = tuple(sorted(accounts[key].items(), key=lambda pair: (-pair[1], pair[0])))
        return AtlasPattern(
            key, facets[key], hosts[key], underived, budget, examples[key][2], named
        )

    ranked = sorted(facets, key=lambda key: (-facets[key], len(key[0]), key))
    covered = reasons["added-family"]
    return Atlas(
        model,
        tuple(map(pattern, ranked)),
        {family.name: covered[family.name] for family in model.added_families},
        dict(sorted(reasons["derived"].items())),
        reasons["underived"].total(),
        reasons["undecided"].total(),
        unclassified,
        stop.reason,
    )
