# What the papers' packages use of this one. Type checkers read this file, and so does __init__.py.
from .balanced_cuts import BalancedCuts as BalancedCuts
from .classes import (
    GRAPH_CLASSES as GRAPH_CLASSES,
    graph_on as graph_on,
    has_k5_minor as has_k5_minor,
)
from .covers import classes_with as classes_with
from .cut_lists import CutList as CutList
from .cuts import (
    cut as cut,
    edge_of as edge_of,
    ends as ends,
    inside as inside,
    two_sides as two_sides,
)
from .edge_sets import (
    adjacency_of as adjacency_of,
    greedy_forest as greedy_forest,
    matchings as matchings,
    prim as prim,
    stars_of as stars_of,
)
from .flat_cuts import STAR as STAR, TREE as TREE, WALKS as WALKS, FlatGraph as FlatGraph
from .flows import FlowNetwork as FlowNetwork, Real as Real, minimum_cut as minimum_cut
from .forests import (
    breadth_first as breadth_first,
    is_rooted_tree as is_rooted_tree,
    nodes_below as nodes_below,
    sums_below as sums_below,
    tree_paths as tree_paths,
)
from .isomorphism import Edge as Edge
from .local_search import LocalSearch as LocalSearch
from .masks import (
    closed_neighbourhood as closed_neighbourhood,
    components as components,
    connected_sets as connected_sets,
    independent_sets as independent_sets,
    indicator as indicator,
    is_connected as is_connected,
    mask_of as mask_of,
    members as members,
    neighbourhood as neighbourhood,
    reach as reach,
    subsets as subsets,
    subtrees as subtrees,
)
from .merging import Load as Load, heaviest as heaviest, merged_classes as merged_classes
from .moats import Moats as Moats
from .near_patterns import NearPattern as NearPattern
from .node_sets import (
    connected_partitions as connected_partitions,
    sets_with_ends as sets_with_ends,
)
from .orientations import (
    Arcs as Arcs,
    downhill_order as downhill_order,
    is_multitree as is_multitree,
    is_orientation as is_orientation,
    orientation_with_some_indegrees as orientation_with_some_indegrees,
)
from .parity_paths import (
    ParityPaths as ParityPaths,
    PathKind as PathKind,
    violated_odd_cycles as violated_odd_cycles,
)
from .patterns import (
    nearest_cuts as nearest_cuts,
    odd_nodes as odd_nodes,
    odd_splits as odd_splits,
    shores as shores,
)
from .separators import (
    all_separators as all_separators,
    minimal_part as minimal_part,
    minimal_separators as minimal_separators,
    nonadjacent_pairs as nonadjacent_pairs,
    parted_pairs as parted_pairs,
)
from .subtours import violated_subtours as violated_subtours
from .trees import (
    rooted_subtrees as rooted_subtrees,
    trees_of_size as trees_of_size,
    trees_within as trees_within,
)
from .walks import (
    Walk as Walk,
    cycle_edges as cycle_edges,
    paths_from as paths_from,
    walks_along as walks_along,
)
from .watershed import covered_nodes as covered_nodes, promising_covers as promising_covers
