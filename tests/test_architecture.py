"""Imports point downwards only, and a tiny job loads nothing heavy."""

import ast
import subprocess
import sys
from collections import defaultdict
from importlib.util import resolve_name

import networkx as nx

import facetlab
from tests.support.shared import ROOT

# From the bottom up. Modules that are not listed are utilities, and stand with the first.
LAYERS = """
runtime geometry graphs core classify solving claims models formats api evidence discovery
reports cli
"""


def layer(name):
    order = LAYERS.split()
    return order.index(name) if name in order else 0


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = ".".join(path.parent.relative_to(ROOT).parts)
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("import_module"):
            yield from (name.value for name in node.args if isinstance(name, ast.Constant))


def test_imports_point_downwards():
    upwards = []
    for path in (ROOT / "facetlab").rglob("*.py"):
        own = path.relative_to(ROOT / "facetlab").parts[0].removesuffix(".py")
        for name in imports(path) if not own.startswith("__") else ():
            package, target, *_ = [*name.split("."), ""]
            hidden = target in facetlab.__all__
            if package == "facetlab" and (hidden or layer(target) > layer(own)):
                upwards.append((own, name))
            if own == "geometry" and package == "networkx":
                upwards.append((own, name))
    # A notebook asks a result itself for its HTML.
    assert upwards == [("display", "facetlab.reports.notebook.render")]


def modules():
    paths = (ROOT / "facetlab").rglob("*.py")
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in paths
    }


def test_no_imports_go_in_a_circle():
    graph, known = nx.DiGraph(), modules()
    for own, path in known.items():
        # A package with a stub hands out the names that the stub imports.
        stub = path.with_suffix(".pyi")
        for name in imports(stub if stub.exists() and own != "facetlab" else path):
            target = name if name in known else name.rpartition(".")[0]
            if target in known and target not in (own, "facetlab"):
                graph.add_edge(own, target)
    # An instance holds its model, and names the class in an annotation only.
    graph.remove_edge("facetlab.core.instance", "facetlab.core.model")
    graph.remove_edge("facetlab.display", "facetlab.reports.notebook")
    assert not [own for own in nx.strongly_connected_components(graph) if len(own) > 1]


def test_no_module_hides_a_name_that_its_package_hands_out():
    for stub in (ROOT / "facetlab").glob("*/__init__.pyi"):
        names = {name.rpartition(".")[2] for name in imports(stub)}
        assert not names & {path.stem for path in stub.parent.glob("*.py")}, stub


def test_a_class_name_means_one_thing():
    """Two papers may each have, say, a `Subtour` family. No other name is shared."""
    homes = defaultdict(list)
    for own, path in modules().items():
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(own)
    for name, owners in homes.items():
        papers = {own.split(".")[2] for own in owners if own.startswith("facetlab.models.")}
        assert len(owners) in (1, len(papers)), (name, owners)


def test_every_public_name_exists_and_is_documented():
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    for name in facetlab.__all__:
        own = getattr(facetlab, name)
        assert ">>>" in own.__doc__, name
        assert f"`{name}" in manual, name


def test_a_tiny_job_loads_nothing_heavy():
    script = (
        "import sys; from facetlab.cli import run;"
        "run('facets --model connected-subgraph --graph bull'.split());"
        "heavy = {'numba', 'sympy', 'highspy', 'jinja2', 'distributed', 'pyscipopt'};"
        "sys.exit(sorted(heavy & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
