"""Inequalities of the complete graph, with a walk in place of each edge.

Let x_uv say whether two nodes are in different clusters, whether or not they are adjacent. By
Lemma 23 and Remark 26, an even walk between them has length at least x_uv, and an odd one at least
1 − x_uv. So a valid row ``Σ w_uv x_uv ≥ r`` stays valid when x_uv gives way to the length of an
even walk where w_uv > 0, and to 1 less the length of an odd walk where w_uv < 0.

Such a row is tight on a facet exactly when the first row is, and each walk has length at most 1 at
every tight cut. So the recognisers look for each pair's walk by itself, also with equations.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import accumulate, combinations, islice, product, starmap

import networkx as nx
import numpy as np

from facetlab.core import Budget, ConditionFamily, Facet, Floats, Instance, Member, Witness
from facetlab.geometry import Inequality
from facetlab.graphs import Edge, Walk, edge_of, ends, shores, walks_along
from facetlab.graphs.masks import mask_of, members, subsets
from facetlab.runtime.limits import poll

from ..families.recognition.pieces import screen_of
from ..terms.cuts import weight_of
from ..terms.tight import own_row, tight_cuts
from ..terms.walks import WALKS_SHAPE, Variant
from .hypermetric import grown_signs

#: The coefficients w by pair of nodes, and the right side.
PairRow = tuple[dict[Edge, int], int]

_LENGTHS = {
    r"\ell_{uv}": "the length x(P∖H) + |H| − x(H) of a path P from u to v, with an even set H of "
    "complemented edges (`walks`)",
    r"\bar\ell_{uv}": "the same with an odd set H",
}
_MOST_STARTS = 20


def _heavy_sets(
    instance: Instance, needed: int, allowed: int, spend: Callable[[], None] = poll
) -> Iterator[list[int]]:
    """Yield the sets between two masks that weigh more than F, without their weightless nodes."""
    weight, room = instance["weight"], instance["capacity"] - weight_of(instance, needed)
    fixed, free = ([v for v in members(mask) if weight[v]] for mask in (needed, allowed & ~needed))
    # Any fewer of the free nodes are too light.
    least = bisect_right([0, *accumulate(sorted([weight[v] for v in free])[::-1])], room)
    for more in subsets(free, least=least):
        spend()
        if sum([weight[v] for v in more]) > room:
            yield [*fixed, *more]


class _Routed(ConditionFamily):
    """A witness has the *roles* of some nodes, which give a `PairRow`, and a walk for each pair."""

    sense = ">="
    separation = "heuristic"

    def _row(self, instance: Instance, roles: Witness) -> PairRow:
        raise NotImplementedError

    def _allows(self, instance: Instance, roles: Witness) -> bool:
        """Say whether the roles are allowed: by default, whether A is heavy and has no 0 weight."""
        weights = [instance["weight"][v] for v in roles["nodes"]]
        return all(weights) and sum(weights) > instance["capacity"]

    def _all_roles(self, instance: Instance, nodes: list[int]) -> Iterable[Witness]:
        return ({"nodes": chosen} for chosen in _heavy_sets(instance, 0, mask_of(nodes)))

    def _tight_roles(self, facet: Facet, budget: Budget) -> Iterable[Witness]:
        """Yield all roles whose row is tight on the facet and whose pairs have tight walks."""
        for *roots, needed, routed in screen_of(facet.polytope).routes(facet):
            if (roots[0] >= 0) == ("roots" in self.shape):
                own = {"roots": [r // 2 for r in roots], "odd": [r // 2 for r in roots if r % 2]}
                for chosen in _heavy_sets(facet.instance, needed, routed, budget.spend):
                    yield {"nodes": chosen} | (own if roots[0] >= 0 else {})

    def _guessed_roles(self, instance: Instance, lengths: Floats) -> Iterable[Witness]:
        """Yield promising roles, given the shortest walks' lengths by parity and ends."""
        raise NotImplementedError

    def _pairs(self, instance: Instance, roles: Witness) -> list[tuple[int, int, bool]]:
        """Return the ends of each walk that is needed, and whether it is odd."""
        return sorted((*pair, w < 0) for pair, w in self._row(instance, roles)[0].items() if w)

    @staticmethod
    def _witness(roles: Witness, walks: Iterable[Walk]) -> Witness:
        return {**roles, "walks": [walk._asdict() for walk in walks]}

    def on_edges(self, instance: Instance, roles: Witness) -> Member:
        """Return the member whose walks are single edges, given the rest of its witness."""
        walks = (Walk((u, v), ((u, v),) * odd) for u, v, odd in self._pairs(instance, roles))
        return self.member(instance, self._witness(roles, walks))

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        @cache
        def between(u: int, v: int, odd: bool) -> list[Walk]:
            paths = nx.all_simple_paths(instance.graph, u, v)
            return [walk for path in paths for walk in walks_along(tuple(path), odd=odd)]

        for part in nx.connected_components(instance.graph):
            for roles in self._all_roles(instance, sorted(part)):
                choices = starmap(between, self._pairs(instance, roles))
                yield from (self._witness(roles, walks) for walks in product(*choices))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        (row, rhs), terms = self._row(instance, witness), []
        for walk in (Walk(**walk) for walk in witness["walks"]):
            w = row[edge_of(walk.path[0], walk.path[-1])]
            terms += [(e, abs(w) * sign) for e, sign in walk.signs()]
            rhs -= min(w, 0) + abs(w) * len(walk.complemented)
        return instance.inequality(terms, ">=", rhs)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        if not self._allows(instance, witness):
            return False
        walks = [Walk(**walk) for walk in witness["walks"]]
        paths = (walk for walk in walks if walk.is_path_in(instance.columns))
        given = sorted((*edge_of(p[0], p[-1]), len(turns) % 2) for p, turns in paths)
        return len(given) == len(walks) and given == self._pairs(instance, witness)

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        for roles in self._tight_roles(facet, budget):
            tight, pairs = tight_cuts(facet), self._pairs(facet.instance, roles)
            if not all(tight.reached(u)[odd] >> v & 1 for u, v, odd in pairs):
                continue
            choices = [tight.walks(*pair, budget.spend) for pair in pairs]
            first = [walk for walks in choices for walk in islice(walks, 1)]
            if len(first) == len(pairs):
                yield self._witness(roles, first)
                # That row was an equation. If any other is not, changing one walk is enough.
                for place, walks in enumerate(choices):
                    for walk in walks:
                        yield self._witness(roles, [*first[:place], walk, *first[place + 1 :]])

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        if not instance.edges or not 0 < sum(instance["weight"]) < 2**53:
            return
        paths = [Variant(odd=odd).shortest(instance, point) for odd in (False, True)]
        lengths = np.array([np.where(p.values > 0, 1 - p.values / p.unit, np.inf) for p in paths])
        for roles in islice(self._guessed_roles(instance, lengths), limit):
            pairs = self._pairs(instance, roles)
            if all(lengths[int(odd), u, v] < 1 for u, v, odd in pairs):
                yield self._witness(roles, (next(paths[odd].walks(u, [v])) for u, v, odd in pairs))


class TwoRootWalk(_Routed):
    """``Σ_A f_w (δ_uw + δ_vw) + (2F − f(A))·z ≥ f(A)``, along walks, for a set A heavier than F.

    Each of two roots u and v names a cluster: its own, or if it is `odd` the other. δ_uw is 1 if w
    is outside u's cluster, and z is 1 if the two roots name the same. These are x or 1 − x of a
    pair of nodes; the terms of the pair uv are collected, and then each pair takes a walk.

    Valid: if the clusters differ, each w is outside exactly one, and the left side is f(A). If they
    are the same, the nodes of A outside it weigh at least f(A) − F, and the left side is at least
    2(f(A) − F) + 2F − f(A). ``bisection/two-root-facets`` has a case in which it is a facet.
    Separation takes adjacent roots, and the nodes whose shortest walks help.
    """

    name = "two-root-walk"
    formula = "sum_A f[w] (out[u,w] + out[v,w]) + (2F - f(A)) same[u,v] >= f(A), along walks"
    latex = r"\sum_{w \in A} f_w (\delta_{uw} + \delta_{vw}) + (2F - f(A))\, z \ge f(A)"
    symbols = {
        "A": "nodes that weigh more than F (`nodes`)",
        "u, v": "the roots (`roots`); each names its own cluster, or the other one (`odd`)",
        r"\delta_{uw}": "the length of a walk from u that bounds whether w is outside the "
        "cluster that u names (`walks`)",
        "z": "likewise, whether the two roots name the same cluster",
    }
    source = "Ours; the weight inequality, multiplied by the variable of one pair of nodes"
    references = ("armbruster-fuegenschuh-helmberg-martin", "soerensen", "armbruster")
    shape = {"roots": "nodes", "odd": "nodes", "nodes": "nodes"} | WALKS_SHAPE

    def _row(self, instance: Instance, roles: Witness) -> PairRow:
        (u, v), odd, f = roles["roots"], roles["odd"], instance["weight"]
        row, rhs = Counter[Edge](), sum(f[w] for w in roles["nodes"])
        terms = [(root, w, root in odd, f[w]) for root in (u, v) for w in roles["nodes"]]
        for a, b, flipped, times in [*terms, (u, v, len(odd) != 1, 2 * instance["capacity"] - rhs)]:
            rhs -= times * flipped
            if a != b:
                row[edge_of(a, b)] += -times if flipped else times
        return row, rhs

    def _allows(self, instance: Instance, roles: Witness) -> bool:
        are_roots = len(roles["roots"]) == 2 and set(roles["odd"]) <= set(roles["roots"])
        return are_roots and super()._allows(instance, roles)

    def _all_roles(self, instance: Instance, nodes: list[int]) -> Iterator[Witness]:
        for roles in super()._all_roles(instance, nodes):
            for roots in combinations(nodes, 2):
                yield from ({"roots": roots, "odd": odd, **roles} for odd in subsets(roots))

    def _guessed_roles(self, instance: Instance, lengths: Floats) -> Iterator[Witness]:
        f, ranked = np.array(instance["weight"], float), []
        for (u, v), p, q in product(instance.edges, (0, 1), (0, 1)):
            if (z := lengths[int(p == q), u, v]) < 1:
                gains = (1 + z - lengths[p, u] - lengths[q, v]).clip(0) * f
                if (excess := gains.sum() - 2 * z * min(instance["capacity"], 2**53)) > 0:
                    ranked.append((-excess, u, v, p, q, np.flatnonzero(gains).tolist()))
        for _, u, v, p, q, nodes in sorted(ranked):
            yield {"roots": (u, v), "odd": (u,) * p + (v,) * q, "nodes": nodes}


class CliqueWalk(_Routed):
    """``Σ f_u f_v ℓ_uv ≥ F·(f(A) − F)`` over the pairs of a set A heavier than F, on even walks.

    Valid: at a bisection Σ f_u f_v x_uv is t·(f(A) − t), where the part of A in one cluster weighs
    t. That is concave in t, and f(A) − F ≤ t ≤ F. ``bisection/clique-facets`` says when it is a
    facet of a complete graph. Separation grows A greedily from some nodes.
    """

    name = "clique-walk"
    formula = "sum_{u,v in A} f[u] f[v] length[u,v] >= F (f(A) - F), along even walks"
    latex = r"\sum_{\{u, v\} \subseteq A} f_u f_v\, \ell_{uv} \ge F\,(f(A) - F)"
    symbols = {"A": "nodes that weigh more than F (`nodes`)", r"\ell_{uv}": _LENGTHS[r"\ell_{uv}"]}
    source = "The clique inequalities of equicuts, as we recall them, along the paper's walks"
    references = ("conforti-rao-sassano", "armbruster-fuegenschuh-helmberg-martin")
    shape = {"nodes": "nodes"} | WALKS_SHAPE

    def _row(self, instance: Instance, roles: Witness) -> PairRow:
        f, nodes, capacity = instance["weight"], sorted(roles["nodes"]), instance["capacity"]
        row = {(u, v): f[u] * f[v] for u, v in combinations(nodes, 2)}
        return row, capacity * (sum(f[v] for v in nodes) - capacity)

    def _guessed_roles(self, instance: Instance, lengths: Floats) -> Iterator[Witness]:
        f, capacity = np.array(instance["weight"], float), instance["capacity"]
        even = np.where(np.outer(f, f) > 0, lengths[0], np.inf)
        np.fill_diagonal(even, np.inf)
        for start in np.argsort(lengths[0].clip(0, 1) @ f)[:_MOST_STARTS].tolist():
            nodes, pull, value = [start], even[start] * max(f[start], 1), 0.0
            while pull[node := int(pull.argmin())] < np.inf:
                value, pull = value + pull[node] * f[node], pull + even[node] * f[node]
                nodes.append(node)
                if value < capacity * (weight_of(instance, mask_of(nodes)) - capacity):
                    yield {"nodes": nodes}
                    break


class HypermetricWalk(_Routed):
    """A hypermetric inequality with the entries ±1 on 2k + 1 ≥ 5 nodes, along walks.

    The nodes of A have signs. Two of unlike sign take an even walk, and two of like sign an odd
    one. The lengths add up to at least k².

    Valid for every cut: move the nodes of negative sign across. The pairs that count are then those
    in one cluster, and 2k + 1 nodes have at least k² of them. ``bisection/subdivision-facets`` has
    a case in which it is a facet. Separation grows A greedily from some nodes.
    """

    name = "hypermetric-walk"
    formula = "sum_{u,v in A} length[u,v] >= k^2, |A| = 2k + 1, odd walks for like signs, else even"
    latex = r"\sum_{\text{unlike } u, v} \ell_{uv} + \sum_{\text{like } u, v} \bar\ell_{uv} \ge k^2"
    symbols = {
        "u, v": "two of the nodes (`nodes`), of which some have a negative sign (`negative`)",
        "k": "at least 2; there are 2k + 1 nodes",
    } | _LENGTHS
    source = "The hypermetric inequalities, along the paper's walks; we recall subdivision as known"
    references = ("deza-laurent", "barahona-mahjoub")
    shape = {"nodes": "nodes", "negative": "nodes"} | WALKS_SHAPE

    def _row(self, instance: Instance, roles: Witness) -> PairRow:
        sign = {v: -1 if v in roles["negative"] else 1 for v in sorted(roles["nodes"])}
        row = {(u, v): -sign[u] * sign[v] for u, v in combinations(sign, 2)}
        return row, (len(sign) // 2) ** 2 - list(row.values()).count(-1)

    def _allows(self, instance: Instance, roles: Witness) -> bool:
        nodes = set(roles["nodes"])
        return len(nodes) >= 5 and len(nodes) % 2 == 1 and nodes >= set(roles["negative"])

    def _all_roles(self, instance: Instance, nodes: list[int]) -> Iterator[Witness]:
        for chosen in (chosen for chosen in subsets(nodes, least=5) if len(chosen) % 2):
            yield from ({"nodes": chosen, "negative": signs} for signs in subsets(chosen[1:]))

    def _tight_roles(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        if facet.polytope.points.equations or _may_hold_at_every_cut(facet):
            for signs in tight_cuts(facet).halved(5, budget.spend):
                yield {"nodes": list(signs), "negative": [v for v in signs if signs[v]]}

    def _guessed_roles(self, instance: Instance, lengths: Floats) -> Iterator[Witness]:
        starts = sorted(instance.nodes, key=instance.graph.degree, reverse=True)[:_MOST_STARTS]
        for _, signs in grown_signs(lengths, starts):
            if len(signs) >= 5:
                yield {"nodes": list(dict(signs)), "negative": [v for v, s in signs if s < 0]}


def _may_hold_at_every_cut(facet: Facet) -> bool:
    """Say whether a row may be a facet of the cut polytope.

    Unless it is a bound or an odd cycle, it then has a K₅ minor, and its pattern is no cut.
    """
    row, cut, least = own_row(facet)
    if least <= 1:
        return len(row) == 1 or len(row) == len(ends(row))
    return len(row) >= len(ends(row)) + 5 and not shores(facet.instance["weight"], row, cut)
