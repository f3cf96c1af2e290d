"""Selecting claims by their ids, checking many at once, and replaying one case."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import groupby

from facetlab.claims.claim import Claim
from facetlab.claims.ranges import Case, listed_range
from facetlab.claims.sweep import Outcome, verify
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.errors import FacetlabError, InputError
from facetlab.runtime import limits, progress
from facetlab.runtime.machine import core_count
from facetlab.runtime.pool import Pool
from facetlab.wording import suggestion

# Neighbouring claims sweep the same instances, so they share a worker and its cached hulls.
_BATCH = 6

#: Finds a model by its name, in a worker too.
Lookup = Callable[[str], Model]


def matching_ids(known: Collection[str], prefixes: Sequence[str], noun: str) -> list[str]:
    """Return the known ids that the prefixes select, in their own order; without any, all."""
    wanted = set() if prefixes else set(known)
    for prefix in prefixes:
        found = [prefix] if prefix in known else [id for id in known if id.startswith(prefix)]
        if not found:
            raise InputError(f"No {noun}'s id begins with '{prefix}'; {suggestion(prefix, known)}")
        wanted.update(found)
    return [id for id in known if id in wanted]


def _verify_batch(task: tuple[str, tuple[str, ...], bool, Lookup]) -> list[Outcome]:
    model, ids, deep, lookup = task
    return [verify(claim, deep=deep) for claim in lookup(model).claims() if claim.id in ids]


def _batches(selected: Iterable[tuple[str, Claim]]) -> Iterable[tuple[str, tuple[str, ...]]]:
    for model, entries in groupby(selected, key=lambda entry: entry[0]):
        ids = tuple(claim.id for _, claim in entries)
        yield from ((model, ids[start : start + _BATCH]) for start in range(0, len(ids), _BATCH))


def verify_many(
    selected: Sequence[tuple[str, Claim]],
    lookup: Lookup,
    *,
    deep: bool = False,
    workers: int | None = None,
) -> list[tuple[Claim, Outcome]]:
    """Check claims, each given with its model's name, on all cores, for their outcomes.

    Those that a limit of time or memory leaves unfinished are undecided.
    """
    tasks = [(model, ids, deep, lookup) for model, ids in _batches(selected)]
    outcomes: dict[str, Outcome] = {}
    with limits.stoppable():
        if min(workers or core_count(), len(tasks)) <= 1:
            for _, claim in selected:
                outcomes[claim.id] = verify(claim, deep=deep)
        else:
            with Pool(workers=workers) as pool:
                for task, finished in pool.run(_verify_batch, tasks):
                    if finished.status != "done":
                        lost = ", ".join(task[1])
                        raise FacetlabError(f"The process that checked {lost} was lost.")
                    outcomes |= {outcome.id: outcome for outcome in finished.value}
                    progress.report("checking claims", len(outcomes), len(selected))
    return [(claim, outcomes.get(claim.id) or unfinished(claim)) for _, claim in selected]


def unfinished(claim: Claim) -> Outcome:
    """Return the outcome of a claim whose sweep a limit kept from ending."""
    if claim.check is None or claim.range is None:
        return Outcome(id=claim.id, verdict="not-checkable", expected=claim.expected)
    return Outcome(id=claim.id, verdict="undecided", expected=claim.expected, cut_short=1)


def verify_case(claim: Claim, case: object, reader: Callable[[object], Instance]) -> Outcome:
    """Check a claim on one case, given as in a counterexample. `reader` reads an instance."""
    if not isinstance(case, Mapping):
        raise InputError("A case is one JSON object, as a counterexample prints it.")
    first = None if claim.range is None else next(iter(claim.range.cases()), None)
    read: Case = case
    if type(first) is Instance and case.get("model") == first.model.name:
        read = Instance.from_json(first.model, case)  # A conjecture's model may be in no registry.
    elif "model" in case:
        read = reader(case)
    if first is not None and _kind(read) != _kind(first):
        raise InputError(f"{claim.id} is checked on {_kind(first)}, not on {_kind(read)}.")
    try:
        return verify(claim, over=listed_range("the case given", read))
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        # An instance has been checked as it was read, but an object's values have not.
        if isinstance(error, FacetlabError) or not isinstance(read, Mapping):
            raise
        raise InputError(f"The case is not one that {claim.id} can check ({error!r}).") from error


def _kind(case: Case) -> str:
    if isinstance(case, Mapping):
        return f"objects with the keys {', '.join(sorted(case))}"
    return f"instances of {case.model.name}"
