"""The bisection cut polytope, and the cluster weight and knapsack polytopes that it draws on."""

from .model import CLUSTER_WEIGHT_MODEL, KNAPSACK_MODEL, MODEL

__all__ = ["CLUSTER_WEIGHT_MODEL", "KNAPSACK_MODEL", "MODEL"]
