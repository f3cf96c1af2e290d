"""Bisections: what the paper's three models share."""

from facetlab.core import Instance
from facetlab.geometry import Knapsack, Point
from facetlab.graphs import BalancedCuts


def knapsack_of(instance: Instance) -> Knapsack:
    """Return the knapsack of the polytope P_K, (2) in the paper."""
    return Knapsack(instance["weight"], instance["capacity"])


def graph_of(instance: Instance) -> BalancedCuts:
    """Return the edges, the weights and the capacity, which give the bisection cuts."""
    return BalancedCuts(instance.edges, instance["weight"], instance["capacity"])


def binds(instance: Instance) -> bool:
    """Say whether the capacity is less than the total weight. If not, every cut is a bisection."""
    return bool(sum(instance["weight"]) > instance["capacity"])


def cut_of(instance: Instance, cluster: int) -> Point:
    """Return the incidence vector of δ(S), for a node set S given as a mask."""
    return tuple([(cluster >> u ^ cluster >> v) & 1 for u, v in instance.edges])


def weight_of(instance: Instance, cluster: int) -> int:
    """Return f(S), for a node set given as a mask."""
    return sum([f for node, f in enumerate(instance["weight"]) if cluster >> node & 1])


def is_bisection(instance: Instance, cluster: int) -> bool:
    """Say whether f(S) ≤ F and f(V∖S) ≤ F, for a node set given as a mask."""
    capacity: int = instance["capacity"]
    return sum(instance["weight"]) - capacity <= weight_of(instance, cluster) <= capacity


def bisections(instance: Instance) -> list[int]:
    """Return the mask of each bisection S, straight from the definition."""
    return [s for s in range(1 << len(instance.nodes)) if is_bisection(instance, s)]
