"""The files in conjectures/ are examples that a user can copy."""

import ast
import re
import sys

import pytest

import facetlab
from facetlab.discovery.conjectures import load_conjectures
from tests.support.shared import ROOT

FOLDER = ROOT / "conjectures"
PAGES = [page.read_text(encoding="utf-8") for page in (ROOT / "docs").rglob("*.md")]
PUBLIC = re.compile(
    r"facetlab\.(geometry\.(operations|polyhedron)|models\.\w+\.(algorithms|claims))"
)


def is_documented(module, name):
    if module == "facetlab":
        return name in facetlab.__all__
    named = (f"`{module}`" in page and re.search(rf"`{name}\b", page) for page in PAGES)
    return bool(PUBLIC.fullmatch(module)) and any(named)


def undocumented(source):
    for node in ast.walk(ast.parse(source)):
        used = []
        if isinstance(node, ast.Import):
            used = [alias.name.rpartition(".")[::2] for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            used = [(node.module, alias.name) for alias in node.names]
        elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            used = [(node.value.id, node.attr)]
        yield from (u for u in used if u[0].startswith("facetlab") and not is_documented(*u))


def test_conjectures_import_only_documented_names():
    for path in FOLDER.rglob("*.py"):
        assert not list(undocumented(path.read_text(encoding="utf-8"))), path


@pytest.mark.parametrize(
    "source",
    [
        "import facetlab.core.model",
        "import facetlab; facetlab.core",
        "from facetlab.claims.large import judged",
        "from facetlab.models.bisection.claims import settings",
    ],
)
def test_an_internal_import_is_noticed(source):
    assert list(undocumented(source))


def test_every_file_loads():
    assert len(load_conjectures(FOLDER)) == len(list(FOLDER.glob("*.py")))


@pytest.mark.parametrize("module", ["_words.py", "words/__init__.py", "words/inner.py"])
def test_each_folder_has_its_own_neighbours(tmp_path, module):
    name = module.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
    path = list(sys.path)
    for folder in (tmp_path / "one", tmp_path / "two"):
        (folder / module).parent.mkdir(parents=True)
        (folder / module).write_text(f"TEXT = {folder.name!r}")
        (folder / "guess.py").write_text(
            f"import facetlab\nfrom {name} import TEXT\n"
            "CONJECTURE = facetlab.Conjecture(id='a/b', statement=TEXT, origin='', note='None.',"
            " model=facetlab.get_model('bisection'))"
        )
        (filed,) = load_conjectures(folder)
        assert filed.conjecture.statement == folder.name
    assert sys.path == path
