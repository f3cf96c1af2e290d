"""The paper's algorithms. Each takes an instance, and answers in node numbers.

Weights are integers or fractions: a list in the order of the edges, or a mapping from edges.
"""

from .cycles import CycleDual, alternating_edges, cycle_dual, cycle_primal, cycle_system
from .decomposition import composed_system, composition_is_exact, split_at_root
from .packing import packing_inequality, packing_relaxation, tree_packings
from .trees import Tree, TreeDual, heaviest_tree, tree_dual, tree_system

__all__ = [
    "CycleDual",
    "Tree",
    "TreeDual",
    "alternating_edges",
    "composed_system",
    "composition_is_exact",
    "cycle_dual",
    "cycle_primal",
    "cycle_system",
    "heaviest_tree",
    "packing_inequality",
    "packing_relaxation",
    "split_at_root",
    "tree_dual",
    "tree_packings",
    "tree_system",
]
