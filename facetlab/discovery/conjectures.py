"""Conjectures on file, and the attack on each: its whole range, and then at random."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from facetlab import plugins
from facetlab.claims import Conjecture, Outcome, verify
from facetlab.claims.runner import matching_ids, unfinished
from facetlab.claims.sweep import Direction
from facetlab.discovery.random_attack import RandomAttack
from facetlab.errors import FacetlabError, InputError
from facetlab.runtime import limits, progress
from facetlab.runtime.machine import core_count
from facetlab.runtime.pool import Pool

#: So many draws find a fault of one instance in 150 with a probability of 98%.
DEFAULT_EXAMPLES = 600
#: A written proof needs only a check against slips.
PROVED_EXAMPLES = 30
#: A direction of an unproved conjecture with fewer trials is undecided.
LEAST_TRIALS = 20
# Hypothesis's share of the draws. It favours extremes and shrinks well, but repeats itself.
_HYPOTHESIS_EXAMPLES = 20

TEMPLATE = '''\
"""Every facet of a small connected subgraph polytope has a right side of 0 or 1."""

import facetlab
from facetlab import Conjecture
from facetlab import graph_range
from facetlab import holds

MODEL = facetlab.get_model("connected-subgraph")


def check(instance):
    """Yield one trial for each thing to test: holds(...), implies(...) or iff(...)."""
    for facet in facetlab.Polytope(instance).hull.facets():
        yield holds(facet.rhs in (0, 1), facet=facet)


CONJECTURE = Conjecture(
    id="connected-subgraph/right-sides",
    statement="Every facet has a right side of 0 or 1.",
    origin="Say where the idea came from.",
    model=MODEL,
    check=check,
    range=graph_range(MODEL, (1, 5)),  # every instance, smallest first
    attack_nodes=(6, 7),  # and then random ones, of these sizes
    # Once it is refuted, add expected="fails". Once it is proved, add proof="...".
)
'''


@dataclass(frozen=True)
class Filed:
    """A conjecture, with the file that holds it."""

    path: str
    source: str

    @property
    def conjecture(self) -> Conjecture:
        """The file's ``CONJECTURE``."""
        with plugins.neighbours(self.path):
            found = getattr(plugins.run_source(self.path, self.source), "CONJECTURE", None)
        if not isinstance(found, Conjecture):
            raise InputError(f"{self.path} does not set CONJECTURE to a Conjecture.")
        return found


@dataclass(frozen=True)
class Attack:
    """How a conjecture fared. `sweep` is on its range, with the random instances' trials added."""

    sweep: Outcome
    #: The outcome on the random counterexample, if there is one.
    random: Outcome | None = None
    #: The random instances tried, and those of them on which a search was cut short.
    examples: int = 0
    cut_short: int = 0
    #: Their least and greatest size.
    sizes: tuple[int, int] = (0, 0)

    @property
    def outcome(self) -> Outcome:
        """The outcome that decides."""
        return self.random or self.sweep

    @property
    def is_expected(self) -> bool:
        """Whether it fits the file. More trials may turn an undecided one into an open one."""
        verdict, expected = self.outcome.verdict, self.outcome.expected
        return verdict == expected or (verdict, expected) == ("holds", "undecided")

    def status(self, conjecture: Conjecture) -> str:
        """Return ``refuted``, ``proved``, ``open`` or ``undecided``. Only a proof proves."""
        if self.outcome.verdict == "fails":
            return "refuted"
        if self.outcome.verdict == "undecided":
            return "undecided"
        return "proved" if conjecture.proof else "open"


def load_conjectures(folder: str | os.PathLike[str], wanted: Sequence[str] = ()) -> list[Filed]:
    """Return the Python files named in `wanted`, or the folder's with those beginnings of ids."""
    paths = [word for word in wanted if word.endswith(".py")]
    chosen = [Filed(path, plugins.read_source(path)) for path in paths]
    prefixes = [word for word in wanted if word not in paths]
    if wanted and not prefixes:
        return chosen
    known: dict[str, Filed] = {}
    for path in sorted(Path(folder).glob("[!_]*.py")):
        filed = Filed(str(path), plugins.read_source(path))
        if known.setdefault(filed.conjecture.id, filed) is not filed:
            raise InputError(f"{path} repeats the id of {known[filed.conjecture.id].path}.")
    if not known:
        raise InputError(f"There is no conjecture in the folder {folder}; --new FILE starts one.")
    return chosen + [known[id] for id in matching_ids(sorted(known), prefixes, "conjecture")]


def _together(sweep: Outcome, others: Iterable[Outcome], needed: int) -> Outcome:
    """Return a sweep that found nothing, with further trials added, and judged by their number."""
    trials = Counter[str]()
    for outcome in (sweep, *others):
        trials.update({direction.name: direction.trials for direction in outcome.directions})
    directions = tuple(Direction(name, number, None, needed) for name, number in trials.items())
    tested = directions and all(d.verdict == "holds" for d in directions) and not sweep.cut_short
    return replace(sweep, directions=directions, verdict="holds" if tested else "undecided")


def attack(conjecture: Conjecture, *, deep: bool = False, examples: int | None = None) -> Attack:
    """Sweep a conjecture's range, and if it stands, try seeded larger instances.

    Their number is `examples`, or else the conjecture's own, or the default. A `deep` attack takes
    at least the default.
    """
    sweep = verify(conjecture, deep=deep)
    if sweep.verdict in ("fails", "not-checkable"):
        return Attack(sweep)
    needed, usual = (1, PROVED_EXAMPLES) if conjecture.proof else (LEAST_TRIALS, DEFAULT_EXAMPLES)
    if examples is None:
        own = usual if conjecture.attack_examples is None else conjecture.attack_examples
        examples = max(own, DEFAULT_EXAMPLES) if deep else own
    if not examples:
        return Attack(_together(sweep, (), needed))
    random = RandomAttack(conjecture, (deep and conjecture.deep_range) or conjecture.range)
    found = random.by_hypothesis(min(examples, _HYPOTHESIS_EXAMPLES))
    found = found or random.by_sampling(examples)
    outcomes = random.tried
    return Attack(
        _together(sweep, outcomes, needed),
        found,
        len(outcomes),
        sum(outcome.cut_short for outcome in outcomes),
        random.sizes,
    )


def _attack_file(task: tuple[Filed, bool, int | None]) -> Attack:
    filed, deep, examples = task
    return attack(filed.conjecture, deep=deep, examples=examples)


def attack_all(
    files: Iterable[Filed],
    *,
    deep: bool = False,
    examples: int | None = None,
    workers: int | None = None,
) -> list[tuple[Filed, Attack]]:
    """Attack each conjecture, on all cores. Those that a limit leaves unfinished are undecided."""
    tasks = [(filed, deep, examples) for filed in files]
    attacks = {}
    with limits.stoppable():
        if min(workers or core_count(), len(tasks)) <= 1:
            for task in tasks:
                attacks[task[0]] = _attack_file(task)
        else:
            with Pool(workers=workers) as pool:
                for (filed, *_), finished in pool.run(_attack_file, tasks):
                    if finished.status != "done":
                        raise FacetlabError(f"The process that attacked {filed.path} was lost.")
                    attacks[filed] = finished.value
                    progress.report("attacking conjectures", len(attacks), len(tasks))
    return [
        (filed, attacks.get(filed) or Attack(unfinished(filed.conjecture))) for filed, *_ in tasks
    ]
