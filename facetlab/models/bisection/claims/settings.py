"""The ranges that the paper's claims are swept over."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice, product
from random import Random
from typing import Unpack

import networkx as nx

from facetlab.claims import Check, GraphOptions, Range, Setting, graph_range, large_range
from facetlab.claims.trials import Trials, all_valid
from facetlab.core import Instance, Model

from ..model import MODEL

Capacities = tuple[str, Callable[[int], Sequence[int]]]

EVERY: Capacities = ("f(V)/2 ≤ F ≤ f(V)", lambda total: range((total + 1) // 2, total + 1))
LOOSE: Capacities = ("a₀ = a(V)", lambda total: [total])
STRICT: Capacities = ("n/2 + 1 ≤ F < n", lambda total: range((total + 3) // 2, total))

MOST_MEMBERS = 2000
FIRST_MEMBERS = f"for the first {MOST_MEMBERS:,} members that each family's generator lists"


def unit(
    nodes: tuple[int, int],
    *,
    capacities: Capacities = EVERY,
    model: Model = MODEL,
    **more: Unpack[GraphOptions],
) -> Range:
    """Return the instances with unit weights."""
    text, allowed = capacities
    return graph_range(
        model,
        nodes,
        parameters=lambda graph: ({"capacity": c} for c in allowed(len(graph))),
        parameters_text=f"unit weights, {text}",
        **more,
    )


def weighted(
    nodes: tuple[int, int],
    heaviest: int,
    *,
    unit_past: int | None = None,
    capacities: Capacities = EVERY,
    model: Model = MODEL,
    **more: Unpack[GraphOptions],
) -> Range:
    """Return the instances with weights from 0 to `heaviest`; samples have weights up to 6.

    Graphs with more than `unit_past` nodes take unit weights only.
    """
    text, allowed = capacities
    beyond = f" (unit weights past {unit_past} nodes)" if unit_past else ""

    def choices(graph: nx.Graph) -> Iterator[Mapping[str, object]]:
        values = [1] if unit_past and len(graph) > unit_past else range(heaviest + 1)
        for weight in product(values, repeat=len(graph)):
            yield from ({"weight": weight, "capacity": c} for c in allowed(sum(weight)))

    def draw(graph: nx.Graph, random: Random) -> Mapping[str, object]:
        weight = [random.randint(0, 6) for _ in graph]
        return {"weight": weight, "capacity": random.choice(allowed(sum(weight)))}

    return graph_range(
        model,
        nodes,
        parameters=choices,
        parameters_text=f"weights 0 to {heaviest}{beyond}, {text}",
        sample_parameters=draw,
        **more,
    )


def large(
    count: int,
    most: int,
    words: str,
    graph: Callable[[int, Random], nx.Graph],
    capacity: Callable[[int, Random], int],
    *,
    heaviest: int = 1,
    model: Model = MODEL,
) -> Range:
    """Return seeded instances on 20 to `most` nodes, with a capacity drawn from their weight."""

    def draw(graph: nx.Graph, random: Random) -> Mapping[str, object]:
        weight = [random.randint(1, heaviest) for _ in graph]
        return {"weight": weight, "capacity": capacity(sum(weight), random)}

    weights = "unit weights" if heaviest == 1 else f"weights 1 to {heaviest}"
    name, _, condition = words.partition(", ")
    return large_range(model, count, (20, most), f"{name} ({weights}, {condition})", graph, draw)


def random_tree(size: int, random: Random) -> nx.Graph:
    """Return a seeded tree, in which each node hangs from one of the four before it."""
    return nx.Graph((random.randrange(max(0, v - 4), v), v) for v in range(1, size))


def large_trees(count: int, most: int) -> Range:
    """Return seeded trees, in which the lighter cluster needs only a few nodes."""
    words = "trees, n − 4 ≤ F ≤ n − 2"
    return large(count, most, words, random_tree, lambda n, r: n - r.randint(2, 4))


PAPER = Setting("bisection")
GRAPHS = PAPER.on(
    weighted((1, 5), 2, unit_past=4, kind="all", samples=20),
    weighted((1, 6), 3, unit_past=4, kind="all", samples=100),
)
#: For the claims that are checked on the first members of a family that is too large to list.
MEMBERS = PAPER.holding(FIRST_MEMBERS).on(
    weighted((2, 4), 2, unit_past=2, samples=6),
    weighted((2, 6), 2, unit_past=3, max_edges=7, samples=30, sample_nodes=(4, 6)),
)


def members_are_valid(*families: str) -> Check:
    """Return the check that the first members of some families hold at every point."""

    def check(instance: Instance) -> Trials:
        for family in map(instance.model.family, families):
            witnesses = islice(family.witnesses(instance), MOST_MEMBERS)
            rows = (family.inequality(instance, witness) for witness in witnesses)
            yield from all_valid(instance, rows, family=family.name)

    return check
