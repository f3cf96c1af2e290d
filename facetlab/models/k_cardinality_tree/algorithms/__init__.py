"""The paper's algorithms. Nodes are numbers, as in `Instance.nodes`, and arithmetic is exact."""

from .canonical import canonical_form as canonical_form
from .heuristics import (
    improved_prim_tree as improved_prim_tree,
    prim_tree as prim_tree,
    refined_tree as refined_tree,
)
from .reduction import steiner_reduction as steiner_reduction
from .separation import (
    most_violated_cut as most_violated_cut,
    most_violated_subtour as most_violated_subtour,
)
from .subtrees import WeightedTree as WeightedTree, lightest_subtree as lightest_subtree
