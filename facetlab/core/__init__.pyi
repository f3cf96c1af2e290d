# What the papers' packages use of this one. Type checkers read this file, and so does __init__.py.
from .bounds import Bounds as Bounds
from .conditions import ConditionFamily as ConditionFamily
from .family import (
    TOLERANCE as TOLERANCE,
    Budget as Budget,
    Family as Family,
    Floats as Floats,
    Member as Member,
    SearchCut as SearchCut,
    most_violated as most_violated,
)
from .formulation import Formulation as Formulation, Presolved as Presolved, SparseRow as SparseRow
from .instance import Instance as Instance
from .line_graph import OnLineGraph as OnLineGraph, line_instance as line_instance
from .minors import Minor as Minor
from .model import Model as Model
from .parameters import Parameter as Parameter
from .polytope import Facet as Facet, Polytope as Polytope, polytope_of as polytope_of
from .separation import (
    ListedFamily as ListedFamily,
    SeparatedFamily as SeparatedFamily,
    Violations as Violations,
)
from .sums import at_least as at_least, at_most as at_most
from .variables import Variable as Variable
from .weights import (
    EdgeWeights as EdgeWeights,
    NodeWeights as NodeWeights,
    by_edge as by_edge,
    by_node as by_node,
    sparse_by_edge as sparse_by_edge,
)
from .witness import Witness as Witness, fits as fits
