"""One table, as other programs write it."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest

from gradedmeta._files.points import read_points
from gradedmeta._workflow.start import read_build

pytestmark = pytest.mark.filterwarnings("error")

X, G = [0.0, 0.125, 0.5, 1.5, 2.0], [-1.0, 0.001, 0.75, 2.5, 3.0]
ARRAY = np.array([X, G]).T
FRAME = pd.DataFrame(ARRAY, columns=["depth", "signal"])
EXACT = [("0", "-1"), ("1/8", "1/1000"), ("1/2", "3/4"), ("3/2", "5/2"), ("2", "3")]


def rows(form, joint="\n", pairs=ARRAY):
    return joint.join(form.format(x=x, g=g, i=i) for i, (x, g) in enumerate(pairs, 1))


def savetxt(array, **options):
    np.savetxt(stream := io.StringIO(), array, **options)
    return stream.getvalue()


CERTAIN = {
    "pandas index": FRAME.to_csv(),
    "pandas index, y first": FRAME.set_axis(["x", "y"], axis=1)[["y", "x"]].to_csv(),
    "pandas index, no names": pd.DataFrame(ARRAY).to_csv(),
    "pandas index, German": FRAME.to_csv(sep=";", decimal=","),
    "pandas series": pd.Series(G, X).to_csv(),
    "pandas series, named index": pd.Series(G, X).rename_axis("x").to_csv(),
    "pandas printed": FRAME.to_string(show_dimensions=True),
    "pandas printed, no names": pd.DataFrame(ARRAY).to_string(),
    "pandas transposed": FRAME.T.to_csv(),
    "pandas transposed, no names": pd.DataFrame(ARRAY).T.to_csv(),
    "pandas JSON": FRAME.to_json(orient="values"),
    "pandas LaTeX": FRAME.to_latex(index=False),
    "R write.csv": '"","x","y"\n' + rows('"{i}",{x},{g}'),
    "R write.table": '"x" "g"\n' + rows('"{i}" {x} {g}'),
    "R matrix": "     [,1] [,2]\n" + rows("[{i},] {x} {g}"),
    "R vectors": f"x <- c({rows('{x}', ', ')})\ny <- c({rows('{g}', ', ')})",
    "NumPy rows": savetxt([X, G]),
    "NumPy rows, commas": savetxt([X, G], delimiter=",", header="profile"),
    "NumPy complex": savetxt(ARRAY + 0j),
    "NumPy print": str(ARRAY),
    "NumPy repr": repr(ARRAY),
    "NumPy scalars": str(list(zip(*ARRAY.T, strict=True))),
    "Python lists": f"g = {G}\nx = {X}",
    "JSON lists": f'{{"x": {X}, "g": {G}}}',
    "labelled rows": f"g,{rows('{g}', ',')}\nx,{rows('{x}', ',')}",
    "MATLAB literal": f"A = [{rows('{x} {g}', '; ')}];",
    "MATLAB script": f"% profile\nA = [\n{rows('{x}, {g}')}\n];",
    "MATLAB display": "ans =\n\n   1.0e+03 *\n\n" + rows("   {x}   {g}"),
    "fractions": rows('"{x}","{g}"', pairs=EXACT),
    "fractions, spaced": rows("{x} {g}", pairs=EXACT),
    "Mathematica": "Out[3]= {" + rows("{{{x}, {g}}}", ",\n ", EXACT) + "}",
    "Mathematica reals": "{"
    + rows("{{{x}`, {g}`20.}}", ", ").replace("0.001`20.", "1.`*^-3")
    + "}",
    "Mathematica table": rows("{x}\t{g}").replace("0.001", "1.*^-3"),
    "Maple": f"M := Matrix(5, 2, [{rows('[{x}, {g}]', ', ', EXACT)}]);",
    "SymPy": f"Matrix([\n{rows('[{x}, {g}]', ', ', EXACT)}])".replace("3/4", "Rational(3, 4)"),
    "power of ten": rows("{x},{g}").replace("0.001", "1*10^(-3)"),
    "pgfplots": rows("({x},{g})", " "),
    "digitiser, quoted": "x,Curve1\n" + rows('"{x}", "{g}"').replace(".", ","),
    "digitiser, bare": rows("{x}, {g}").replace(".", ","),
    "spaced comma": rows("{x} , {g}"),
    "spaced comma, German": "x , g\n" + rows("{x} , {g}").replace(".", ","),
    "shared node": rows("{x} {g}").replace("0.75", "0.75\n0.5 0.7500000000000001"),
    "shared node, x rounded": rows("{x} {g}").replace("0.75", "0.75\n0.5000000000000001 0.75"),
    "node numbers": "Node,X,U\n" + rows("10{i},{x},{g}"),
    "Fluent": '(title "Profile")\n((xy/key/label "line")\n' + rows("{x}\t{g}") + "\n)\n",
}


@pytest.mark.parametrize("name", CERTAIN)
def test_read_without_a_word(saved, name):
    assert read_points(saved(CERTAIN[name])) == (X, G)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (rows("{x};{g}", pairs=ARRAY[[0, 2, 1, 3, 4]]), "row 3: x doubles back.*sorted"),
        (pd.DataFrame(ARRAY).to_csv(index=False), "row 1 holds 0 and 1.*read as a header"),
        (FRAME.to_csv(header=False), "row 1 has 3.*counts the rows, column 2 is read as x"),
        ("% x  y  z  Height\n" + rows("{x} 0 0 {g}"), "row 2 has 4.*'Height' as g"),
        ('"u","Points:0","Points:1"\n' + rows("{g},{x},0"), "'Points:0' is read as x"),
        ("x,y,y_err\n" + rows("{x},{g},0.{i}"), "'y_err' is an uncertainty"),
        (FRAME.set_axis([3, 4, 9, 11, 12]).to_csv(), "column 1 labels the rows"),
        (rows("{x} {g} i"), "column 3 is constant"),
        (rows("{x} {g}").replace("0.75", "0.7421875\n0.5 0.7578125"), "row 4: .* their mean"),
    ],
)
def test_a_guess_is_named(saved, text, warning):
    with pytest.warns(UserWarning, match=warning) as caught:
        assert read_points(saved(text)) == (X, G)
    assert len(caught) == 1


def test_a_numbered_header_that_could_be_a_point_is_one(saved):
    with pytest.warns(UserWarning, match="row 1 .* read as the point x = 0, g = 1"):
        assert read_points(saved("0,1\n2.0,1.5\n3.0,4.0")) == ([0, 2, 3], [1, 1.5, 4])
    assert read_points(saved("x,g\n0,1\n2.0,1.5\n3.0,4.0")) == ([0, 2, 3], [1, 1.5, 4])
    assert read_points(saved("0,1\n0.5,1.5\n1,4")) == ([0, 0.5, 1], [1, 1.5, 4])


def test_rows_of_thousands_of_points(saved):
    x = np.linspace(0, 1, 2000)
    assert read_points(saved(savetxt([x, x**2]))) == (list(x), list(x**2))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (str(np.arange(4000.0).reshape(-1, 2)), "row 4: '...' is not a list"),
        ("{{0, 0}, {1/2, Sqrt[2]/2}, {1, 1}}", "in decimals"),
        ("0,0\n1/2,sqrt(2)\n1,2", "row 2: g is 'sqrt(2)'"),
        ("0,0\n1/0,1\n1,2", "row 2: x is '1/0'"),
        ("0 0\n(1, 2)\n2 3", "row 1"),
        ("0 1 1 2\n0 1 5 9", "column 3: x = 1 has another g in column 2"),
        ("0 1 2 3\n0 1 5", "row 1 has more than two columns"),
        ("x,g\n0,0,5\n1,1,5\n2,2,5", "row 2 has 3 entries"),
        ("0,0,5\n1,1,5\n2,2,5", "more than two columns"),
        ("x y u\n0 0 1\n1 1 2\n2 3 4", "more than two columns"),
        (",a,b\n0.0,0,1\n0.5,1,2\n1.0,3,4", "more than two columns"),
        ("O 1 0\n1 2 0\n2 3 0\n3 4 0", "row 1"),
        ("O l 0\n1 2 0\n2 3 0\n3 4 0", "row 1"),
        ("0 0+1j\n1 2+0j", "row 1"),
    ],
)
def test_nothing_is_dropped_or_invented(refusal, text, words):
    assert words in refusal(read_points, text)


def test_a_build_names_a_guess_once(tmp_path, capsys):
    (tmp_path / "clicks.csv").write_text("0,0\n0.5,0.3\n0.2,0.1\n1,1")
    config = tmp_path / "study.yaml"
    config.write_text("gradients: [linear, clicks.csv, {name: again, table: clicks.csv}]")
    with warnings.catch_warnings(action="always"):
        read_build([config], {})
    assert capsys.readouterr().err.count("row 3: x doubles back") == 1
