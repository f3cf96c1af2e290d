"""The shell inequalities are valid."""

from itertools import islice

import facetlab
from facetlab import Conjecture, Polytope, holds
from facetlab.models.bisection.claims import weighted

MODEL = facetlab.get_model("bisection")


def check(instance):
    points = Polytope(instance).points
    for member in islice(MODEL.family("shell").generate(instance), 2000):
        yield holds(points.is_valid(member.inequality), member=member)


CONJECTURE = Conjecture(
    id="bisection/shell-validity",
    statement="Every shell inequality τ + s·(β·d − k) ≥ t + s is valid for P_B.",
    hypotheses="The first 2,000 members that the generator lists.",
    origin="One family for the 13 facets of Example 33 that are in none of the paper's families. "
    "All 13 are shell inequalities.",
    model=MODEL,
    check=check,
    range=weighted((2, 6), 2, unit_past=3, max_edges=5, samples=4, sample_nodes=(4, 6)),
    deep_range=weighted((2, 8), 2, unit_past=4, max_edges=7, samples=40, sample_nodes=(5, 8)),
    attack_max_edges=8,
    proof="Let d say where a bisection's cut differs from the pattern on the spanning tree. First, "
    "β·d ≥ k: for k = 0 as β ≥ 0, and for k = 1 as the support of β gives a forest cover. Second, "
    "τ ≥ t by the choice of t. Third, τ − t is a multiple of s. That is clear for s = 1. For "
    "s = 2 we have f(V) = 2F, and the edges that count once in τ, those that split the tree into "
    "two odd weights, form a T-join of the nodes of odd weight. A bisection cuts F of them modulo "
    "2, so τ has the parity of F plus the length of the pattern's cut edges, as t has. Hence "
    "either τ ≥ t + s, or τ = t; then the bisection is in the shell, where β·d − k ≥ 1.",
)
