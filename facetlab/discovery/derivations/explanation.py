"""The shortest honest account of each unexplained orbit."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

from facetlab.classify.matching import classify
from facetlab.classify.result import Orbit, Result
from facetlab.core.family import DEFAULT_BUDGET, Budget, Member, SearchCut
from facetlab.core.instance import Instance
from facetlab.core.polytope import polytope_of
from facetlab.discovery.derivations.inheritance import Core, find_core, generators_of
from facetlab.discovery.derivations.lifting import Lifting, find_lifting, find_subgraph_lifting
from facetlab.discovery.derivations.rounding import Rounding, find_rounding
from facetlab.discovery.derivations.seeds import SeedSource
from facetlab.discovery.derivations.splits import Split, find_split
from facetlab.display import Displayable
from facetlab.evidence import writing
from facetlab.evidence.certificate import Certificate
from facetlab.runtime import limits, progress
from facetlab.wording import count

T = TypeVar("T")


@dataclass(frozen=True)
class Inheritance:
    """A facet's steps down to its core, and the account of that core."""

    core: Core
    account: Member | Lifting | Rounding | Split

    kind = "inheritance"

    @property
    def length(self) -> int:
        """The number of things that the account names."""
        return len(self.core.steps) + (
            1 if isinstance(self.account, Member) else self.account.length
        )

    def to_json(self) -> dict[str, Any]:
        """Return the certificate."""
        named = {"kind": "member"} if isinstance(self.account, Member) else {}
        return {
            "kind": self.kind,
            "steps": [step.to_json() for step in self.core.steps],
            "account": named | self.account.to_json(),
        }


Derivation = Inheritance | Lifting | Rounding | Split


@dataclass(frozen=True, repr=False)
class Account(Displayable):
    """What is known of one unexplained orbit: its core, and its derivations, shortest first.

    If there is none, `exhaustive` says whether every member of every family was tried as a seed.
    """

    orbit: Orbit
    core: Core
    derivations: tuple[Derivation, ...]
    exhaustive: bool

    @property
    def status(self) -> str:
        """``added-family``, else ``derived``, else ``underived`` or ``undecided``."""
        if self.orbit.added_families:
            return "added-family"
        return "derived" if self.derivations else "underived" if self.exhaustive else "undecided"

    def __repr__(self) -> str:
        return f"<{self.orbit}: {self.status}>"

    def to_json(self) -> dict[str, Any]:
        """Return the orbit's entry in ``facetlab explain --json``."""
        core = self.core.facet
        return self.orbit.to_json() | {
            "account": self.status,
            "derivations": [derivation.to_json() for derivation in self.derivations],
            "core": {
                "instance": core.instance.to_json(),
                **core.inequality.to_json(),
                "text": str(core),
                "exhaustive": self.core.exhaustive,
                "operations": [step.reduction.operation for step in self.core.steps],
            },
        }


@dataclass(frozen=True, repr=False)
class Explanation(Displayable):
    """A result, with an account of each of its unexplained orbits."""

    result: Result
    accounts: tuple[Account, ...]

    def _facets(self, *statuses: str) -> int:
        return sum(account.orbit.size for account in self.accounts if account.status in statuses)

    @property
    def in_added_families(self) -> int:
        """The number of unexplained facets that belong to an added family."""
        return self._facets("added-family")

    @property
    def derived(self) -> int:
        """The number of the other unexplained facets that have a derivation."""
        return self._facets("derived")

    @property
    def underived(self) -> int:
        """The number of unexplained facets for which neither was found."""
        return self._facets("underived", "undecided")

    def __str__(self) -> str:
        cut, unsure = self._facets("undecided"), self.result.undecided
        return (
            f"{count(self.result.unexplained, 'unexplained facet')}: "
            f"{self.in_added_families:,} in added families, {self.derived:,} more derived, "
            f"{self.underived:,} underived"
            + (f" ({cut:,} of them undecided, after a search that was cut short)." if cut else ".")
            + (f" Not tried: {count(unsure, 'undecided facet')}; raise --budget." if unsure else "")
        )

    def __repr__(self) -> str:
        return f"<{self}>"

    def to_json(self) -> dict[str, Any]:
        """Return what ``facetlab explain --json`` prints."""
        told = self.result.to_json()
        keys = (
            "version",
            "instance",
            "variables",
            "complete",
            "facet_count",
            "unexplained",
            "undecided",
        )
        return {key: told[key] for key in keys} | {
            "in_added_families": self.in_added_families,
            "derived": self.derived,
            "underived": self.underived,
            "orbits": [account.to_json() for account in self.accounts],
        }

    def certificate(self) -> Certificate:
        """Return the result and its derivations in the form that `audit` checks."""
        found = {a.orbit: [d.to_json() for d in a.derivations] for a in self.accounts}
        statements = [
            writing.orbit_statement(self.result.polytope.points, orbit)
            | {"derivations": found.get(orbit, [])}
            for orbit in self.result.orbits
        ]
        return writing.result_certificate(self.result, statements)


class OwnSearch:
    """The search for one facet's own derivations, which remembers if it was cut short."""

    def __init__(self, orbit: Orbit, seeds: SeedSource, budget: int) -> None:
        self._orbit, self._seeds, self._budget = orbit, seeds, budget
        self._cut = False
        self._found: set[str] = set()

    @property
    def exhaustive(self) -> bool:
        return not self._cut and self._seeds.exhaustive

    def _tried(self, kind: str, search: Callable[..., T | None], *arguments: object) -> Iterator[T]:
        try:
            found = None if kind in self._found else search(*arguments, Budget(self._budget))
        except SearchCut:
            self._cut = True
            return
        if found is not None:
            self._found.add(kind)
            yield found

    def __iter__(self) -> Iterator[Lifting | Rounding | Split]:
        """Yield at most one derivation of each kind, from the first pool that gives it."""
        facet = self._seeds.result.polytope.facet(self._orbit.inequality)
        for pool in self._seeds.pools():
            yield from self._tried("lifting", find_lifting, facet, pool)
            yield from self._tried("rounding", find_rounding, facet, self._orbit.inequality, pool)
            if not all(self._seeds.whole) and "rounding" not in self._found:
                yield from self._tried("split", find_split, self._orbit.inequality, pool)
            if len(self._found) >= 2:
                return
        yield from self._tried("lifting", find_subgraph_lifting, facet)


@lru_cache(maxsize=256)
def _seeds_of(instance: Instance, budget: int) -> SeedSource:
    return SeedSource(classify(polytope_of(instance), budget=budget), budget)


@lru_cache(maxsize=4096)
def _core_account(
    facet: Orbit, budget: int
) -> tuple[Member | Lifting | Rounding | Split | None, bool]:
    for member in (*facet.families, *facet.added_families):
        return member, True
    search = OwnSearch(facet, _seeds_of(facet.instance, budget), budget)
    return next(iter(search), None), search.exhaustive


def account_of(orbit: Orbit, seeds: SeedSource, budget: int, brief: bool) -> Account:
    """Return one facet's core and derivations."""
    core = find_core(orbit, generators_of(seeds.result.polytope.points), budget)
    if brief and orbit.added_families:
        return Account(orbit, core, (), False)
    found: list[Derivation] = []
    account, exhaustive = _core_account(core.facet, budget) if core.steps else (None, True)
    if account is not None:
        found.append(Inheritance(core, account))
    search = OwnSearch(orbit, seeds, budget)
    for derivation in () if brief and found else search:
        found.append(derivation)
        if brief:
            break
    found.sort(key=lambda derivation: derivation.length)
    exhaustive &= (
        search.exhaustive and core.exhaustive and not orbit.unfinished and not core.facet.unfinished
    )
    return Account(orbit, core, tuple(found), exhaustive)


def explain(result: Result, *, budget: int = DEFAULT_BUDGET, brief: bool = False) -> Explanation:
    """Return the core and the derivations of each unexplained orbit of a result.

    A `brief` search stops at an orbit's first account, and an added family is one. If a limit of
    time or memory stops the work, the remaining orbits are undecided.

    >>> import facetlab
    >>> explain(facetlab.facets("connected-subgraph", "bull")).underived
    0
    """
    seeds = SeedSource(result, budget)
    orbits = [orbit for orbit in result.orbits if orbit.status == "unexplained"]
    accounts = []
    with limits.stoppable():
        for done, orbit in enumerate(orbits):
            progress.report("deriving orbits", done, len(orbits))
            accounts.append(account_of(orbit, seeds, budget, brief))
    accounts += [Account(o, Core(o, (), False), (), False) for o in orbits[len(accounts) :]]
    return Explanation(result, tuple(accounts))
