# The public names. Editors and type checkers read this file, and so does __init__.py.
from .api import facets as facets, instance as instance
from .claims import (
    Claim as Claim,
    Conjecture as Conjecture,
    graph_range as graph_range,
    holds as holds,
    iff as iff,
    implies as implies,
    listed_range as listed_range,
    verify as verify,
)
from .claims.draws import seeded as seeded
from .claims.large import (
    judged as judged,
    large_range as large_range,
    members_to_try as members_to_try,
    sparse_graph as sparse_graph,
)
from .claims.truth import is_facet as is_facet, is_large as is_large
from .classify.result import Orbit as Orbit, Result as Result
from .core.bounds import Bounds as Bounds
from .core.family import (
    Budget as Budget,
    Family as Family,
    Member as Member,
    SearchCut as SearchCut,
)
from .core.formulation import Formulation as Formulation
from .core.generated import family as family
from .core.instance import Instance as Instance
from .core.kinds import Kind as Kind
from .core.minors import Minor as Minor
from .core.model import Model as Model
from .core.objective import Objective as Objective
from .core.parameters import Parameter as Parameter
from .core.polytope import Facet as Facet, Limits as Limits, Polytope as Polytope
from .core.structure import (
    ARCS as ARCS,
    EDGES as EDGES,
    NODES as NODES,
    IndexSet as IndexSet,
    Relation as Relation,
)
from .core.symmetry import Group as Group
from .core.variables import Variable as Variable
from .discovery.criteria.sweep import facet_criterion as facet_criterion
from .discovery.derivations.explanation import explain as explain
from .discovery.derivations.sequential import lift as lift
from .discovery.needed import needed_facets as needed_facets
from .discovery.patterns.family import PatternFamily as PatternFamily
from .discovery.patterns.search import generalise as generalise
from .errors import (
    FacetlabError as FacetlabError,
    InputError as InputError,
    LimitError as LimitError,
)
from .evidence.audit import audit as audit
from .evidence.dimension import dimension as dimension
from .evidence.drafting import draft_proof as draft_proof
from .evidence.inequality import check as check
from .evidence.optimum import SolveResult as SolveResult, solve as solve
from .evidence.separation import separate as separate
from .evidence.system import check_system as check_system
from .evidence.writing import (
    result_certificate as result_certificate,
    save_certificate as save_certificate,
)
from .formats.expressions import parse_row as parse_row
from .formats.instances import read_instance as read_instance
from .geometry.hull import Hull as Hull, HullOptions as HullOptions, convex_hull as convex_hull
from .geometry.points import PointSet as PointSet
from .geometry.rows import Equation as Equation, Inequality as Inequality
from .models import (
    get_model as get_model,
    load_plugin as load_plugin,
    model_names as model_names,
    register as register,
)
from .runtime.limits import limited as limited
from .solving.adapter import add_to_scip as add_to_scip

__version__: str
