"""The paper's algorithms. Each takes a connected-subgraph instance and works in node numbers.

The two separation routines are ``MODEL.family("separator").separate`` and
``MODEL.family("indegree").separate``.
"""

from facetlab.models.connected_subgraph.algorithms.experiments import (
    contract_nonnegative_edges,
    heaviest_connected_set,
    lp_bound,
    random_instance,
    split_instance,
)
from facetlab.models.connected_subgraph.algorithms.lifting import (
    facets_from_components,
    lift,
    lifting_bounds,
    lifting_objective,
    separator_lifting_objective,
)
from facetlab.models.connected_subgraph.algorithms.relaxations import (
    flow_formulation,
    indegree_formulation,
    indegree_relaxation,
    separator_relaxation,
)

__all__ = [
    "contract_nonnegative_edges",
    "facets_from_components",
    "flow_formulation",
    "heaviest_connected_set",
    "indegree_formulation",
    "indegree_relaxation",
    "lift",
    "lifting_bounds",
    "lifting_objective",
    "lp_bound",
    "random_instance",
    "separator_lifting_objective",
    "separator_relaxation",
    "split_instance",
]
