"""What the checks of several sections share: the paper's relaxations, and seeded separators."""

from functools import partial
from random import Random

from facetlab.claims import Trials, connected_nodes, implied_by_vertices, rows_of
from facetlab.core import Instance, Witness
from facetlab.geometry import System
from facetlab.graphs import mask_of, members, minimal_part, neighbourhood

from ..algorithms import relaxation
from ..model import MODEL
from .settings import JOINTS

program_and_6 = partial(relaxation, families=(*MODEL.base, "partition"))
program_and_7 = partial(relaxation, families=(*MODEL.base, "lifted partition"))
bounds_and_7 = partial(relaxation, families=("bounds", "lifted partition"))


def lower_bounds_and_7(instance: Instance) -> System:
    """Return ``y ≥ 0`` and (7)."""
    lower = [row for row in rows_of(instance, "bounds") if not row.rhs]
    rows = relaxation(instance, families=["lifted partition"]).inequalities
    return System(len(instance.nodes), dict.fromkeys([*lower, *rows]))


def indegree_is_implied(instance: Instance) -> Trials:
    """Try whether the bounds and (7) imply each indegree inequality."""
    return implied_by_vertices(instance, bounds_and_7(instance), rows_of(instance, "indegree"))


def draw_separator(instance: Instance, random: Random) -> Witness:
    """Return a minimal k,ℓ-separator, at times with a further node. An end is often a terminal."""
    pools = [sorted(instance["terminals"]), list(instance.nodes)]
    a, b = (random.choice(random.choice(pools)) for _ in range(2))
    side = mask_of(connected_nodes(instance.graph, random, random.randint(1, 12), [a]))
    nodes = neighbourhood(instance.adjacency, side) if random.random() < 0.7 else mask_of(JOINTS)
    if not nodes & (1 << a | 1 << b):
        nodes = minimal_part(instance.adjacency, a, b, nodes)
        nodes |= (random.random() < 0.3) << random.choice(instance.nodes)
    return {"separator": members(nodes), "ends": [a, b]}
