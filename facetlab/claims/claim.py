"""A statement, and the check that could refute it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args

from facetlab.claims.ranges import Range

#: How a claim fails: as its authors plainly meant it, harmlessly, only when it is taken literally
#: or without a tacit hypothesis, or through damage to the text that we read.
Failure = Literal["error", "slip", "reading", "text-damage"]
Verdict = Literal["holds", "fails", "undecided", "not-checkable"]


@dataclass(frozen=True, slots=True)
class Trial:
    """One trial of a statement. `holds`, `implies` and `iff` make them.

    `condition` is the statement's hypothesis, and `truth` its conclusion, found independently.
    `detail` says which trial of the case this is, and is shown with a counterexample.
    """

    condition: bool
    truth: bool
    two_way: bool
    detail: Mapping[str, object]


def holds(truth: object, /, **detail: object) -> Trial:
    """Return a trial of a statement that has no further hypothesis.

    >>> import facetlab
    >>> def check(case):
    ...     yield facetlab.holds(len(case.edges) >= len(case.nodes) - 1)
    >>> cases = facetlab.graph_range(facetlab.get_model("connected-subgraph"), (1, 4))
    >>> claim = Claim(id="mine/a", statement="m ≥ n − 1", check=check, range=cases)
    >>> facetlab.verify(claim).verdict
    'holds'
    """
    return Trial(True, bool(truth), False, detail)


def implies(condition: object, truth: object, /, **detail: object) -> Trial:
    """Return a trial of "if `condition`, then `truth`".

    >>> import facetlab
    >>> def check(case):
    ...     yield facetlab.implies(len(case.nodes) < 3, len(case.edges) < 2)
    >>> cases = facetlab.graph_range(facetlab.get_model("connected-subgraph"), (1, 4))
    >>> claim = Claim(id="mine/a", statement="Few edges", check=check, range=cases)
    >>> facetlab.verify(claim).verdict
    'holds'
    """
    return Trial(bool(condition), bool(truth), False, detail)


def iff(condition: object, truth: object, /, **detail: object) -> Trial:
    """Return a trial of "`truth` if and only if `condition`".

    >>> import facetlab
    >>> def check(case):
    ...     yield facetlab.iff(len(case.nodes) < 4, len(case.edges) < 3)
    >>> cases = facetlab.graph_range(facetlab.get_model("connected-subgraph"), (1, 4))
    >>> claim = Claim(id="mine/a", statement="Few edges", check=check, range=cases)
    >>> facetlab.verify(claim).verdict
    'fails'
    """
    return Trial(bool(condition), bool(truth), True, detail)


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A statement of a paper, a repair of one, or a conjecture.

    `check` takes one case of the range and yields its trials. It tests the hypotheses itself, so
    that any case can be replayed, and raises `SearchCut` where it cannot decide. A claim without
    a check is not checkable, and `note` says why.

    >>> import facetlab
    >>> claim = Claim(
    ...     id="mine/full", statement="The polytope is no single point.",
    ...     check=lambda case: [facetlab.holds(facetlab.Polytope(case).points.dimension > 0)],
    ...     range=facetlab.graph_range(facetlab.get_model("connected-subgraph"), (1, 3)),
    ... )
    >>> facetlab.verify(claim).verdict
    'holds'
    """

    id: str
    statement: str
    hypotheses: str = ""
    check: Callable[[Any], Iterable[Trial]] | None = None
    range: Range | None = None
    deep_range: Range | None = None
    #: The recorded verdict: an erratum is expected to fail.
    expected: Verdict = "holds"
    #: The id of the failing claim that this one repairs.
    repairs: str | None = None
    #: Whether the failure may be damage to the text rather than the authors' error.
    text_damage: bool = False
    note: str = ""
    #: How a claim that is recorded as failing fails.
    kind: Failure | None = None
    #: The id of an earlier failing claim with the same cause, under which this one is listed.
    same_cause_as: str | None = None
    #: Whether it is our own guess or variant, and so no statement of the paper.
    ours: bool = False
    #: The words that follow "holds" if only a repaired or sampled form of it is checked.
    holds_as: str = ""

    def __post_init__(self) -> None:
        if self.kind not in (None, *get_args(Failure)):
            raise ValueError(f"The claim {self.id} has the kind {self.kind!r}, which is unknown.")
        if self.kind is None and self.text_damage and self.expected == "fails":
            object.__setattr__(self, "kind", "text-damage")
        if self.check is None:
            if not self.note:
                raise ValueError(f"The claim {self.id} has no check, so its note must say why.")
            object.__setattr__(self, "expected", "not-checkable")
        elif self.range is None:
            raise ValueError(f"The claim {self.id} has a check, so it needs a range.")
