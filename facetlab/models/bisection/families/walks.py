"""The families that put walks from a root into a knapsack inequality (Sections 3, 5 and 7).

Each ranges over every root, node set V′, choice of paths and valid knapsack inequality
``a·y ≤ a₀`` with a ≥ 0. The recognisers cover all of that. There are infinitely many knapsack
inequalities, so the generators take the weight inequality and the facets of P_K. A plain star,
tree or walk inequality is linear in (a, a₀), so those give every facet of such a family.

`cuts` is a heuristic for all of them. For the plain ones `separate` is exact, within a budget.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product

from facetlab.core import ConditionFamily, Facet, Instance, Witness
from facetlab.core.family import Budget, Floats, Member, SearchCut
from facetlab.geometry import Inequality, Number, truncate
from facetlab.graphs import Walk, paths_from, rooted_subtrees, subsets, walks_along
from facetlab.graphs.forests import is_rooted_tree, tree_paths

from ..terms.cuts import knapsack_of
from ..terms.minorants import star_minorants
from ..terms.walks import WALKS_SHAPE, StarMinorant, Variant, WalkSum
from .recognition.search import find_member
from .separation import guessed_walk_sums, violated_walk_sum

_KNAPSACK = {"a": "node-values", "a0": "number"}
_STARS = {"stars": [{"centre": "node", "minorant": "node-values"}]}


class _KnapsackFamily(ConditionFamily):
    """What the families share: a witness is a `WalkSum` of one `Variant`."""

    sense = ">="
    separation = "heuristic"

    def __init__(self, name: str, variant: Variant, source: str, formula: str, latex: str) -> None:
        self.name, self.variant, self.source = name, variant, source
        self.formula, self.latex = formula, latex
        self.lists_every_facet = self.has_routine

    @property
    def has_routine(self) -> bool:
        """Whether the family is plain: neither truncated nor reduced."""
        return not (self.variant.truncated or self.variant.reduced)

    def walk_sum(self, witness: Witness) -> WalkSum:
        """Return the parts that a witness names."""
        raise NotImplementedError

    def witness(self, parts: WalkSum) -> Witness:
        """Return the witness that names some parts."""
        raise NotImplementedError

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        row = self.walk_sum(witness).inequality(instance)
        return truncate(row) if self.variant.truncated else row

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return self.walk_sum(witness).is_sound(instance)

    def candidates(self, facet: Facet, budget: Budget) -> list[Witness]:
        found = find_member(facet, self.variant, budget)
        return [] if found is None else [self.witness(found)]

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        return map(self.witness, guessed_walk_sums(instance, point, self.variant, limit))

    def most_violated(self, instance: Instance, point: Sequence[Number]) -> Member | None:
        """Return a violated member; of a plain family, on any valid knapsack inequality."""
        if self.has_routine and all(0 <= value <= 1 for value in point):
            with suppress(SearchCut):
                found = violated_walk_sum(instance, point, self.variant)
                return None if found is None else self.member(instance, self.witness(found))
        return super().most_violated(instance, point)


class KnapsackTree(_KnapsackFamily):
    """``Σ_{v∈T} a_v (1 − x(P_rv)) ≤ a₀`` on a subtree T with root r (Definition 1).

    A knapsack star has every edge at the root. Truncation writes the row as ``α·x ≥ α₀``, and
    caps each coefficient at α₀.

    Always valid (Proposition 2), also after truncation (Lemma 3). On a whole tree with unit
    weights, Theorems 11 and 22 say when the truncated row is a facet.

    Separation is a heuristic: it takes the shortest paths from up to ten roots, on the weight
    inequality or a greedy cover. Without truncation, `separate` is exact within its budget.
    """

    shape = {"root": "node", "tree": "edges"} | _KNAPSACK
    symbols = {
        "T": "the nodes of a subtree (`tree`)",
        "E_T": "the edges of the subtree",
        "r": "its root (`root`)",
        "P_{rv}": "the edges on its path from r to v",
        "V_e^r": "its nodes whose path from r uses the edge e",
        "a_v, a_0": "any valid knapsack inequality a·y ≤ a₀ with a ≥ 0 (`a`, `a0`)",
    }

    def walk_sum(self, witness: Witness) -> WalkSum:
        _, *paths = tree_paths(witness["root"], witness["tree"]).values()
        return WalkSum(witness["root"], witness["a"], witness["a0"], [Walk(p) for p in paths])

    def witness(self, parts: WalkSum) -> Witness:
        tree = {e for walk in parts.walks for e in walk.edges}
        return {"root": parts.root, "tree": tree, "a": parts.a, "a0": parts.a0}

    def meets(self, instance: Instance, witness: Witness) -> bool:
        root, tree = witness["root"], witness["tree"]
        has_form = self.variant.paths == "tree" or all(root in e for e in tree)
        return has_form and is_rooted_tree(root, tree) and super().meets(instance, witness)

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for a, a0 in knapsack_of(instance).inequalities():
            for root in instance.nodes:
                star = subsets(instance.cut({root}))
                trees = rooted_subtrees(len(instance.nodes), instance.edges, root)
                for tree in star if self.variant.paths == "star" else trees:
                    yield {"root": root, "tree": tree, "a": a, "a0": a0}


def _star_packings(
    instance: Instance, a: Mapping[int, int], a0: int, free: frozenset[int], first: int = 0
) -> Iterator[tuple[StarMinorant, ...]]:
    """Yield each set of disjoint stars on the free nodes, with each of their best minorants."""
    yield ()
    weights = [a.get(node, 0) for node in instance.nodes]
    for centre in sorted(node for node in free if node >= first):
        around = [v for v in instance.graph[centre] if v in free and weights[v]]
        for leaves in subsets(around, least=1):
            if sum(weights[v] for v in (centre, *leaves)) <= a0:
                rest = free - {centre, *leaves}
                for minorant in star_minorants(weights, centre, leaves):
                    for others in _star_packings(instance, a, a0, rest, centre + 1):
                        yield (StarMinorant(centre, minorant), *others)


class KnapsackWalk(_KnapsackFamily):
    """``Σ_{v∈V′} a_v (1 − x(P_rv∖H_v) − Σ_{H_v} (1 − x_e)) ≤ a₀``, with each |H_v| even (21).

    The odd form has each |H_v| odd and no term for the root (Remark 26). The capacity reduced
    forms (26) take from a₀ the minorants (29) or (31) of disjoint stars outside V′, none heavier
    than a₀. Truncation writes the row as ``α·x ≥ α₀``, and caps each coefficient at α₀ less the
    sum of the negative ones.

    All are valid (Propositions 25 and 31), also after truncation (Lemma 3). The paper gives no
    condition for a facet.

    Separation is a heuristic: it takes the shortest walks from up to ten roots, and greedy stars.
    Without stars and truncation, `separate` is exact within its budget.
    """

    symbols = {
        "r": "a node (`root`)",
        "V'": "r, and the nodes at which the walks end",
        "P_{rv}": "the edges of a path from r to v (`walks`)",
        "H_v": "some edges of that path, which count as 1 − x_e (`complemented`)",
        "a_v, a_0": "any valid knapsack inequality a·y ≤ a₀ with a ≥ 0 (`a`, `a0`)",
        r"\bar E_l": "the edges of the l-th star outside V′ (`stars`)",
        "c_e": "the coefficient of e in its star's row (29) or (31) (`minorant`)",
    }

    def __init__(self, source: str, **choices: bool) -> None:
        variant = Variant("walks", **choices)
        name = "truncated-" * variant.truncated + "capacity-reduced-" * variant.reduced
        name += "odd-walk" if variant.odd else "walk"
        parity, nodes = ("odd", "V'-r") if variant.odd else ("even", "V'")
        formula = f"sum_{{v in {nodes}}} a[v] (1 - x(Pv-Hv) - |Hv| + x(Hv)) <= a0"
        formula += f"{' - star minorants' if variant.reduced else ''}, |Hv| {parity}"
        latex = (
            r"\sum_{v \in V'" + (r" \setminus \{r\}" if variant.odd else "") + r"} a_v \bigl(1"
            r" - x(P_{rv} \setminus H_v) - |H_v| + x(H_v)\bigr) \le a_0"
            + (r" - \sum_l \sum_{e \in \bar E_l} c_e x_e" if variant.reduced else "")
            + rf",\ |H_v| \text{{ {parity}}}"
        )
        if variant.truncated:
            formula, latex = f"{formula}, truncated", rf"{latex},\ \text{{truncated}}"
        super().__init__(name, variant, source, formula, latex)
        self.shape = (
            {"root": "node"} | WALKS_SHAPE | (_STARS if variant.reduced else {}) | _KNAPSACK
        )

    def walk_sum(self, witness: Witness) -> WalkSum:
        walks = [Walk(**walk) for walk in witness["walks"]]
        stars = [StarMinorant(**star) for star in witness.get("stars", ())]
        return WalkSum(witness["root"], witness["a"], witness["a0"], walks, stars, self.variant.odd)

    def witness(self, parts: WalkSum) -> Witness:
        walks = [walk._asdict() for walk in sorted(parts.walks, key=lambda walk: walk.path[-1])]
        stars = {"stars": [star._asdict() for star in parts.stars]} if self.variant.reduced else {}
        return {"root": parts.root, "walks": walks, "a": parts.a, "a0": parts.a0} | stars

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        odd = self.variant.odd
        for a, a0 in knapsack_of(instance).inequalities():
            for root in instance.nodes:
                choices: dict[int, list[Walk | None]] = {v: [None] for v in a if a[v]}
                for path in paths_from(instance.adjacency, root):
                    choices.get(path[-1], []).extend(walks_along(path, odd=odd))
                # Stars need nodes outside V′; without them the large sets V′ say the most.
                options = [c if self.variant.reduced else [*c[1:], None] for c in choices.values()]
                for chosen in product(*options):
                    walks = [walk for walk in chosen if walk is not None]
                    free = frozenset(instance.nodes) - {root, *(w.path[-1] for w in walks)}
                    room = free if self.variant.reduced else frozenset()
                    for stars in _star_packings(instance, a, a0, room):
                        yield self.witness(WalkSum(root, a, a0, walks, stars, odd))


WALK_FAMILIES = (
    KnapsackTree(
        "knapsack-star",
        Variant("star"),
        "Definition 1",
        "a[r] + sum_v a[v] (1 - x[r,v]) <= a0",
        r"a_r + \sum_{v \in T \setminus \{r\}} a_v (1 - x_{rv}) \le a_0",
    ),
    KNAPSACK_TREE := KnapsackTree(
        "knapsack-tree",
        Variant("tree"),
        "(3), Definition 1",
        "sum_{v in T} a[v] (1 - x(Pv)) <= a0",
        r"\sum_{v \in T} a_v (1 - x(P_{rv})) \le a_0",
    ),
    WALK := KnapsackWalk("(21), Definition 24"),
    ODD_WALK := KnapsackWalk("Remark 26", odd=True),
    TRUNCATED_TREE := KnapsackTree(
        "truncated-knapsack-tree",
        Variant("tree", truncated=True),
        "(5), Remark 4",
        "sum_e min(a(nodes below e), a(T) - a0) x[e] >= a(T) - a0",
        r"\sum_{e \in E_T} \min\{a(V_e^r),\, a(T) - a_0\}\, x_e \ge a(T) - a_0",
    ),
    KnapsackWalk("(21) with Lemma 3", truncated=True),
    KnapsackWalk("Remark 26 with Lemma 3", odd=True, truncated=True),
    KnapsackWalk("(26), Proposition 31", reduced=True),
    KnapsackWalk("Remark 26 with Proposition 31", odd=True, reduced=True),
    KnapsackWalk("(26) with Remark 32", reduced=True, truncated=True),
    KnapsackWalk(
        "Remark 26 with Proposition 31 and Remark 32", odd=True, reduced=True, truncated=True
    ),
)
