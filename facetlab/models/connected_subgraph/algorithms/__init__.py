"""The paper's algorithms. Each takes a connected-subgraph instance and works in node numbers.

The two separation routines are ``MODEL.family("separator").separate`` and
``MODEL.family("indegree").separate``.
"""

from .experiments import *
from .lifting import *
from .relaxations import *
