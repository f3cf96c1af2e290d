"""The paper's algorithms. Each takes a connected-subgraph instance and works in node numbers.

The two separation routines are ``MODEL.family("separator").separate`` and
``MODEL.family("indegree").separate``.
"""

from .experiments import (
    contract_nonnegative_edges as contract_nonnegative_edges,
    heaviest_connected_set as heaviest_connected_set,
    lp_bound as lp_bound,
    random_instance as random_instance,
    split_instance as split_instance,
)
from .lifting import (
    facets_from_components as facets_from_components,
    lift as lift,
    lifting_bounds as lifting_bounds,
    lifting_objective as lifting_objective,
    separator_lifting_objective as separator_lifting_objective,
)
from .relaxations import (
    flow_formulation as flow_formulation,
    indegree_formulation as indegree_formulation,
    indegree_relaxation as indegree_relaxation,
    separator_relaxation as separator_relaxation,
)
