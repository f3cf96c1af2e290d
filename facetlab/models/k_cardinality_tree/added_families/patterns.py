"""Eight inequalities for k = 3. With the other families, they give every facet on six nodes.

They were read off the facets of K6, and we know no form of them for a larger k.
"""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import permutations, product
from typing import NamedTuple

from facetlab.core.family import Budget
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.polytope import Facet
from facetlab.core.separation import ListedFamily
from facetlab.core.witness import Witness
from facetlab.geometry.rows import Inequality
from facetlab.models.k_cardinality_tree.families.reading import (
    ByEdge,
    ByNode,
    Domains,
    ReadOff,
    classes,
    labellings,
)

ROLES = range(6)


class RolePattern(NamedTuple):
    """An inequality on the roles 0 to 5. A pair of roles is written as two digits.

    A pair counts 1 for each time that it is in `plus`, and −1 if it is in `minus`. Only the
    `shared` roles can have more than one node.
    """

    plus: str
    minus: str
    y: tuple[int, ...]
    rhs: int
    shared: tuple[int, ...]

    def x(self, first: int, second: int) -> int:
        """Return the coefficient of an edge between two roles."""
        pair = f"{min(first, second)}{max(first, second)}"
        return self.plus.count(pair) - self.minus.count(pair)


PATTERNS = {
    "A": RolePattern("01 01 23 55", "02 03 12 13 24", (0, 0, 1, 0, 1, 0), 3, (5,)),
    "B": RolePattern("01 11", "02 03 12 23 34 35", (0, -1, 1, 1, 0, 0), 1, (1, 5)),
    "C": RolePattern("01 24 55", "02 03 04 12 23", (0, -1, 0, 1, -1, -1), 0, (5,)),
    "D": RolePattern("01 23 55", "02 03 04 12 13 24", (1, 0, 1, 0, 1, 0), 3, (5,)),
    "E": RolePattern("01 24 34 44 55", "02 03 04 12 23", (0, -1, 0, 0, -2, -1), -1, (4, 5)),
    "F": RolePattern("01 15 23 11", "02 03 04 05 12 13 25", (1, -1, 1, 0, 0, 0), 2, (1, 4)),
    "G": RolePattern("01 24 25 34 35 45 55", "", (0, 0, 0, 0, -1, -1), 1, (5,)),
    "H": RolePattern("01 13 14 15 24 25 34 35 45 11 55", "", (0, -1, 0, 0, -1, -1), 1, (1, 5)),
}


class ThreeEdgePattern(ReadOff, ListedFamily):
    """``Σ a(ρ_u, ρ_v)·x_uv + Σ b(ρ_v)·y_v ≤ c`` for k = 3, where a, b and c are one of `PATTERNS`.

    Each node v has one of six roles ρ_v, and each role has a node.

    Valid on every graph, by a finite check. A tree has four nodes, so its left side is at most b
    over their roles plus the weight under a of a heaviest spanning tree on them. That depends only
    on the four roles, and is at most c for each choice; the conjecture ``three-edge-patterns``
    goes through them all.

    The patterns were read off the facets of K6. We know no condition for a facet in general.
    """

    name = "three-edge-pattern"
    formula = "sum a[role u, role v] x[u,v] + sum b[role v] y[v] <= c, k = 3"
    latex = r"\sum_{uv} a_{\rho_u \rho_v} x_{uv} + \sum_v b_{\rho_v} y_v \le c,\quad k = 3"
    symbols = Record(
        {
            r"\rho_v": "the role of the node v, one of six (`roles`)",
            "a, b, c": "the coefficients by role and the right side of one pattern (`pattern`)",
        }
    )
    source = "Ours"
    references = ("simonetti-k-cardinality",)
    shape = Record({"pattern": "value", "roles": ["nodes"]})

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        nodes = instance.nodes
        for name, pattern in PATTERNS.items() if instance["k"] == 3 and len(nodes) >= 6 else ():
            single = [role for role in ROLES if role not in pattern.shared]
            for chosen in permutations(nodes, len(single)):
                fixed = {v: [role] for v, role in zip(chosen, single, strict=True)}
                for roles in product(*(fixed.get(v, pattern.shared) for v in nodes)):
                    if all(parts := classes(roles, len(ROLES))):
                        yield {"pattern": name, "roles": parts}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        pattern = PATTERNS[witness["pattern"]]
        role = {v: own for own, nodes in enumerate(witness["roles"]) for v in nodes}
        x = [pattern.x(role[u], role[v]) for u, v in instance.edges]
        return Inequality(x + [pattern.y[role[v]] for v in instance.nodes], pattern.rhs)

    def admits(self, instance: Instance, witness: Witness) -> bool:
        name, parts = witness["pattern"], witness["roles"] or ()
        return (
            instance["k"] == 3
            and name in tuple(PATTERNS)
            and len(parts) == len(ROLES)
            and all(parts)
            and sorted(v for nodes in parts for v in nodes) == list(instance.nodes)
            and all(len(parts[role]) == 1 or role in PATTERNS[name].shared for role in ROLES)
        )

    def candidates(self, facet: Facet, budget: Budget) -> Iterable[Witness]:
        applies = facet.instance["k"] == 3 and len(facet.instance.nodes) >= len(ROLES)
        return super().candidates(facet, budget) if applies else ()

    def domains(self, instance: Instance) -> Domains:
        return Domains(edge=range(-1, 3), node=range(-2, 2), rhs=range(-1, 4))

    def read(self, instance: Instance, x: ByEdge, y: ByNode, budget: Budget) -> Iterator[Witness]:
        def options(pattern: RolePattern, roles: tuple[int, ...]) -> Iterator[int]:
            v = len(roles)
            earlier = [(roles[u], x.get((u, v), 0)) for u in instance.graph[v] if u < v]
            for role in ROLES:
                free = pattern.y[role] == y[v] and (role in pattern.shared or role not in roles)
                if free and all(pattern.x(role, other) == a for other, a in earlier):
                    yield role

        for name, pattern in PATTERNS.items():
            if set(y) == set(pattern.y):
                for roles in labellings(len(y), partial(options, pattern), budget):
                    yield {"pattern": name, "roles": classes(roles, len(ROLES))}
