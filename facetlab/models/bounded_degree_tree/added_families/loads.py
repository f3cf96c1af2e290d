"""Inequalities in which each edge that enters a class of nodes pays for one load inside it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product
from math import lcm

from facetlab.core import Budget, Facet, Instance, SeparatedFamily, Violations, Witness, at_most
from facetlab.geometry import Inequality
from facetlab.graphs import Edge, Real, breadth_first, connected_partitions, ends, mask_of, subsets
from facetlab.graphs.merging import Load, heaviest, merged_classes

from ..terms import Network, Nodes, coefficients, network_of, support_of


@lru_cache(maxsize=4096)
def _load(
    net: Network, part: Nodes, centre: int | None, span: Nodes | None
) -> tuple[list[Edge], int] | None:
    """Return the edges of a star or a span, and what divides their sum; None if it is no load."""
    own = part | net.units
    if span is None and centre is not None and centre in own:
        edges, most = net.meeting(part, net.star(centre)), net.capacity[centre]
        return (edges, most) if len(edges) > most else None
    if centre is None and span:
        edges, most = net.meeting(part, net.inside(span)), len(span) - 1
        if ends(edges) == span and (most == 1 or (span <= own and len(edges) > most)):
            return edges, most
    return None


def _loads(net: Network, part: Nodes) -> list[Witness]:
    """Return a class's loads: its edges, its stars, and its larger spans."""
    own = sorted(part | net.units)
    guesses = [(None, frozenset(e)) for e in net.meeting(part, net.edges)]
    return [
        {"centre": centre, "span": span}
        for centre, span in (
            *guesses,
            *((v, None) for v in own),
            *((None, frozenset(s)) for s in subsets(own, least=3)),
        )
        if _load(net, part, centre, span)
    ]


def _completed(net: Network, parts: Sequence[Nodes]) -> list[Nodes]:
    """Return the root's class and then the `parts`, which take in the relays that they cut off."""
    rest = net.relays.difference(*parts)
    parts = [net.reached(net.root, net.inside(rest)), *parts]
    place = {v: number for number, part in enumerate(parts) for v in part}
    for piece in net.components(rest - parts[0], net.inside(rest)):
        neighbour = min(ends(net.entries(piece)) - piece)
        parts[place[neighbour]] |= piece
    return parts


@lru_cache(maxsize=16)
def _search_order(net: Network) -> list[tuple[int, list[tuple[int, Edge]]]]:
    """Return the relays breadth first, each with its earlier neighbours' places and edges."""
    place = {v: i for i, v in enumerate(breadth_first(net.relay_links, [net.root]))}
    near = {v: [(place.get(sum(e) - v, i), e) for e in net.star(v)] for v, i in place.items()}
    return [(v, [pair for pair in near[v] if pair[0] < i]) for v, i in place.items()]


def _centres(net: Network, row: Mapping[Edge, int], one: int, budget: Budget) -> Iterator[Nodes]:
    """Yield the sets of relays whose stars may be the loads of a row that is scaled by `one`.

    A relay's share is ``1/c_v`` if its star is a load, and otherwise 0. A link between classes has
    the sum of its ends' shares less 1. Within a class, a link at a centre has the centre's share.
    """
    order, stack = _search_order(net), [[0]]
    while stack:
        budget.spend()
        shares = stack.pop()
        for v, earlier in order[len(shares) :]:
            star, (own, odd) = net.star(v), divmod(one, net.capacity[v])
            is_idle, is_centre = True, len(star) > net.capacity[v] and not odd
            for place, edge in earlier:
                a, other = row[edge], shares[place]
                sums = (0, a) if a > 0 else (a + one,) if a else (0, one)
                is_idle, is_centre = is_idle and other in sums, is_centre and own + other in sums
            if is_centre and {own}.issuperset(positive := [a for e in star if (a := row[e]) > 0]):
                if is_idle and len(positive) < len(star):
                    stack.append([*shares, 0])
                shares.append(own)
            elif is_idle:
                shares.append(0)
            else:
                break
        else:
            yield frozenset(v for (v, _), share in zip(order, shares, strict=True) if share)


def _read(net: Network, row: Mapping[Edge, int], centres: Nodes) -> Iterator[Witness]:
    """Yield the witness that a row and its stars' centres leave, if each class has a load."""
    inner = [e for e in net.relay_links if row[e] > 0 or not (row[e] or e[0] in centres)]
    parts = sorted(net.components(net.relays, inner), key=lambda part: net.root not in part)
    positive = [e for e in row if row[e] > 0]
    loads: list[Witness] = []
    for part in parts[1:]:
        edges = net.meeting(part, positive)
        span = ends(edges)
        if not part & centres and (len(edges) == 1 or len(edges) >= len(span) > 0):
            loads.append({"centre": None, "span": span})
        elif len(middle := part & centres or span & net.units) == 1:
            loads.append({"centre": min(middle), "span": None})
        else:
            return
    yield {"partition": parts, "loads": loads}


class LoadPartition(SeparatedFamily):
    """``Σ_i ℓ_i(x) ≤ x(E(π) ∖ δ(O))``, with one load ℓ_i for each class but the root's.

    π splits the reachable nodes outside O into connected classes. The load of a class S is one of
    these, on the edges that have an end in S:

    - an edge, ``x_e``, which may lead out of S;
    - a star, ``x(δ(v)) / c_v``, for a node v in S or in O;
    - a span, ``x(E[T]) / (|T| − 1)``, for a set T within S and O.

    It is valid. On a tree each load is at most 1, and is 0 unless the tree meets the class. The
    classes that the tree meets are joined to the root's without passing O, which takes one
    crossing edge for each.

    Bounds aside, the facets of (2.8), (3.1), (3.2), (3.3) and of Section 5 all have this form.
    The conjectures ``section-5-facets`` and ``load-partition-facets`` give cases that are facets.
    Its separation is a heuristic, with edges and stars as loads.
    """

    name = "load-partition"
    formula = (
        "sum load[i] <= x(E(pi) - delta(O)), "
        "with each load x[e], x(delta(v))/c[v] or x(E[T])/(|T| - 1)"
    )
    latex = (
        r"\sum_i \ell_i(x) \le x(E(\pi) \setminus \delta(O)),\quad "
        r"\ell_i \in \{x_e,\ x(\delta(v))/c_v,\ x(E[T])/(|T| - 1)\}"
    )
    symbols = {
        r"\pi": "a partition into connected classes, the root's first (`partition`)",
        r"E(\pi)": "the edges between two classes",
        r"\ell_i": "the load of the i-th class after the root's (`loads`)",
        "e, v, T": "the edge, the node (`centre`) or the set of nodes (`span`) of a load",
    }
    source = "Ours"
    references = ("kerivin-zhao", "kerivin-zhao-study", "zhao")
    shape = {"partition": ["nodes"], "loads": [{"centre": "node", "span": "nodes"}]}
    separation = "heuristic"

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        net = network_of(instance)
        for count in range(2, len(net.relays) + 1):
            for parts in connected_partitions(
                instance.adjacency, mask_of(net.relays), count, net.root
            ):
                for loads in product(*(_loads(net, part) for part in parts[1:])):
                    yield {"partition": parts, "loads": loads}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        net, parts = network_of(instance), witness["partition"]
        pairs = zip(parts[1:], witness["loads"], strict=True)
        found = (_load(net, frozenset(part), ld["centre"], ld["span"]) for part, ld in pairs)
        loads = [load for load in found if load]
        one = lcm(*(most for _, most in loads))
        terms = ((one // most, edges) for edges, most in loads)
        return at_most(instance, 0, (-one, net.crossing(parts)), *terms)

    def admits(self, instance: Instance, witness: Witness) -> bool:
        # A load has None for its centre or its span, so a witness does not fit in the usual way.
        net, parts, loads = network_of(instance), witness["partition"], witness["loads"]
        if not (parts and loads and all(parts) and all(loads)) or len(parts) != len(loads) + 1:
            return False
        return (
            sorted(v for part in parts for v in part) == sorted(net.relays)
            and net.root in parts[0]
            and all(map(net.is_connected, parts))
            and all(_load(net, s, **ld) for s, ld in zip(parts[1:], loads, strict=True))
        )

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        net, x = network_of(instance), support_of(instance, point)
        loads = {}
        for v in net.relays & ends(x):
            own = [Load(x[e], e) for e in net.star(v) if e in x]
            if len(net.star(v)) > net.capacity[v]:
                own.append(Load(float(net.degree(v, x)) / net.capacity[v], centre=v))
            loads[v] = heaviest(*own)
        for by, group in merged_classes(net.root, net.relays, x, loads):
            parts = _completed(net, [nodes for nodes, _ in group])
            chosen = [{"centre": load.centre, "span": load.edge} for _, load in group]
            yield by, {"partition": parts, "loads": chosen}

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        """Read the classes off the signs, for each set of centres that fits.

        If a load is a link to another class, merging the two gives a row that is no weaker. So a
        facet needs no such load, unless it is ``x_f ≥ 0`` for a link f in a cut of two links.
        """
        if facet.inequality.rhs:
            return
        net, row = network_of(facet.instance), coefficients(facet)
        values = set(row.values())
        if max(values) <= 0:
            for edge in net.relay_links:
                near = net.reached(net.root, (e for e in net.links if e != edge and not row[e]))
                load = {"centre": None, "span": edge}
                yield {"partition": [near, net.relays - near], "loads": [load]}
            return
        # A link out of the root's class has −1, or 1/c_v − 1 if it ends at a centre v.
        near = net.reached(net.root, [e for e in net.relay_links if not row[e]])
        for edge in net.entries(near)[:1]:
            a, most = -row[edge], net.capacity[edge[edge[0] in near]]
            for one in (a, a + a // (most - 1)) if a % (most - 1) == 0 else (a,):
                if -one <= min(values) < 0 and not any(one % b for b in values if b > 0):
                    for centres in _centres(net, row, one, budget):
                        yield from _read(net, row, centres)
