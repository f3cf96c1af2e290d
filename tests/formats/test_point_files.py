"""A point as people, solvers and spreadsheets save it."""

from fractions import Fraction

import pytest

from facetlab.errors import InputError
from facetlab.formats.point_files import read_point

NAMES = ("x[a,b]", "y[a]", "w")


@pytest.fixture
def read(tmp_path):
    def call(text):
        (tmp_path / "point.txt").write_text(text)
        return read_point(tmp_path / "point.txt", NAMES, aliases={"x[b,a]": "x[a,b]"})

    return call


@pytest.mark.parametrize(
    "text",
    [
        "x[a,b] = 1/4, w = 2",
        "x[b,a] = 0.25,\nw = 2\n",
        '{"x[a,b]": 0.25, "w": 2}',
        "# Objective value = 3\nx[a,b] 2.5e-01\ny[a] 0\nw 2\n",
        "solution status: optimal\nobjective value: 3\nx[a,b] 0.25 \t(obj:1)\nw 2 \t(obj:0)\n",
        'variable,value\n"x[a,b]",0.25\nw,2,\n',
        "My point\nname;value\nx[a,b];0,25\nw;2\n",
        'w,"x[a,b]"\n2,0.25\n',
        '"0.25","0","2"\n',
        "sep=;\n0,25;0;2\n",
        "1/4\n0\n2\n",
        "[0.25, 0, 2]",
        'value,name\n0.25,"x[a,b]"\n2,w\n',
    ],
)
def test_every_form_gives_the_same_point(read, text):
    assert read(text) == (Fraction(1, 4), 0, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no point"),
        ("z 1\nw 2\n", "line 1: there is no variable 'z'"),
        ("x[a,b] 1\nx[b,a] 0\n", "line 2: .* has a value already"),
        ("w,2\ny[a],n/a\n", "point.txt, line 2: found .*n/a.; expected a name and a number"),
        ("y[a];1,5\nw;1.200\n", "line 2: '1.200' has a point where others have a decimal comma"),
        ("w;y[a]\n1,5;1.200\n", "'1.200' has a point"),
        ("1,5;0;1.200\n", "'1.200' has a point"),
        ("w,y[a]\n1\n", "line 2: found 1 value for 2 names"),
        ("w;1,250\n", "decimals or thousands"),
        ("1 2", "2 numbers for 3 variables"),
    ],
)
def test_a_doubtful_file_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "# Objective value = 1\na 3.3333333333333343e-01\nb -2\nRgr 0.5\nConstant 1\n",
        "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 1\n# Columns 2\n"
        "a 0.333333333333333\nb -2\n# Rows 1\nr 7\n\n# Dual solution values\n# Columns 2\na 9\n",
        "Optimal - objective value 1.00000000\n   0 a   0.333333333333   0\n   1 b   -2   4\n",
    ],
)
def test_a_solvers_solution(tmp_path, text):
    (tmp_path / "a.sol").write_text(text)
    assert read_point(tmp_path / "a.sol", "ab") == (Fraction(1, 3), -2)
    assert read_point(tmp_path / "a.sol", "ab", literal=True)[0].denominator > 10**9
