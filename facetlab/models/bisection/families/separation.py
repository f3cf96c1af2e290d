"""Separating walk inequalities. The paper has no routine; these are ours.

The plain star, tree and walk inequalities are separated exactly. Shortest paths give each node's
best walk from a root. What is left is to separate those values from the knapsack polytope, which is
NP-hard, so that step has a budget.

Every variant has a heuristic for a solver's point. The roots are ranked by what their shortest
walks put into the weight inequality. At each of the best, stars are packed greedily where they give
more than the walks to their nodes. The walks are then taken shortest first, as many as give the
deepest violation after truncation. If the weight inequality gives none, a cover of P_K is tried.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import numpy as np

from facetlab.core import TOLERANCE, Budget, Floats, Instance
from facetlab.geometry import KnapsackRow, Number
from facetlab.graphs import Walk

from ..terms.cuts import knapsack_of
from ..terms.minorants import best_star_minorant
from ..terms.walks import StarMinorant, Variant, WalkSum

# These rows are dense, and those of two near roots say much the same. Each costs a pass over
# the edges, so a large graph gets fewer.
_MOST_ROOTS, _MOST_ROOTS_IF_LARGE, _LARGE = 10, 3, 2000
_MOST_LEAVES = 4


def violated_walk_sum(
    instance: Instance,
    x: Sequence[Number],
    variant: Variant,
    *,
    knapsack: KnapsackRow | None = None,
) -> WalkSum | None:
    """Return a plain star, tree or walk inequality that x in [0, 1]^E violates, if there is one.

    Without a `knapsack` inequality, the weight inequality is tried first, and then every other.
    """
    paths, budget = variant.shortest(instance, x), Budget()
    best = [paths.best_paths(root, budget.spend) for root in instance.nodes]

    def on(root: int, a: Mapping[int, Number], a0: Number) -> WalkSum:
        walks = [walk for node, (_, walk) in best[root].items() if node != root and a.get(node)]
        return WalkSum(root, a, a0, walks, odd=variant.odd)

    a, a0 = knapsack or knapsack_of(instance).row
    sums = [sum(a.get(v, 0) * value for v, (value, _) in walks.items()) for walks in best]
    if sums and max(sums) > a0 * paths.unit:
        return on(sums.index(max(sums)), a, a0)
    # With weights 0 and f, and F a multiple of f, the weight inequality and the bounds give P_K.
    sizes = set(instance["weight"]) - {0}
    if knapsack is None and (len(sizes) > 1 or any(a0 % f or not a0 for f in sizes)):
        for root in instance.nodes:
            y = {v: Fraction(value, paths.unit) for v, (value, _) in best[root].items()}
            if (found := knapsack_of(instance).violated(y, budget.spend)) is not None:
                return on(root, *found)
    return None


def guessed_walk_sums(
    instance: Instance, x: Floats, variant: Variant, limit: int
) -> Iterator[WalkSum]:
    """Yield inequalities that a point violates, at most one for each of the best roots."""
    if not any(instance["weight"]):
        return
    x, paths = x.clip(0, 1), variant.shortest(instance, x)
    values, weights = (paths.values / paths.unit).astype(float), knapsack_of(instance).row
    a, _ = _scaled(instance, weights)
    gains, is_uneven = a * values, len(set(instance["weight"])) > 1
    if variant.reduced:
        ends, shares = np.array(instance.edges, int).reshape(-1, 2), np.zeros(len(a))
        np.maximum.at(shares, ends, (a[ends].min(axis=1) * x / 2)[:, None])
        gains = np.maximum(gains, shares)
    limit = min(limit, _MOST_ROOTS if len(x) < _LARGE else _MOST_ROOTS_IF_LARGE)
    for root in np.argsort(-gains.sum(axis=1), kind="stable")[:limit].tolist():
        y = values[root]
        walks = [walk for walk in paths.walks(root, np.flatnonzero(y).tolist()) if walk.is_simple]
        walks.sort(key=lambda walk: (-y[walk.path[-1]], len(walk.path)))
        found = _violated(instance, x, y, variant, root, walks, weights)
        if found is None and is_uneven and (cover := knapsack_of(instance).greedy_cover(y)):
            row = dict.fromkeys(cover, 1), len(cover) - 1
            found = _violated(instance, x, y, variant, root, walks, row)
        if found is not None:
            yield found


def _scaled(instance: Instance, knapsack: KnapsackRow) -> tuple[Floats, float]:
    """Return a and a₀ as floats, with the largest coefficient 1."""
    a, a0 = knapsack
    top = max(a.values())
    return np.array([a.get(v, 0) / top for v in instance.nodes], float), float(min(a0 / top, 1e99))


def _stars(
    instance: Instance, x: Floats, y: Floats, root: int, knapsack: KnapsackRow
) -> list[StarMinorant]:
    """Return disjoint stars, each worth more than the walks to its nodes, whose values are y."""
    a, a0 = [knapsack[0].get(v, 0) for v in instance.nodes], knapsack[1]
    size, ends = _scaled(instance, knapsack)[0], np.array(instance.edges, int).reshape(-1, 2)
    lost = size * y
    gains = size[ends].min(axis=1) * x - lost[ends].sum(axis=1)
    leaves: dict[int, dict[int, float]] = {}
    used = {root}
    for column in np.argsort(-gains, kind="stable")[: np.count_nonzero(gains > TOLERANCE)].tolist():
        leaf, centre = sorted(instance.edges[column], key=a.__getitem__)
        if used.isdisjoint((leaf, centre)) and a[leaf] + a[centre] <= a0:
            leaves[centre] = {leaf: x[column]}
            used |= {leaf, centre}

    def worth(centre: int, values: dict[int, float]) -> float:
        minorant = best_star_minorant(size.tolist(), centre, values)
        return float(sum(minorant[v] * value - lost[v] for v, value in values.items()))

    # A further leaf pays at a heavy centre. Two pay as a wedge, if one is cut and the other is not.
    for centre, own in leaves.items():
        free = (v for v in instance.graph[centre] if v not in used and a[v])
        around = sorted((x[instance.columns[centre, v]], v) for v in free)
        while around and len(own) < _MOST_LEAVES:
            options = [
                own | {v: value for value, v in more}
                for more in (around[-1:], [around[0], around[-1]])
            ]
            fitting = (o for o in options if sum(a[v] for v in (centre, *o)) <= a0)
            best = max(fitting, key=lambda option: worth(centre, option), default=own)
            if worth(centre, best) <= worth(centre, own) + TOLERANCE:
                break
            own |= best
            used |= best.keys()
            around = [pair for pair in around if pair[1] not in used]
    return [
        StarMinorant(centre, best_star_minorant(a, centre, own)) for centre, own in leaves.items()
    ]


def _violated(
    instance: Instance,
    x: Floats,
    y: Floats,
    variant: Variant,
    root: int,
    walks: list[Walk],
    knapsack: KnapsackRow,
) -> WalkSum | None:
    """Return the deepest cut that the stars and the first few of the walks give, if any."""
    stars = _stars(instance, x, y, root, knapsack) if variant.reduced else []
    taken = {root, *(v for centre, minorant in stars for v in (centre, *minorant))}
    (a, a0), columns, top = _scaled(instance, knapsack), instance.columns, max(knapsack[0].values())
    # A tree has to hold the nodes on its way, whatever they weigh.
    walks = [
        w for w in walks if w.path[-1] not in taken and (a[w.path[-1]] or variant.paths != "walks")
    ]
    # Row 0 is α·x ≥ α₀ without walks, and row k adds the k-th walk.
    entries = [(0, columns[c, v], float(-g / top)) for c, gamma in stars for v, g in gamma.items()]
    sides = [(0 if variant.odd else a[root]) - a0]
    for k, walk in enumerate(walks, start=1):
        weight = float(a[walk.path[-1]])
        entries += [(k, columns[e], weight * sign) for e, sign in walk.signs()]
        sides.append(weight * (1 - len(walk.complemented)))
    table = np.array(entries).reshape(-1, 3)
    support, places = np.unique(table[:, 1].astype(int), return_inverse=True)
    alpha = np.zeros((len(sides), len(support)))
    alpha[table[:, 0].astype(int), places] = table[:, 2]
    alpha, alpha0 = alpha.cumsum(axis=0), np.cumsum(sides)
    if variant.truncated:
        alpha = np.minimum(alpha, (alpha0 - alpha.clip(None, 0).sum(axis=1)).clip(0)[:, None])
    excess = alpha0 - alpha @ x[support]
    depth = np.where(excess > TOLERANCE, excess / np.linalg.norm(alpha, axis=1).clip(TOLERANCE), 0)
    if not depth.any():
        return None
    return WalkSum(root, *knapsack, walks[: depth.argmax()], stars, variant.odd)
