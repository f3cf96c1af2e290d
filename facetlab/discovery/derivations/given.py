"""The account of one given row, for which no hull is computed."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from facetlab.classify.matching import classify_facet
from facetlab.classify.result import Orbit, Result
from facetlab.core import notation
from facetlab.core.family import DEFAULT_BUDGET, Budget, Member, SearchCut
from facetlab.core.instance import Instance
from facetlab.core.polytope import Limits, Polytope, polytope_of
from facetlab.discovery.derivations.explanation import Account, OwnSearch, account_of
from facetlab.discovery.derivations.lifting import Lifting
from facetlab.discovery.derivations.seeds import SeedSource
from facetlab.discovery.derivations.sequential import Lifted, absent, lifted_row, off_bound
from facetlab.errors import InputError, LimitError
from facetlab.evidence.certificate import Certificate
from facetlab.evidence.inequality import InequalityCheck, checked, inequality_of
from facetlab.evidence.reduction import embedded, subinstance
from facetlab.evidence.scanning import Scan, answered
from facetlab.geometry.rows import Inequality
from facetlab.geometry.source import UndecidedError
from facetlab.json_types import JsonObject

#: Without a list of the points, a seed is sought on subgraphs with at most so many variables.
MAX_SEED_VARIABLES = 16
_STEPS_PER_CALL = 50


@dataclass(frozen=True)
class RowExplanation:
    """A row's `check`, after any `lifting`, and a listed, unexplained facet's `account`."""

    check: InequalityCheck
    lifting: Lifted | None = None
    account: Account | None = None

    @property
    def status(self) -> str:
        """``lifted`` for a seed, and for a facet ``explained`` or the status of an `Account`."""
        facet = self.check.facet
        if self.lifting is not None:
            return "derived" if self.lifting.member else "lifted"
        if self.account is not None:
            return self.account.status
        if facet is None or not (facet.families or facet.added_families):
            return "undecided"
        return "explained" if facet.families else "added-family"

    def to_json(self) -> JsonObject:
        """Return the keys of ``facetlab check --json``, and the row's account."""
        told = self.account.to_json() if self.account else {}
        return self.check.to_json() | {
            "text": notation.written(self.check.inequality, self.check.instance.variable_names),
            "account": self.status,
            "lifting": None if self.lifting is None else self.lifting.to_json(),
            "derivations": told.get("derivations", []),
            "core": told.get("core"),
        }

    def certificate(self) -> Certificate:
        """Return the certificate of the check, with the derivations of the `account`."""
        certificate = self.check.certificate()
        if self.account is not None:
            found = [derivation.to_json() for derivation in self.account.derivations]
            certificate["statements"][-1]["derivations"] = found
        return certificate


def _seeds(polytope: Polytope, budget: int) -> SeedSource:
    """Return the seeds of a polytope whose facets are not known: its families' members."""
    instance = polytope.instance
    equations = notation.readable_equations(polytope.points, instance.model.equations(instance))
    bare = Result(instance=instance, equations=equations, orbits=(), warnings=(), polytope=polytope)
    return SeedSource(bare, budget)


def _supports(answer: InequalityCheck) -> Iterator[set[int]]:
    """Yield the facet's variables, and then ever more with those of its sparsest tight points."""
    assert answer.facet is not None
    kept = {column for column, a in enumerate(answer.facet.inequality.coefficients) if a}
    used = [{column for column, x in enumerate(point) if x} for point in answer.tight]
    while len(kept) <= MAX_SEED_VARIABLES:
        yield kept
        if not (wider := [kept | own for own in used if not own <= kept]):
            return
        kept = min(wider, key=len)


def _small_seed(facet: Orbit, kept: set[int], budget: int) -> tuple[Member, list[int]] | None:
    """Return a member that gives a facet on the subgraph of some variables, and those it lacks."""
    row, columns = facet.inequality, sorted(kept)
    smaller = subinstance(facet.instance, set(range(len(row.coefficients))) - kept)
    row = Inequality([row.coefficients[column] for column in columns], row.rhs)
    if smaller is None or not (polytope := polytope_of(smaller)).points.is_facet(row):
        return None
    seeds = _seeds(polytope, budget)
    small = classify_facet(polytope, row, equations=seeds.result.equations, budget=budget)
    for member in (*small.families, *small.added_families):
        return None if member.family.trivial else (member, [])
    liftings = (found for found in OwnSearch(small, seeds, budget) if isinstance(found, Lifting))
    return next(((found.seed, [columns[j] for j in found.order]) for found in liftings), None)


def _order(scan: Scan, row: Inequality, fixed: Sequence[int], budget: Budget) -> list[int] | None:
    """Return an order in which each variable is used by a tight point that uses no later one."""
    width = len(row.coefficients)
    waiting = {j: Inequality.sparse(width, {j: -1}, 0) for j in fixed}
    order: list[int] = []
    if any(len(scan.source.beyond(bound)) for bound in waiting.values()):
        return None
    while waiting:
        before = len(order)
        for column in list(waiting):
            budget.spend(_STEPS_PER_CALL)
            later = [bound for other, bound in waiting.items() if other != column]
            if off_bound(scan.source, waiting[column], [row, *later]):
                order.append(column)
                del waiting[column]
        if len(order) == before:
            return None
    return order


def _found_lifting(scan: Scan, answer: InequalityCheck, budget: int) -> Lifted | None:
    """Return a facet as the lifting of a member on a subgraph that is small enough to list."""
    facet, steps, form = answer.facet, Budget(budget), scan.source.basis.normal_form
    assert facet is not None
    for kept in _supports(answer):
        with suppress(InputError):  # The subgraph's polytope may be no face of this one.
            if (found := _small_seed(facet, kept, budget)) is None:
                continue
            member, inner = found
            outer = [j for j in range(scan.source.ambient_dimension) if j not in kept]
            if order := _order(scan, facet.inequality, inner + outer, steps):
                seed = embedded(member, scan.instance)
                start, row, made = lifted_row(scan, seed, dict.fromkeys(order, 0))
                if form(row) == form(facet.inequality):
                    return Lifted(start, made, answer, member)
    return None


def _explained(scan: Scan, row: Inequality, budget: int, brief: bool) -> RowExplanation:
    source = scan.source
    answer = checked(scan, row, budget) if source.violator(row) is None else None
    if answer is None or not answer.is_facet:
        start, lifted, steps = lifted_row(scan, row, absent(scan, row))
        answer = answer if answer and lifted == row else checked(scan, lifted, budget)
        return RowExplanation(answer, Lifted(start, steps, answer))
    explanation = RowExplanation(answer)
    if answer.facet is None or answer.facet.families:
        return explanation
    if scan.polytope.holds_points:
        account = account_of(answer.facet, _seeds(scan.polytope, budget), budget, brief)
        return replace(explanation, account=account)
    with suppress(SearchCut, UndecidedError):
        return replace(explanation, lifting=_found_lifting(scan, answer, budget))
    return explanation


def explain_row(
    instance: Instance,
    inequality: str | Inequality,
    *,
    budget: int = DEFAULT_BUDGET,
    brief: bool = False,
    limits: Limits | None = None,
    oracle: bool | None = None,
) -> RowExplanation:
    """Say where a facet comes from. A row that is no facet is lifted to the variables it lacks."""
    row = inequality_of(inequality, instance)
    try:
        return answered(
            lambda scan: _explained(scan, row, budget, brief),
            instance,
            limits=limits,
            oracle=oracle,
        )
    except UndecidedError as error:
        raise LimitError(f"The inequality is undecided. {error}") from None
