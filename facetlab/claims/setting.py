"""The one way in which a paper's claims are stated: under a setting, and under their own name.

>>> import facetlab
>>> model = facetlab.get_model("connected-subgraph")
>>> GRAPHS = Setting("mine", facetlab.graph_range(model, (1, 3)))
>>> @GRAPHS.claim("A connected graph has at least n − 1 edges.")
... def lemma_2_1(instance):
...     yield facetlab.holds(len(instance.edges) >= len(instance.nodes) - 1)
>>> [(claim.id, facetlab.verify(claim).verdict) for claim in lemma_2_1.claims("lemma-2.1")]
[('mine/lemma-2.1', 'holds')]

A check that several claims share is passed after the statement, and the result is assigned to the
claim's name. `stated_in` lists a module's claims in order, with ids made from those names.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from types import ModuleType
from typing import Any, Required, Self, TypedDict, Unpack

from facetlab.claims.claim import Claim, Failure, Trial
from facetlab.claims.ranges import Range

#: Yields the trials of a case. It may take further arguments, which its claims supply.
Check = Callable[..., Iterable[Trial]]


@dataclass(frozen=True)
class Stated:
    """A statement, or one with its repair, that waits for its name and perhaps for its check."""

    build: Callable[[str, Check | None], Sequence[Claim]]
    check: Check | None = None

    def __call__(self, check: Check) -> Self:
        """Take the function below as the check."""
        return replace(self, check=check)

    def claims(self, name: str) -> Sequence[Claim]:
        """Return the claims, the first of which has this name."""
        return self.build(name, self.check)


class _CommonEntry(TypedDict, total=False):
    given: str
    same_cause_as: str
    ours: bool
    holds_as: str
    note: str


class ClaimEntry(_CommonEntry, total=False):
    """What the ledger records of a claim, mostly as in `Claim`.

    `given` adds to the setting's assumptions. `fails` records that the check does not pass, and
    says why. `repairs` names the claim that this one mends.
    """

    fails: str
    kind: Failure
    repairs: str


class ErratumEntry(_CommonEntry, total=False):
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
        """Return the setting whose checks take something other than a case, such as a subtree.

        The adapter turns such a check into one of a case.
        """
        return replace(self, adapter=adapter)

    def claim(
        self, statement: str, check: Check | None = None, **entry: Unpack[ClaimEntry]
    ) -> Stated:
        """State that a check passes under these assumptions, or if it `fails`, that it does not."""
        return Stated(lambda name, check: [self._built(name, statement, check, entry)], check)

    def erratum(
        self, statement: str, check: Check | None = None, **entry: Unpack[ErratumEntry]
    ) -> Stated:
        """State a claim that fails, and its repair, which is named ``NAME-repaired``."""
        printed = ClaimEntry(
            given=entry.get("given", ""),
            fails=entry["fails"],
            kind=entry["kind"],
            same_cause_as=entry.get("same_cause_as", ""),
            ours=entry.get("ours", False),
        )
        mended = ClaimEntry(
            given=entry.get("repair_given", ""),
            holds_as=entry.get("holds_as", ""),
            note=entry.get("note", ""),
        )

        def build(name: str, check: Check | None) -> list[Claim]:
            own, setting = entry.get("repair_check"), entry.get("repair_on", self)
            before, after = ({} if own else {"repaired": truth} for truth in (False, True))
            repair, of_repair = entry["repair"], mended | ClaimEntry(repairs=name)
            return [
                self._built(name, statement, check, printed, **before),
                setting._built(f"{name}-repaired", repair, own or check, of_repair, **after),
            ]

        return Stated(build, check)

    def unchecked(self, statement: str, reason: str) -> Stated:
        """State what no computation can test."""
        return Stated(lambda name, _: [Claim(id=self._id(name), statement=statement, note=reason)])

    def _id(self, name: str) -> str:
        return f"{self.paper}/{name}"

    def _built(
        self, name: str, statement: str, check: Check | None, entry: ClaimEntry, **options: bool
    ) -> Claim:
        if check is None:
            raise ValueError(f"The claim {self._id(name)} is stated without a check.")
        own = partial(self.adapter(check) if self.adapter else check, **options)
        applies, fails = self.applies, entry.get("fails")
        hypotheses = "; ".join(filter(None, [self.words, entry.get("given")]))
        repairs, cause = entry.get("repairs"), entry.get("same_cause_as")
        return Claim(
            id=self._id(name),
            statement=statement,
            hypotheses=hypotheses and f"{hypotheses.removesuffix('.')}.",
            check=own if applies is None else lambda case: own(case) if applies(case) else (),
            range=self.range,
            deep_range=self.deep_range,
            expected="fails" if fails else "holds",
            repairs=self._id(repairs) if repairs else None,
            text_damage=entry.get("kind") == "text-damage",
            note=fails or entry.get("note", ""),
            kind=entry.get("kind"),
            same_cause_as=self._id(cause) if cause else None,
            ours=entry.get("ours", False),
            holds_as=entry.get("holds_as") or ("" if fails else self.holds_as),
        )


def claim_name(identifier: str) -> str:
    """Return the name of the claim that has a name in Python.

    A paper's number keeps its dots. A last underscore, which avoids a clash, is dropped.

    >>> [claim_name(name) for name in ("proof_of_theorem_5_12", "algorithm_a_5")]
    ['proof-of-theorem-5.12', 'algorithm-a.5']
    """
    plain = identifier.removesuffix("_")
    return re.sub(r"(?:(?<=\d)|(?<=_[a-z]))_(?=\d)", ".", plain).replace("_", "-")


def stated_in(*sections: ModuleType) -> tuple[Claim, ...]:
    """Return the claims that some modules state, in the order in which they stand."""
    named = (entry for section in sections for entry in vars(section).items())
    stated = ((name, value) for name, value in named if isinstance(value, Stated))
    return tuple(claim for name, value in stated for claim in value.claims(claim_name(name)))
