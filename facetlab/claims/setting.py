"""The one way in which a paper's claims are stated: under a setting."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

from facetlab.claims.claim import Claim, Failure, Trial
from facetlab.claims.ranges import Range

Check = Callable[[Any], Iterable[Trial]]


@dataclass(frozen=True)
class Setting:
    """Some assumptions of a paper, in `words` and as a test, with the ranges that meet them.

    `paper` begins the id of each claim.
    """

    paper: str
    range: Range | None = None
    deep_range: Range | None = None
    words: str = ""
    applies: Callable[[Any], bool] | None = None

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

    def guarded(self, check: Check) -> Check:
        """Return a check that makes no trial outside the assumptions."""
        applies = self.applies
        if applies is None:
            return check
        return lambda case: check(case) if applies(case) else ()

    def claim(
        self,
        name: str,
        statement: str,
        check: Check,
        *,
        given: str = "",
        fails: str = "",
        repairs: str | None = None,
        text_damage: bool = False,
        kind: Failure | None = None,
        same_cause_as: str | None = None,
        ours: bool = False,
        holds_as: str = "",
        note: str = "",
    ) -> Claim:
        """Return the claim that a check passes under these assumptions and those `given`.

        `fails` records that it does not, and says why. `repairs` names the claim that it mends.
        The other fields are those of `Claim`.
        """
        hypotheses = "; ".join(filter(None, [self.words, given]))
        return Claim(
            id=f"{self.paper}/{name}",
            statement=statement,
            hypotheses=hypotheses and f"{hypotheses.removesuffix('.')}.",
            check=self.guarded(check),
            range=self.range,
            deep_range=self.deep_range,
            expected="fails" if fails else "holds",
            repairs=repairs and f"{self.paper}/{repairs}",
            text_damage=text_damage,
            note=fails or note,
            kind=kind,
            same_cause_as=same_cause_as and f"{self.paper}/{same_cause_as}",
            ours=ours,
            holds_as=holds_as,
        )

    def erratum(
        self,
        name: str,
        statement: str,
        check: Callable[..., Iterable[Trial]],
        *,
        kind: Failure,
        fails: str,
        repair: str,
        given: str = "",
        same_cause_as: str | None = None,
        ours: bool = False,
        repair_check: Check | None = None,
        repair_on: "Setting | None" = None,
        repair_given: str = "",
        holds_as: str = "",
        note: str = "",
    ) -> tuple[Claim, Claim]:
        """Return a claim that fails, and the claim ``NAME-repaired`` whose statement is `repair`.

        Unless there is a `repair_check`, one check serves both, and is told which by its keyword
        ``repaired``. `holds_as` and `note` belong to the repair, which is made under this setting
        unless `repair_on` is another.
        """
        printed = self.claim(
            name,
            statement,
            check if repair_check else partial(check, repaired=False),
            given=given,
            fails=fails,
            kind=kind,
            text_damage=kind == "text-damage",
            same_cause_as=same_cause_as,
            ours=ours,
        )
        return printed, (repair_on or self).claim(
            f"{name}-repaired",
            repair,
            repair_check or partial(check, repaired=True),
            given=repair_given,
            repairs=name,
            holds_as=holds_as,
            note=note,
        )

    def unchecked(self, name: str, statement: str, reason: str) -> Claim:
        """Return a claim that no computation can test."""
        return Claim(id=f"{self.paper}/{name}", statement=statement, note=reason)
