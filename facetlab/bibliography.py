"""Every source that a model or a family credits. `Family.references` holds keys into it."""

from typing import NamedTuple


class Reference(NamedTuple):
    """A source, whether we opened it, and what we know of it otherwise."""

    text: str
    opened: bool
    note: str = ""


#: The text that each paper's claims are taken from.
TEXTS = {
    "connected-subgraph": "wang-buchanan-butenko",
    "dominating-steiner": "bley-ljubic-maurer",
    "k-cardinality-tree": "fischetti-hamacher-joernsten-maffioli",
    "bounded-degree-tree": "kerivin-zhao",
    "bisection": "armbruster-fuegenschuh-helmberg-martin",
}

BIBLIOGRAPHY: dict[str, Reference] = {
    "armbruster": Reference(
        "M. Armbruster, thesis on branch-and-cut for minimum bisection, TU Chemnitz (2007)",
        opened=False,
        note="The bisection paper refers to it for the odd walk inequalities. It may have "
        "inequalities that we call ours.",
    ),
    "armbruster-fuegenschuh-helmberg-martin": Reference(
        "M. Armbruster, M. Fügenschuh, C. Helmberg and A. Martin, On the graph bisection cut "
        "polytope, Preprint 2006-20, TU Chemnitz (2006)",
        opened=True,
        note="We read the preprint of November 10, 2006, without its figures. There is a later "
        "version, of October 8, 2007, of which we saw only the opening. It may mend what we "
        "record.",
    ),
    "balas": Reference(
        "E. Balas, Facets of the knapsack polytope, Mathematical Programming 8 (1975)",
        opened=False,
        note="We recall it as the source of the extended cover inequalities.",
    ),
    "balas-ng": Reference(
        "E. Balas and S. M. Ng, On the set covering polytope: I. All the facets with coefficients "
        "in {0, 1, 2}, Mathematical Programming 43 (1989)",
        opened=False,
        note="We read only the abstract.",
    ),
    "barahona-mahjoub": Reference(
        "F. Barahona and A. R. Mahjoub, On the cut polytope, Mathematical Programming 36 (1986)",
        opened=False,
        note="The bisection paper credits it with the odd cycle inequalities. We recall it as a "
        "source of switching too.",
    ),
    "bley-ljubic-maurer": Reference(
        "A. Bley, I. Ljubić and O. Maurer, A Node-Based ILP Formulation for the Node-Weighted "
        "Dominating Steiner Problem (2015)",
        opened=True,
        note="We read the preprint of October 6, 2015, without its figures. The published version "
        "may differ.",
    ),
    "bouchakour-mahjoub": Reference(
        "M. Bouchakour and A. R. Mahjoub, One-node cutsets and the dominating set polytope, "
        "Discrete Mathematics 165/166 (1997)",
        opened=False,
        note="We read only the abstract and the opening. It composes a polytope at cut nodes and "
        "applies that to cacti, as we do for connected dominating sets.",
    ),
    "buchanan-sung-butenko-pasiliao": Reference(
        "A. Buchanan, J. S. Sung, S. Butenko and E. L. Pasiliao, An integer programming approach "
        "for fault-tolerant connected dominating sets, INFORMS Journal on Computing 27 (2015)",
        opened=False,
        note="We read only the abstract. It studies vertex-cut inequalities for sets that dominate "
        "every node.",
    ),
    "conforti-rao-sassano": Reference(
        "M. Conforti, M. R. Rao and A. Sassano, The equipartition polytope I and II, "
        "Mathematical Programming 49 (1990)",
        opened=False,
        note="We read only the abstract of the first part. The bisection paper credits them with "
        "the tree, star and cycle inequalities, whose definitions we recall. They may have "
        "others that we call ours.",
    ),
    "cornuejols-sassano": Reference(
        "G. Cornuéjols and A. Sassano, On the 0, 1 facets of the set covering polytope, "
        "Mathematical Programming 43 (1989)",
        opened=False,
        note="We read only the abstract. It says when a row with coefficients 0 and 1 is a facet, "
        "which our condition for blocking sets may well be a case of.",
    ),
    "dahl": Reference(
        "G. Dahl, Notes on polyhedra associated with hop-constrained paths, Operations "
        "Research Letters 25 (1999)",
        opened=False,
        note="We recall it as the source of the jump inequalities for paths.",
    ),
    "deza-laurent": Reference(
        "M. Deza and M. Laurent, Facets for the cut cone I, Mathematical Programming 56 (1992)",
        opened=False,
        note="We read only the abstract, which says that it reviews the hypermetric inequalities.",
    ),
    "edmonds-matching": Reference(
        "J. Edmonds, Maximum matching and a polyhedron with 0,1-vertices, Journal of "
        "Research of the National Bureau of Standards 69B (1965)",
        opened=False,
        note="We recall it as the source of the blossom inequalities.",
    ),
    "ferreira-martin-de-souza-weismantel-wolsey": Reference(
        "C. E. Ferreira, A. Martin, C. C. de Souza, R. Weismantel and L. A. Wolsey, "
        "Formulations and valid inequalities for the node capacitated graph partitioning "
        "problem, Mathematical Programming 74 (1996)",
        opened=False,
        note="The bisection paper credits it with the cycle with tails inequalities, whose "
        "definition we recall, and with the cycles with an ear, which may overlap with ours.",
    ),
    "fischetti-hamacher-joernsten-maffioli": Reference(
        "M. Fischetti, H. W. Hamacher, K. Jörnsten and F. Maffioli, Weighted k-cardinality "
        "trees: complexity and polyhedral structure, Preprint 228, Universität Kaiserslautern "
        "(1992)",
        opened=True,
        note="We read the preprint of September 1992, without its figures. The published "
        "version may differ.",
    ),
    "johnson-mehrotra-nemhauser": Reference(
        "E. L. Johnson, A. Mehrotra and G. L. Nemhauser, Min-cut clustering, Mathematical "
        "Programming 62 (1993)",
        opened=False,
        note="We recall it as the source of the tree inequalities, whose form our forest "
        "inequalities have.",
    ),
    "kerivin-zhao": Reference(
        "H. L. M. Kerivin and J. Zhao, Bounded-degree rooted tree and TDI-ness, RAIRO "
        "Operations Research 56 (2022)",
        opened=True,
        note="We read the published text, without its figures.",
    ),
    "kerivin-zhao-study": Reference(
        "H. Kerivin and J. Zhao, A computational study on the maximum-weight "
        "bounded-degree rooted tree problem, Applied Mathematics and Computation 413 (2022)",
        opened=False,
        note="Their other paper says that it has further inequalities, which may overlap with "
        "ours.",
    ),
    "korte-lovasz-schrader": Reference(
        "B. Korte, L. Lovász and R. Schrader, Greedoids, Springer (1991)",
        opened=False,
        note="Two of the papers credit it with the indegree inequalities on trees.",
    ),
    "luethen": Reference(
        "H. Lüthen, Partitioning into Isomorphic or Connected Subgraphs, thesis, TU Darmstadt "
        "(2019)",
        opened=False,
        note="We read only the abstract. It gives facets of the connected subgraph polytope, and "
        "complete descriptions for some classes of graphs, which may overlap with ours.",
    ),
    "moura-yaman-leus": Reference(
        "P. F. S. Moura, H. Yaman and R. Leus, On the connected (sub)partition polytope, "
        "arXiv:2401.01716",
        opened=False,
        note="We read only the abstract, and took the single-class inequalities from Samer's code.",
    ),
    "nemhauser-trotter": Reference(
        "G. L. Nemhauser and L. E. Trotter, Properties of vertex packing and independence system "
        "polyhedra, Mathematical Programming 6 (1974)",
        opened=False,
        note="We recall it as the source of the odd antihole inequalities.",
    ),
    "rehfeldt-franz-koch": Reference(
        "D. Rehfeldt, H. Franz and T. Koch, Optimal Connected Subgraphs: Formulations and "
        "Algorithms, ZIB Report 20-23 (2020)",
        opened=False,
        note="We read only the abstract. It has a compact complete description of the connected "
        "subgraph polytope for the graphs without four independent nodes.",
    ),
    "samer-cks": Reference(
        "P. Samer, cks-branch-and-cut, github.com/phillippesamer/cks-branch-and-cut",
        opened=True,
        note="We read the routine separate_gsci at commit 9fceb6a, whose classes have one or two "
        "nodes.",
    ),
    "simonetti-da-cunha-lucena": Reference(
        "L. Simonetti, A. S. da Cunha and A. Lucena, The Minimum Connected Dominating Set "
        "Problem: Formulation, Valid Inequalities and a Branch-and-Cut Algorithm, Lecture Notes "
        "in Computer Science 6701 (2011)",
        opened=False,
        note="We read only the abstract, which does not state its inequalities.",
    ),
    "simonetti-k-cardinality": Reference(
        "L. Simonetti, A. S. da Cunha and A. Lucena, Polyhedral results and a "
        "branch-and-cut algorithm for the k-cardinality tree problem, Mathematical Programming "
        "142 (2013)",
        opened=False,
        note="We read only the abstract. It has three families in directed variables, whose "
        "projections may overlap with ours.",
    ),
    "soerensen": Reference(
        "M. M. Sørensen, Facets for node-capacitated multicut polytopes from path-block "
        "cycles with two common nodes (2016)",
        opened=False,
        note="We read only the abstract. It has facets of the bisection cut polytope on unions of "
        "cycles, which may overlap with ours.",
    ),
    "wang-buchanan-butenko": Reference(
        "Y. Wang, A. Buchanan and S. Butenko, On imposing connectivity constraints in integer "
        "programs, Mathematical Programming A (2017), doi:10.1007/s10107-017-1117-8",
        opened=True,
        note="We read the authors' accepted manuscript of February 5, 2017, without its figures.",
    ),
    "wong": Reference(
        "R. T. Wong, A dual ascent approach for Steiner tree problems on a directed graph, "
        "Mathematical Programming 28 (1984)",
        opened=False,
        note="We recall it as the source of the growing moats that bound a directed Steiner tree.",
    ),
    "zhao": Reference(
        "J. Zhao, Maximum Bounded Rooted-Tree Problem: Algorithms and Polyhedra, thesis, "
        "Université Clermont Auvergne (2017)",
        opened=False,
        note="We saw only its title pages. It has the proofs of the paper's facet theorems, and "
        "may have inequalities that we call ours.",
    ),
}
