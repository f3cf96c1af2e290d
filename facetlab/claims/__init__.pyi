# What the papers' packages use of this one. Type checkers read this file, and so does __init__.py.
from .claim import Claim as Claim, Trial as Trial, holds as holds, iff as iff, implies as implies
from .conjecture import Conjecture as Conjecture
from .draws import seeded as seeded, seeded_vectors as seeded_vectors
from .large import (
    connected_nodes as connected_nodes,
    judged as judged,
    large_range as large_range,
    large_ranges as large_ranges,
    members_to_try as members_to_try,
    sparse_graph as sparse_graph,
)
from .ranges import (
    Choices as Choices,
    GraphOptions as GraphOptions,
    Range as Range,
    graph_range as graph_range,
    listed_range as listed_range,
)
from .relaxations import (
    gives_minima as gives_minima,
    gives_polytope as gives_polytope,
    implied_by_vertices as implied_by_vertices,
)
from .setting import Check as Check, Setting as Setting, Stated as Stated, stated_in as stated_in
from .sweep import Outcome as Outcome, verify as verify
from .trials import (
    Trials as Trials,
    all_valid as all_valid,
    are_valid as are_valid,
    describes as describes,
    facet_if as facet_if,
    implied as implied,
    totally_dual_integral as totally_dual_integral,
)
from .truth import (
    best_value as best_value,
    facets_of as facets_of,
    is_facet as is_facet,
    is_large as is_large,
    points_of as points_of,
    row_of as row_of,
    rows_of as rows_of,
)
