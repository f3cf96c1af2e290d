"""Demands on a tree that leave it no way to have exactly k + 1 nodes."""

from collections import Counter
from collections.abc import Collection, Container, Iterator
from itertools import compress, product

from facetlab.core import Budget, Floats, Instance, Witness, at_least
from facetlab.geometry import Inequality
from facetlab.graphs import Arcs, Edge, adjacency_of
from facetlab.graphs.masks import closed_neighbourhood, components, mask_of, members, reach

from ..families.reading import Domains, ReadOff, SmallRow


def _conflict(
    instance: Instance, R: Collection[int], Z: Collection[int], J: Collection[Edge], D: Arcs
) -> bool:
    n, size = len(instance.nodes), instance["k"] + 1
    H = [near & ~out for near, out in zip(instance.adjacency, adjacency_of(n, J), strict=True)]
    left, needs = (1 << n) - 1 & ~mask_of(Z), [0] * n
    parts = {v: components(H, left ^ 1 << v) for v in members(left)}
    hubs = [v for v in parts if all(part.bit_count() < size for part in parts[v])]
    if not (forced := mask_of([*R, *hubs])):
        return False
    behind = ((v, part) for v in parts for part in parts[v] if forced & ~part & ~(1 << v))
    for u, v in [*D, *((u, v) for v, part in behind for u in members(part))]:
        needs[u] |= 1 << v
    left, forced = reach(H, forced & -forced, left), reach(needs, forced, -1)
    if forced & ~left or (spare := size - forced.bit_count()) < 0:
        return True
    for v in members(forced):
        near = reach(H, 1 << v, forced)
        for _ in range(min(spare, n)):
            near = closed_neighbourhood(H, near) & left
            near = reach(H, near, near | forced)
        if forced & ~near:
            return True
    sums = 1
    for group in Counter(reach(needs, 1 << v, -1) for v in members(left & ~forced)).values():
        sums |= sums << group
    return not sums >> spare & 1


class Conflict(ReadOff):
    """``Σ_R (1 − y_r) + y(Z) + x(J) + Σ_D (y_u − x_uv) ≥ g``, for g = 1 or 2.

    Each term is a *demand*, which a tree meets where the term is 0: to hold the nodes R, to avoid
    the other nodes Z and the edges J, and for an arc (u, v) of D, on an edge outside J, to hold uv
    if it holds u. The demands conflict if g = 1, and still do without any one of them if g = 2.

    Let H be G less Z and J. Its *hubs* are the nodes whose removal leaves no component with k + 1
    nodes. A node u *needs* v if (u, v) is in D, or if v separates u in H from a hub or a node of R.
    The *forced* nodes are R, the hubs, and all that these need, directly or not. Let there be
    k + 1 − s of them, and at least one. The demands *conflict* if s < 0 or a forced node is in Z;
    or if each path of H between two certain forced nodes has more than s unforced ones; or if s is
    no sum of sizes of *groups*, which are the classes of unforced nodes in the forced ones'
    component that need each other.

    Valid: a tree that meets all demands lies in H, and so holds each hub and, with a node, all that
    it needs. So it has the forced nodes and exactly s others, among which are whole groups only,
    and a path between any two forced nodes. Conflicting demands allow no such tree. So every tree
    fails at least g demands, and the term of a failed one is 1 and of no other negative.

    The condition takes polynomial time, and is sufficient only: most facets of K7 that have this
    form do not meet it. We know no condition for a facet. The proof holds for every k, but the
    model takes the family only for k = 3, as its search takes longer than all the others'.
    Separation is a heuristic: it drops the rounded point's demands, the least well met first.
    """

    name = "conflict"
    formula = "|R| - y(R) + y(Z) + x(J) + sum(y[u] - x[u,v] for u, v in D) >= g"
    latex = r"\sum_{r \in R} (1 - y_r) + y(Z) + x(J) + \sum_{(u,v) \in D} (y_u - x_{uv}) \ge g"
    symbols = {
        "R, Z": "the nodes that a tree is asked to hold, and to avoid",
        "J": "the edges that it is asked to avoid",
        "D": "arcs (u, v), each asking it to hold the edge uv if it holds u",
        "g": "1 or 2, the number of these demands that every tree fails",
    }
    source = "Ours"
    references = ("simonetti-k-cardinality",)
    sense = ">="
    shape = {"R": "nodes", "Z": "nodes", "J": "edges", "D": "arcs", "g": "value"}
    separation = "heuristic"
    sizes: Container[int] = (3,)

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        nodes, edges = instance.nodes, instance.edges
        ways = ([None, [], [e], [e[::-1]], [e, e[::-1]]] for e in edges)
        for arcs in product(*ways) if instance["k"] in self.sizes else ():
            J = list(compress(edges, (own is None for own in arcs)))
            D = [arc for own in arcs for arc in own or ()]
            for g, *roles in product((1, 2), *["-RZ"] * len(nodes)):
                R, Z = ([v for v in nodes if roles[v] == role] for role in "RZ")
                if self.meets(instance, witness := {"R": R, "Z": Z, "J": J, "D": D, "g": g}):
                    yield witness

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        R, Z, J, D, g = map(witness.__getitem__, self.shape)
        tails = [u for u, _ in D]
        return at_least(instance, g - len(R), (-1, R), (1, Z), (1, J), (1, tails), (-1, D))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        *demands, g = map(witness.__getitem__, self.shape)
        R, Z, J, D = demands
        if instance["k"] not in self.sizes or not any(demands) or g not in (1, 2):
            return False
        if set(R) & set(Z) or set(map(frozenset, J)) & set(map(frozenset, D)):
            return False
        fewer = (
            [*demands[:i], [demand for demand in kind if demand != dropped], *demands[i + 1 :]]
            for i, kind in enumerate(demands)
            for dropped in kind
        )
        return all(_conflict(instance, *kept) for kept in ([demands] if g == 1 else fewer))

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        y, terms = point[len(instance.edges) :], list[tuple[float, str, object]]()
        terms += (min((1 - y[v], "R", v), (y[v], "Z", v)) for v in instance.nodes)
        for (u, v), x in zip(instance.edges, point, strict=False):
            arcs = [(y[u] - x, "D", (u, v)), (y[v] - x, "D", (v, u))]
            terms += [(x, "J", (u, v))] if x <= min(arcs)[0] else arcs
        for g in (1, 2) if instance["k"] in self.sizes else ():
            best = {key: [demand for _, own, demand in terms if own == key] for key in "RZJD"}
            for _, key, dropped in sorted(terms, reverse=True):
                budget.spend(len(y) * len(terms) ** (g - 1))
                fewer = best | {key: [demand for demand in best[key] if demand != dropped]}
                best = fewer if self.meets(instance, {**fewer, "g": g}) else best
            yield {**best, "g": g}

    def domains(self, instance: Instance) -> Domains | None:
        n = len(instance.nodes)
        within = Domains(edge=range(-1, 3), node=range(-n, 2), rhs=range(-2, n), below_degree=1)
        return within if instance["k"] in self.sizes else None

    def read(self, instance: Instance, row: SmallRow, budget: Budget) -> Iterator[Witness]:
        """Direct the edges with a 1 in each way that leaves of every y just −1, 0 or 1."""
        x, y, rhs = row
        J, single = [e for e in x if x[e] < 0], [e for e in x if x[e] == 1]
        both = [arc for e in x if x[e] == 2 for arc in (e, e[::-1])]
        tails = Counter(u for u, _ in both)
        stack = [(both, [b + tails[v] for v, b in enumerate(y)])]
        while stack:
            D, rest = stack.pop()
            budget.spend()
            waiting = single[len(D) - len(both) :]
            ends = [v for edge in waiting for v in edge]
            if (g := rest.count(1) - rhs) > 2 or sum(rest) + len(waiting) > rhs + 2:
                continue
            if any(b > 1 or (b < -1 and b + ends.count(v) < -1) for v, b in enumerate(rest)):
                continue
            for u, v in (waiting[0], waiting[0][::-1]) if waiting else ():
                stack.append(([*D, (u, v)], [b + (w == u) for w, b in enumerate(rest)]))
            if not waiting and g > 0:
                R, Z = ([v for v, b in enumerate(rest) if b == sign] for sign in (1, -1))
                yield {"R": R, "Z": Z, "J": J, "D": D, "g": g}
