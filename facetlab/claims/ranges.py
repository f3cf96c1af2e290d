"""The cases on which a claim is checked."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, groupby
from random import Random
from typing import TypedDict

import networkx as nx

from facetlab.claims.space import Choices as Choices, Space
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.core.symmetry import distinct_instances
from facetlab.geometry.rows import Number
from facetlab.graphs.digraphs import digraph_class

# A case is an instance, or a JSON object without the key "model".
Case = Instance | Mapping[str, object]

_PHRASES = {
    "all": "all graphs",
    "trees": "all trees",
    "cycles": "all cycles",
    "cacti": "all cacti",
    "stars": "all stars",
    "bipartite": "all connected bipartite graphs",
}


@dataclass(frozen=True)
class Range:
    """Some cases, smallest first, and the words that say exactly which. Ranges add up."""

    text: str
    cases: Callable[[], Iterable[Case]]

    def __add__(self, other: "Range") -> "Range":
        return Range(f"{self.text}; {other.text}", lambda: chain(self.cases(), other.cases()))

    def kept(self) -> "Range":
        """Return the range with its cases listed once, for all the claims that sweep it."""
        return Range(self.text, cache(lambda: list(self.cases())))

    def noting(self, words: str) -> "Range":
        """Return the range with more words, such as which weights a check tries on each case."""
        return Range(self.text + words, self.cases)


class GraphOptions(TypedDict, total=False):
    """The arguments of `graph_range` that a paper's own kind of range passes on."""

    kind: str
    max_edges: int | None
    samples: int
    sample_nodes: tuple[int, int]


def listed_range(text: str, *cases: Case) -> Range:
    """Return the range of the cases given, such as a paper's examples.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> len(list(listed_range("the paper's example", path).cases()))
    1
    """
    return Range(text, lambda: cases)


def sizes_text(model: Model, sizes: Sequence[int]) -> str:
    """Return the least and the greatest size in words, such as '4 to 7 nodes'."""
    low, high = sizes
    return f"{low if low == high else f'{low} to {high}'} {Space(model).main or 'elements'}"


def _smallness(instance: Instance) -> tuple[int, Number]:
    pairs = zip(instance.model.parameters, instance.values, strict=True)
    return sum(map(len, instance.structure.contents)), sum(p.size(v) for p, v in pairs)


def _class_text(space: Space) -> str:
    if space.model.graph_kind == "digraph":
        return f"all {digraph_class(space.kind).words} on"
    if not space.on_graph:
        return "all instances with"
    return f"{_PHRASES.get(space.kind, f'all {space.kind} graphs')} on"


def graph_range(
    model: Model,
    nodes: tuple[int, int],
    *,
    kind: str = "connected",
    parameters: Choices | None = None,
    parameters_text: str = "",
    max_edges: int | None = None,
    samples: int = 0,
    sample_nodes: tuple[int, int] | None = None,
    sample_parameters: Callable[[nx.Graph, Random], Mapping[str, object]] | None = None,
    seed: int = 0,
    ranges: Mapping[str, str] | None = None,
) -> Range:
    """Return every instance on the graphs of a class, and then some seeded random larger ones.

    The exhaustive part has one instance of each isomorphism class, ordered by nodes, then edges,
    then parameters. `parameters` gives the choices on a graph (by default the model's own), and
    `parameters_text` says in words which they are. The `samples` have `sample_nodes` nodes (by
    default one more than the rest), and one of those choices unless `sample_parameters` draws it.

    For a model on a digraph, `kind` is a class of digraphs. For one without nodes, `nodes` are the
    sizes of its first index set. `ranges` sweeps further index sets, relations and parameters as a
    census does.

    >>> import facetlab
    >>> trees = graph_range(facetlab.get_model("k-cardinality-tree"), (3, 4), ranges={"k": "2"})
    >>> trees.text, len(list(trees.cases()))
    ('all connected graphs on 3 to 4 nodes, k 2', 8)
    """
    space = Space(model, kind, ranges or {}, parameters)
    larger = sample_nodes or (nodes[1] + 1, nodes[1] + 1)

    def exhaustive() -> Iterator[Instance]:
        space.check_size(nodes[1])
        for size in range(nodes[0], nodes[1] + 1):
            ordered = sorted(space.graphs(size), key=nx.number_of_edges)
            for edges, alike in groupby(ordered, key=nx.number_of_edges):
                if max_edges is None or edges <= max_edges:
                    given = (instance for graph in alike for instance in space.instances(graph))
                    yield from sorted(distinct_instances(given), key=_smallness)

    def sampled() -> Iterator[Instance]:
        random, left, drawn = Random(seed), samples, space
        if sample_parameters:
            drawn = replace(space, choices=lambda graph: [sample_parameters(graph, random)])
        for _ in range(1000 * samples):
            graph = space.random_graph(random.randint(*larger), random)
            if max_edges is not None and graph.number_of_edges() > max_edges:
                continue
            if (instance := drawn.random_instance(graph, random)) is not None:
                yield instance
                left -= 1
                if not left:
                    return
        if left:
            raise ValueError(f"The range '{text}' has too few instances to sample from.")

    text = f"{_class_text(space)} {sizes_text(model, nodes)}"
    if max_edges is not None:
        text += f" with at most {max_edges} {'arcs' if model.graph_kind == 'digraph' else 'edges'}"
    text += space.ranges_words
    if parameters_text:
        text += f", {parameters_text}"
    if samples:
        text += f"; {samples} seeded random instances on {sizes_text(model, larger)}"
    return Range(text, lambda: chain(exhaustive(), sampled()))
