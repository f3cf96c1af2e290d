"""The ledger of Wang, Buchanan and Butenko's paper, in the paper's order."""

from facetlab.claims import stated_in

from . import fundamentals, hardness, indegree, introduction, separators, strength

CLAIMS = stated_in(introduction, fundamentals, separators, indegree, hardness, strength)
