"""Seeded instances on which to try a conjecture, drawn where its rarest direction applies."""

from collections.abc import Mapping
from contextlib import suppress
from random import Random

import networkx as nx

from facetlab.claims import Conjecture, Outcome, Range, listed_range, verify
from facetlab.claims.space import Space
from facetlab.claims.truth import LARGE_NODES
from facetlab.core.instance import Instance
from facetlab.discovery.census.canonical import canonical_instance
from facetlab.errors import InputError
from facetlab.graphs.classes import GRAPH_CLASSES, graph_on
from facetlab.runtime import limits, progress

# A graph, the seed from which the rest of an instance is drawn, and its trials of a direction.
Parent = tuple[nx.Graph, int, int]

_USUAL_SIZES = 4, 7
_SHARE_OF_VARIATIONS = 0.7
# After so many draws in a row that give nothing new, there is taken to be nothing left.
_MOST_IDLE_DRAWS = 100


def _default_sizes(swept: Mapping[Instance, int]) -> tuple[int, int]:
    """Return the sizes just beyond those of some instances, if their hulls stay cheap."""
    sizes = ((size, len(case.variables)) for case, size in swept.items() if size < LARGE_NODES)
    largest, variables = max(sizes, default=(0, 0))
    if variables != largest:
        return _USUAL_SIZES
    return min(max(largest + 1, 4), 8), min(max(largest + 2, 7), 9)


class RandomAttack:
    """The seeded instances that have been tried on a conjecture, with their outcomes.

    No two of them are isomorphic, and none is isomorphic to a case of the range that was `swept`.
    """

    def __init__(self, conjecture: Conjecture, swept: Range | None) -> None:
        self._conjecture = c = conjecture
        self._space = Space(c.model, c.attack_kind, c.attack_ranges or {}, c.attack_parameters)
        main, cases = self._space.main, swept.cases() if swept else ()
        sizes = {
            case: case.structure.size(main) if main else 0
            for case in cases
            if isinstance(case, Instance) and case.model.name == c.model.name
        }
        self.sizes = low, high = c.attack_nodes or _default_sizes(sizes)
        near = (case for case, size in sizes.items() if low <= size <= high)
        self._known: dict[Instance, Outcome | None] = dict.fromkeys(map(canonical_instance, near))
        self.tried: list[Outcome] = []

    def _instance(self, graph: nx.Graph, random: Random) -> Instance | None:
        most = self._conjecture.attack_max_edges
        if most and graph.number_of_edges() > most:
            return None
        return self._space.random_instance(graph, random)

    def _graph(self, random: Random) -> nx.Graph:
        return self._space.random_graph(random.randint(*self.sizes), random)

    def _plain(self, random: Random) -> Instance | None:
        return self._instance(self._graph(random), random)

    def _outcome(self, instance: Instance) -> Outcome | None:
        """Return the outcome on an instance, or None if the sweep has had it."""
        if (key := canonical_instance(instance)) not in self._known:
            case = listed_range("a seeded random instance", instance)
            self.tried.append(verify(self._conjecture, over=case))
            self._known[key] = self.tried[-1]
        return self._known[key]

    def by_hypothesis(self, examples: int) -> Outcome | None:
        """Return the outcome on a counterexample that Hypothesis finds and shrinks."""
        try:
            import hypothesis
            from hypothesis import strategies
        except ImportError:
            raise InputError(
                "The random attack needs Hypothesis: install facetlab's extra 'conjectures', "
                "or pass --examples 0."
            ) from None

        def refutes(instance: Instance | None) -> bool:
            assert instance is not None
            try:
                return (found := self._outcome(instance)) is not None and found.verdict == "fails"
            except limits.StoppedError as stop:
                # Hypothesis would take the error for a finding, and try to shrink it.
                raise limits.Preempted(str(stop)) from None

        instances = strategies.randoms(use_true_random=False).map(self._plain).filter(bool)
        settings = hypothesis.settings(
            max_examples=examples,
            database=None,
            deadline=None,
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        with suppress(hypothesis.errors.NoSuchExample, hypothesis.errors.Unsatisfiable):
            shrunk = hypothesis.find(instances, refutes, settings=settings, random=Random(0))
            return None if shrunk is None else self._outcome(shrunk)
        return None

    def _rewired(self, graph: nx.Graph, random: Random, *, added: int, dropped: int) -> nx.Graph:
        """Return a graph with some edges more and some fewer, if that keeps it in its class."""
        if self._conjecture.model.graph_kind != "graph":
            return graph
        edges, others = list(graph.edges), sorted(nx.non_edges(graph))
        edges = random.sample(edges, max(len(edges) - dropped, 0))
        changed = graph_on(
            len(graph), sorted(edges + random.sample(others, min(added, len(others))))
        )
        return changed if GRAPH_CLASSES[self._space.kind](changed) else graph

    def by_sampling(self, examples: int) -> Outcome | None:
        """Return the first failure among seeded draws, until so many have been tried.

        A direction is often put to the test by few instances. So most draws vary one that tested
        the rarest direction, chosen by how often it did: they rewire it a little, or draw its data
        anew. Edges are added only where that adds no variables. Repeated draws do not count.
        """
        random, may_add, idle = Random(0), False, 0
        testing: dict[str, list[Parent]] = {}
        while len(self.tried) < examples and idle < _MOST_IDLE_DRAWS:
            progress.report(f"attacking {self._conjecture.id}", len(self.tried), examples)
            rarest = min(testing.values(), key=len, default=[])
            graph, seed = self._graph(random), random.getrandbits(32)
            # Where most instances test every direction, independent draws are the better ones.
            if 0 < len(rarest) < 0.8 * len(self.tried) and random.random() < _SHARE_OF_VARIATIONS:
                ((graph, kept, _),) = random.choices(rarest, [trials for *_, trials in rarest])
                dropped = random.randint(0, 2)
                added = random.randint(0, 2 if may_add else dropped)
                graph = self._rewired(graph, random, added=added, dropped=dropped)
                seed = random.choice([kept, kept, seed])
            elif may_add and random.random() < 0.6:
                graph = self._rewired(graph, random, added=random.randint(1, len(graph)), dropped=0)
            instance, before = self._instance(graph, Random(seed)), len(self.tried)
            outcome = None if instance is None else self._outcome(instance)
            idle = 0 if len(self.tried) > before else idle + 1
            if idle or instance is None or outcome is None:
                continue
            if outcome.verdict == "fails":
                return outcome
            may_add |= len(instance.variables) == len(graph) < graph.number_of_edges()
            for direction in outcome.directions:
                if direction.trials:
                    testing.setdefault(direction.name, []).append((graph, seed, direction.trials))
        return None
