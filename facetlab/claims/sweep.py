"""Sweeping a claim over its range, for a verdict and a smallest counterexample."""

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Any

from facetlab.claims.claim import Claim, Failure, Trial, Verdict
from facetlab.claims.ranges import Case, Range
from facetlab.core import notation
from facetlab.core.family import Member, SearchCut
from facetlab.core.instance import Instance
from facetlab.display import Displayable
from facetlab.errors import InputError
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.rows import Row
from facetlab.json_types import JsonObject
from facetlab.runtime import progress


@dataclass(frozen=True)
class Direction:
    """How one direction of a claim fared.

    `trials` counts those that could have refuted it: for "if" and for a plain statement, those
    that meet the condition, and for "only if" those that do not.
    """

    name: str
    trials: int
    counterexample: Mapping[str, Any] | None
    #: The fewest trials that count as a test.
    needed: int = 1

    @property
    def verdict(self) -> Verdict:
        """Undecided if too little put the direction to the test."""
        tested = self.trials >= self.needed
        return "fails" if self.counterexample else "holds" if tested else "undecided"


@dataclass(frozen=True, kw_only=True)
class Outcome(Displayable):
    """What a sweep found. It stops once every direction has a counterexample."""

    id: str
    verdict: Verdict
    expected: Verdict
    range: str = ""
    cases: int = 0
    #: The cases on which a search was cut short.
    cut_short: int = 0
    directions: tuple[Direction, ...] = ()
    #: The first one found, with the keys ``direction``, ``case`` and ``detail``.
    counterexample: Mapping[str, Any] | None = None
    #: How the claim fails, if it does and that is on record.
    kind: Failure | None = None
    holds_as: str = ""
    #: Whether the claim is our own variant, whose failure is no erratum.
    ours: bool = False

    def __str__(self) -> str:
        if self.verdict == "holds":
            return f"{self.id} holds {self.holds_as + ' ' if self.holds_as else ''}on {self.range}."
        return f"{self.id} {'fails' if self.verdict == 'fails' else 'is ' + self.verdict}."

    def to_json(self) -> dict[str, Any]:
        """Return the claim's entry in ``facetlab verify --json``."""

        def refuted(by: Mapping[str, Any] | None) -> JsonObject:
            return {"counterexample": by} if by else {}

        return {
            "id": self.id,
            "verdict": self.verdict,
            "expected": self.expected,
            "range": self.range,
            "cases": self.cases,
            "cut_short": self.cut_short,
            "kind": self.kind,
            "holds_as": self.holds_as or None,
            "ours": self.ours,
            "directions": [
                {"name": d.name, "verdict": d.verdict, "trials": d.trials}
                | refuted(d.counterexample)
                for d in self.directions
            ],
        } | refuted(self.counterexample)


def _plain(value: object, case: Case) -> Any:
    """Return a trial's detail as JSON, with rows in the case's own variables."""
    if isinstance(value, Row):
        names = case.variable_names if isinstance(case, Instance) else ()
        if len(names) != len(value.coefficients):
            names = tuple(f"z[{column}]" for column in range(len(value.coefficients)))
        return notation.written(value, names)
    if isinstance(value, Member | Instance):
        return value.to_json()
    if isinstance(value, bool | str | None):
        return value
    if isinstance(value, Integral | Fraction):
        return number_to_json(Fraction(value))
    if isinstance(value, Mapping):
        return {str(key): _plain(entry, case) for key, entry in value.items()}
    if isinstance(value, Iterable):
        entries = [_plain(entry, case) for entry in value]
        alike = len({type(entry) for entry in entries} - {dict}) == 1
        return sorted(entries, key=None if alike else repr) if isinstance(value, Set) else entries
    return str(value)


def _direction(trial: Trial) -> str:
    return ("if" if trial.condition else "only if") if trial.two_way else "statement"


def _trials(claim: Claim, given: object) -> Iterator[Trial]:
    """Yield the trials that a check gave. It may also return a single one."""
    for trial in given if isinstance(given, Iterable) else [given]:
        if not isinstance(trial, Trial):
            raise InputError(
                f"The check of {claim.id} gives {trial!r}; "
                "it must yield holds(...), implies(...) or iff(...)."
            )
        yield trial


def verify(claim: Claim, *, deep: bool = False, over: Range | None = None) -> Outcome:
    """Check a claim on its range, on its deep range, or `over` another.

    >>> import facetlab
    >>> model = facetlab.get_model("connected-subgraph")
    >>> claim = facetlab.Claim(
    ...     id="mine/trees", statement="Every connected graph is a tree.",
    ...     check=lambda case: [facetlab.holds(len(case.edges) < len(case.nodes))],
    ...     range=facetlab.graph_range(model, (1, 4)),
    ... )
    >>> verify(claim).counterexample["case"]["edges"]
    [[0, 1], [0, 2], [1, 2]]
    """
    chosen = over or (claim.deep_range if deep else None) or claim.range
    if claim.check is None or chosen is None:
        return Outcome(id=claim.id, verdict="not-checkable", expected=claim.expected)
    trials: dict[str, int] = {}
    refuted: dict[str, dict[str, object]] = {}
    cases = cut_short = 0
    for case in chosen.cases():
        cases += 1
        progress.report(claim.id, cases)
        try:
            for trial in _trials(claim, claim.check(case)):
                for name in ("if", "only if") if trial.two_way else ("statement",):
                    trials.setdefault(name, 0)
                if not (trial.condition or trial.two_way):
                    continue
                name = _direction(trial)
                trials[name] += 1
                if trial.condition != trial.truth and name not in refuted:
                    refuted[name] = {
                        "direction": name,
                        "case": _plain(case, case),
                        "detail": _plain(trial.detail, case),
                    }
        except SearchCut:
            cut_short += 1
        if refuted and len(refuted) == len(trials):
            break
    directions = tuple(Direction(name, trials[name], refuted.get(name)) for name in trials)
    tested = bool(trials) and all(trials.values()) and not cut_short
    return Outcome(
        id=claim.id,
        verdict="fails" if refuted else "holds" if tested else "undecided",
        expected=claim.expected,
        range=chosen.text,
        cases=cases,
        cut_short=cut_short,
        kind=claim.kind if refuted else None,
        holds_as=claim.holds_as,
        ours=claim.ours,
        directions=directions,
        counterexample=next(iter(refuted.values()), None),
    )
