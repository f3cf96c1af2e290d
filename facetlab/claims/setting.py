"""The one way in which a paper's claims are stated: under a setting, above their check.

>>> import facetlab
>>> model = facetlab.get_model("connected-subgraph")
>>> GRAPHS = Setting("mine", facetlab.graph_range(model, (1, 3)))
>>> @GRAPHS.claim("lemma-1", "A connected graph has at least n − 1 edges.")
... def lemma_1(instance):
...     yield facetlab.holds(len(instance.edges) >= len(instance.nodes) - 1)
>>> [(claim.id, facetlab.verify(claim).verdict) for claim in lemma_1.claims]
[('mine/lemma-1', 'holds')]

A check that is written elsewhere is passed as an argument, and the claim is given a name.
`stated_in` then lists a module's claims in the order in which they stand.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from types import ModuleType
from typing import Any, Required, Self, TypedDict, Unpack, overload

from facetlab.claims.claim import Claim, Failure, Trial
from facetlab.claims.ranges import Range

#: Yields the trials of a case. It may take further arguments, which its claims supply.
Check = Callable[..., Iterable[Trial]]


@dataclass(frozen=True)
class Stated:
    """A check, which can still be called, with the claims that are written above it."""

    check: Check
    claims: tuple[Claim, ...]

    def __call__(self, *arguments: object, **options: object) -> Iterable[Trial]:
        return self.check(*arguments, **options)


class _Entry(TypedDict, total=False):
    given: str
    same_cause_as: str
    ours: bool
    holds_as: str
    note: str


class ClaimEntry(_Entry, total=False):
    """What the ledger records of a claim, mostly as in `Claim`.

    `given` adds to the setting's assumptions. `fails` records that the check does not pass, and
    says why. `repairs` names the claim that this one mends. `options` are keywords for the check.
    """

    fails: str
    kind: Failure
    repairs: str
    text_damage: bool
    options: Mapping[str, object]


class ErratumEntry(_Entry, total=False):
    """What the ledger records of a claim that `fails`, and of its `repair`.

    Unless there is a `repair_check`, one check serves both, and is told which by its keyword
    ``repaired``. `holds_as` and `note` belong to the repair, which is made under the same setting
    unless `repair_on` is another.
    """

    kind: Required[Failure]
    fails: Required[str]
    repair: Required[str]
    repair_check: Check
    repair_on: "Setting"
    repair_given: str


def _above(claims: Callable[[Check], Iterable[Claim]]) -> Callable[[Check], Stated]:
    def decorate(check: Check) -> Stated:
        below = check if isinstance(check, Stated) else Stated(check, ())
        return Stated(below.check, (*claims(below.check), *below.claims))

    return decorate


@dataclass(frozen=True)
class Setting:
    """Some assumptions of a paper, in `words` and as a test, with the ranges that meet them.

    `paper` begins the id of each claim. `holds_as` is the default of the claims that do not fail.
    """

    paper: str
    range: Range | None = None
    deep_range: Range | None = None
    words: str = ""
    applies: Callable[[Any], bool] | None = None
    holds_as: str = ""
    adapter: Callable[[Check], Check] | None = None

    def on(self, range: Range, deep_range: Range | None = None) -> Self:
        """Return the same assumptions with other ranges."""
        return replace(self, range=range, deep_range=deep_range)

    def plus(self, more: Range, deep: Range | None = None) -> Self:
        """Return the setting with more cases in its range, and `deep` in its deep range."""
        return replace(
            self,
            range=self.range and self.range + more,
            deep_range=self.deep_range and (self.deep_range + deep if deep else self.deep_range),
        )

    def noting(self, words: str) -> Self:
        """Return the setting with more words at the end of each range's text."""
        default, deep = (r and r.noting(words) for r in (self.range, self.deep_range))
        return replace(self, range=default, deep_range=deep)

    def assuming(self, words: str, applies: Callable[[Any], bool] | None = None) -> Self:
        """Return the same ranges with other assumptions."""
        return replace(self, words=words, applies=applies)

    def holding(self, words: str) -> Self:
        """Return the setting whose claims hold only in some form, such as "for seeded rows"."""
        return replace(self, holds_as=words)

    def through(self, adapter: Callable[[Check], Check]) -> Self:
        """Return the setting whose checks take something else than a case, such as its subtrees.

        The adapter turns such a check into one of a case.
        """
        return replace(self, adapter=adapter)

    def _of_case(self, check: Check, options: Mapping[str, object]) -> Check:
        """Return a check of a case alone, which makes no trial outside the assumptions."""
        applies = self.applies
        own = partial(self.adapter(check) if self.adapter else check, **options)
        return own if applies is None else lambda case: own(case) if applies(case) else ()

    def _id(self, name: str | None) -> str | None:
        return f"{self.paper}/{name}" if name else None

    @overload
    def claim(
        self, name: str, statement: str, **entry: Unpack[ClaimEntry]
    ) -> Callable[[Check], Stated]: ...
    @overload
    def claim(
        self, name: str, statement: str, check: Check, **entry: Unpack[ClaimEntry]
    ) -> Claim: ...
    def claim(
        self, name: str, statement: str, check: Check | None = None, **entry: Unpack[ClaimEntry]
    ) -> Claim | Callable[[Check], Stated]:
        """Return the claim that a check passes under these assumptions, or a decorator for it."""
        if check is None:
            return _above(lambda check: [self.claim(name, statement, check, **entry)])
        hypotheses = "; ".join(filter(None, [self.words, entry.get("given")]))
        fails = entry.get("fails")
        return Claim(
            id=f"{self.paper}/{name}",
            statement=statement,
            hypotheses=hypotheses and f"{hypotheses.removesuffix('.')}.",
            check=self._of_case(check, entry.get("options", {})),
            range=self.range,
            deep_range=self.deep_range,
            expected="fails" if fails else "holds",
            repairs=self._id(entry.get("repairs")),
            text_damage=entry.get("text_damage", entry.get("kind") == "text-damage"),
            note=fails or entry.get("note", ""),
            kind=entry.get("kind"),
            same_cause_as=self._id(entry.get("same_cause_as")),
            ours=entry.get("ours", False),
            holds_as=entry.get("holds_as") or ("" if fails else self.holds_as),
        )

    @overload
    def erratum(
        self, name: str, statement: str, **entry: Unpack[ErratumEntry]
    ) -> Callable[[Check], Stated]: ...
    @overload
    def erratum(
        self, name: str, statement: str, check: Check, **entry: Unpack[ErratumEntry]
    ) -> tuple[Claim, Claim]: ...
    def erratum(
        self, name: str, statement: str, check: Check | None = None, **entry: Unpack[ErratumEntry]
    ) -> tuple[Claim, Claim] | Callable[[Check], Stated]:
        """Return a claim that fails and the claim ``NAME-repaired``, or a decorator for them."""
        if check is None:
            return _above(lambda check: self.erratum(name, statement, check, **entry))
        is_shared = "repair_check" not in entry
        printed = self.claim(
            name,
            statement,
            check,
            given=entry.get("given", ""),
            fails=entry["fails"],
            kind=entry["kind"],
            same_cause_as=entry.get("same_cause_as", ""),
            ours=entry.get("ours", False),
            options={"repaired": False} if is_shared else {},
        )
        return printed, entry.get("repair_on", self).claim(
            f"{name}-repaired",
            entry["repair"],
            entry.get("repair_check", check),
            given=entry.get("repair_given", ""),
            repairs=name,
            holds_as=entry.get("holds_as", ""),
            note=entry.get("note", ""),
            options={"repaired": True} if is_shared else {},
        )

    def unchecked(self, name: str, statement: str, reason: str) -> Claim:
        """Return a claim that no computation can test."""
        return Claim(id=f"{self.paper}/{name}", statement=statement, note=reason)


def stated_in(*sections: ModuleType) -> tuple[Claim, ...]:
    """Return the claims that some modules name, alone, in a tuple or above a check, in order."""
    found: list[Claim] = []
    for value in (value for section in sections for value in vars(section).values()):
        entries = value.claims if isinstance(value, Stated) else value
        for entry in entries if isinstance(entries, tuple) else [entries]:
            if isinstance(entry, Claim):
                found.append(entry)
    return tuple(found)
