"""Known families: an instance to start from, and a larger facet that must be recognised."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import combinations, permutations, product
from random import Random
from typing import Any, NamedTuple

import networkx as nx

Given = Mapping[str, Any]


class Case(NamedTuple):
    """A family, and how to draw the instances on which every proposal must be valid.

    Without a `seed`, the command gets all the unexplained facets of the `small` instance.
    """

    family: str
    model: str
    small: Given
    large: Given
    row: str
    drawn: Callable[[Random], Given]
    seed: str = ""


def total(symbol: str, keys: Iterable[Any], times: int = 1) -> str:
    """Return the terms of a sum, each with its sign."""
    names = (",".join(map(str, key)) if isinstance(key, tuple) else key for key in keys)
    return "".join(f" {times:+} {symbol}[{name}]" for name in names)


def ring(size: int) -> list[tuple[int, int]]:
    """Return the arcs of a cycle."""
    return [(v, (v + 1) % size) for v in range(size)]


def pairs(*ends: int) -> list[tuple[int, int]]:
    """Return the pairs in a range."""
    return list(combinations(range(*ends), 2))


def graph(own: str | Iterable[tuple[int, int]], **more: object) -> Given:
    """Return an instance on a named graph, or on some edges or arcs."""
    return {"graph": own if isinstance(own, str) else ",".join(f"{u}-{v}" for u, v in own), **more}


def antihole(size: int) -> Given:
    """Return the complement of a cycle."""
    return graph(nx.complement(nx.cycle_graph(size)).edges)


def fence(size: int) -> str:
    """Return the fence inequality with so many pales."""
    pales = [(v, v + size) for v in range(size)]
    pickets = [(u + size, v) for u, v in permutations(range(size), 2)]
    return f"{total('x', pales + pickets)} <= {size * size - size + 1}"


def graphs(
    nodes: tuple[int, int], most: int = 45, *, directed: bool = False, **ranges: tuple[int, int]
) -> Callable[[Random], Given]:
    """Return what draws graphs with at most so many edges, and numbers in some ranges."""

    def drawn(random: Random) -> Given:
        size = random.randint(*nodes)
        every = list((permutations if directed else combinations)(range(size), 2))
        edges = random.sample(every, min(most, random.randint(size - 1, len(every))))
        return graph(edges, **numbers(**ranges)(random))

    return drawn


def numbers(**ranges: tuple[int, int]) -> Callable[[Random], Given]:
    """Return what draws numbers in some ranges."""
    return lambda random: {name: random.randint(*ends) for name, ends in ranges.items()}


def rows(own: Iterable[Iterable[int]]) -> Given:
    """Return an instance of set covering."""
    return {"rows": [list(row) for row in own]}


def asked() -> Iterator[Case]:
    """Yield the families that `generalise` was built for."""
    row = total("x", pairs(4)) + " <= 3"
    yield Case("Subtours", "bare-tsp", graph("K6"), graph("K9"), row, graphs((7, 8)))
    stable, drawn = "bare-stable-set", graphs((8, 12), 22)
    row = total("y", range(13)) + " <= 6"
    yield Case("Odd holes", stable, graph("cycle:5"), graph("cycle:13"), row, drawn)
    row = "5 y[0]" + total("y", range(1, 12)) + " <= 5"
    yield Case("Odd wheels", stable, graph("wheel:6"), graph("wheel:12"), row, drawn)
    across = total("x", product(range(5), range(5, 9)), -1)
    row = total("x", pairs(5) + pairs(5, 9)) + across + " <= 0"
    yield Case("Pure hypermetric", "cut", graph("K5"), graph("K10"), row, graphs((7, 10)))
    row = "x[0,4] + x[0,5] + x[0,6] + x[0,7] + y[1] + y[2] + y[3] - y[0] <= 3"
    small, large, drawn = graph("K6", k=3), graph("K8", k=4), graphs((6, 8), 16, k=(2, 5))
    seed = "x[0,2] + x[0,3] + x[0,4] + x[0,5] + y[1] - 2 y[0] <= 1"
    yield Case("Stars", "bare-k-cardinality-tree", small, large, row, drawn, seed)
    small, large = {"periods": 7, "up": 4, "down": 4}, {"periods": 12, "up": 8, "down": 7}
    drawn = numbers(periods=(8, 13), up=(1, 9), down=(1, 9))
    row = total("x", (2, 4, 7, 9)) + total("x", (3, 5, 8), -1)
    yield Case("Alternating, up", "bare-min-up-down", small, large, row + " >= 0", drawn)
    yield Case("Alternating, down", "bare-min-up-down", small, large, row + " <= 1", drawn)
    small, large = graph("star:7", capacity=5), graph("star:11", capacity=8)
    weights, drawn = "bare-cluster-weight", graphs((7, 10), 11, capacity=(5, 9))
    row = "4 w" + total("x", product([0], range(1, 5)), -4) + total("x", product([0], range(5, 11)))
    yield Case("Tilted stars, 2p <= a(V)", weights, small, large, row + " >= 0", drawn)
    row = "4 w" + total("x", product([0], range(1, 8)), -1)
    row += total("x", product([0], range(8, 11)), 4) + " >= 9"
    yield Case("Tilted stars, 2p >= a(V)", weights, small, large, row, drawn)


def tuning() -> Iterator[Case]:
    """Yield the families on which the method was improved."""
    drawn, seven = graphs((6, 9), 13), [*ring(7), (0, 2), (1, 4), (2, 5), (3, 6), (6, 7), (7, 8)]
    inside = total("x", seven[:-2])
    yield Case("Blossoms", "matching", graph("K5"), graph(seven), inside + " <= 3", drawn)
    row = total("x", seven[:-1]) + " >= 4"
    yield Case("Odd sets", "edge-cover", graph("K5"), graph([*seven, (7, 9), (8, 9)]), row, drawn)
    yield Case("Node sets", "forest", graph("K4"), graph(seven), inside + " <= 6", drawn)
    row = total("x", product(range(3), range(3, 8))) + total("x", pairs(3) + pairs(3, 8), -1)
    drawn = graphs((6, 8))
    yield Case("2-partitions", "clique-partition", graph("K4"), graph("K8"), row + " <= 3", drawn)
    ordering, drawn = "bare-linear-ordering", lambda random: graph(f"empty:{random.randint(3, 7)}")
    row = "x[1,4] + x[4,6] + x[6,1] <= 2"
    yield Case("3-dicycles", ordering, graph("empty:4"), graph("empty:7"), row, drawn)
    yield Case("Fences", ordering, graph("empty:6"), graph("empty:8"), fence(4), drawn, fence(3))
    large, row = graph([*ring(8), (0, 4), (6, 2)]), total("x", ring(8)) + " <= 7"
    small, drawn = graph([*ring(4), (2, 0)]), graphs((5, 8), 11, directed=True)
    yield Case("Dicycles", "bare-acyclic-subdigraph", small, large, row, drawn)
    row, drawn = total("y", range(11)), graphs((7, 11), 18)
    yield Case(
        "Odd cycles", "vertex-cover", graph("cycle:5"), graph("cycle:11"), row + " >= 6", drawn
    )
    yield Case(
        "Cycles", "dominating-set", graph("cycle:7"), graph("cycle:11"), row + " >= 4", drawn
    )
    row = total("x", range(5)) + total("x", range(5, 11), -1) + " <= 4"
    yield Case("Odd sets", "parity", {"items": 5}, {"items": 11}, row, numbers(items=(2, 12)))
    row = total("y", range(8), 3) + total("x", pairs(8), -1) + " <= 6"
    yield Case("Cliques", "boolean-quadric", graph("K4"), graph("K9"), row, graphs((6, 9)))
    row = total("x", product(range(3), range(3, 8))) + total("x", pairs(3) + pairs(3, 8), -1)
    row += total("y", range(3), -1) + " <= 0"
    yield Case("Cuts", "boolean-quadric", graph("K4"), graph("K9"), row, graphs((6, 9)))
    row = total("x", product(range(0, 7, 2), [0])) + total("x", product(range(1, 7, 2), [0]), -1)
    small, large = graph("path:5", colours=2), graph("path:8", colours=2)
    drawn = graphs((5, 7), 9, colours=(1, 2))
    yield Case(
        "Alternating paths", "bare-connected-subpartition", small, large, row + " <= 1", drawn
    )
    row = total("x", permutations(range(5), 2)) + total("y", range(5), -1) + " <= 3"
    small, large = {"sites": 3, "clients": 3}, {"sites": 5, "clients": 5}
    drawn = numbers(sites=(2, 5), clients=(2, 5))
    yield Case("All sites but one", "facility-location", small, large, row, drawn)
    small, large = {"demand": [2, 3, 1, 4]}, {"demand": [3, 1, 4, 1, 5, 2]}
    row = "x[1] + 11 y[2] + x[3] + 6 y[4] + 5 y[5] >= 14"

    def demands(random: Random) -> Given:
        return {"demand": [random.randint(0, 9) for _ in range(random.randint(3, 6))]}

    yield Case("(l,S)", "bare-lot-sizing", small, large, row, demands)


def held_out() -> Iterator[Case]:
    """Yield the families that were set aside before the method was improved on the others."""
    drawn, large = graphs((6, 9), 13), graph([*ring(9), (0, 3), (2, 7)])
    row = total("x", ring(9)) + " <= 8"
    yield Case("Odd cycles", "bipartite-subgraph", graph("cycle:5"), large, row, drawn)
    row = "x[0,1] + x[0,2] + x[0,3]" + total("x", product([0], range(4, 8)), -1) + " <= 2"
    yield Case("Odd sets in a cut", "even-subgraph", graph("K5"), graph("wheel:8"), row, drawn)
    row = "x[0,1]" + total("x", ring(8)[1:], -1) + " <= 0"
    yield Case("Cycles", "multicut", graph("cycle:5"), graph("cycle:8"), row, graphs((6, 8), 14))
    drawn, row = graphs((7, 11), 30), total("y", range(11)) + " <= 2"
    yield Case("Odd antiholes", "bare-stable-set", antihole(7), antihole(11), row, drawn)
    yield Case("Cliques", "induced-forest", graph("K5"), graph("K11"), row, drawn)
    row = "7 y[0]" + total("y", range(1, 9)) + " <= 8"
    yield Case("Stars", "dissociation-set", graph("star:5"), graph("star:9"), row, drawn)
    row = total("x", range(6)) + total("x", range(6, 11), -1) + " <= 5"
    small, large, drawn = (
        {"items": 6, "k": 3},
        {"items": 11, "k": 6},
        numbers(items=(3, 11), k=(1, 8)),
    )
    yield Case("Forbidden sets", "forbidden-cardinality", small, large, row, drawn)

    def subsets(random: Random) -> Given:
        sizes = random.choices((2, 3, 3, 3, 4), k=random.randint(5, 40))
        return rows({tuple(sorted(random.sample(range(7), size))) for size in sizes})

    small, large = rows(combinations(range(5), 3)), rows(combinations(range(9), 3))
    yield Case(
        "Complete rows", "set-covering", small, large, total("x", range(9)) + " >= 7", subsets
    )
    row = total("x", product(range(7), [0])) + " - 3 w[0] <= 0"
    small, large = graph("cycle:5", colours=2), graph("cycle:7", colours=2)
    yield Case("Odd holes", "colouring", small, large, row, graphs((5, 7), 12, colours=(1, 3)))
    small, large = (graph(permutations(range(size), 2)) for size in (4, 7))
    row, drawn = total("x", permutations(range(3), 2)) + " <= 2", graphs((5, 7), directed=True)
    yield Case("Subtours", "atsp", small, large, row, drawn)
    arcs = [*ring(6), (0, 3), (4, 1), (2, 0)]
    small, large = graph(permutations(range(3), 2)), graph([*arcs, (5, 6), (6, 2)])
    drawn = graphs((5, 7), 11, directed=True)
    yield Case("Node sets", "branching", small, large, total("x", arcs) + " <= 5", drawn)
    row = total("x", (0, 3, 5, 9, 12)) + total("x", (1, 4, 7, 10), -1) + " <= 1"
    drawn = numbers(periods=(3, 14))
    yield Case("Alternating", "consecutive-ones", {"periods": 5}, {"periods": 14}, row, drawn)


GROUPS = {"asked": asked, "tuning": tuning, "held-out": held_out}
