"""What a claim is, the ranges that it is swept over, and its smallest counterexample."""

from facetlab.claims.claim import Claim, Trial, holds, iff, implies
from facetlab.claims.conjecture import Conjecture
from facetlab.claims.ranges import Range, graph_range, listed_range
from facetlab.claims.setting import Setting, stated_in
from facetlab.claims.sweep import Outcome, verify

__all__ = [
    "Claim",
    "Conjecture",
    "Outcome",
    "Range",
    "Setting",
    "Trial",
    "graph_range",
    "holds",
    "iff",
    "implies",
    "listed_range",
    "stated_in",
    "verify",
]
