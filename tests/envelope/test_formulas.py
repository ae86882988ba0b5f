import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gradedmeta import InputError
from gradedmeta._gradients.formula import FUNCTIONS, Formula
from profiles import formula

X = np.array([0.3, 1.2])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x**4", X**4),
        ("2*x^4", 2 * X**4),
        ("-x^2", -(X**2)),
        ("2^x^2", 2 ** (X**2)),
        ("x^(1/3)", np.cbrt(X)),
        (" TANH(2 * X) ", np.tanh(2 * X)),
        ("1 − e^−x²", 1 - np.exp(-(X**2))),
        ("max(x, 1e0)", [1, 1.2]),
    ],
)
def test_values(text, expected):
    np.testing.assert_allclose(Formula(text)(X), expected, rtol=1e-15)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_slopes(name):
    h = Formula(f"x^x - {name}(x/2{', 0.4' * (len(FUNCTIONS[name]) - 2)})/(1 + x)")
    step = 1e-6
    np.testing.assert_allclose(h.slope(X), (h(X + step) - h(X - step)) / (2 * step), rtol=1e-7)


REFUSED = {
    "too large": ["9**9**9", "x + 9^9^9", "1/0 + x", "9" * 400],
    "'__import__'": ["__import__('os')"],
    "only x, numbers": [
        "x.real", "[x][0]", "x if x else 1", "lambda: x", "'x'", "x < 1", "1j*x", "0,5*x",
        "exp(*x)",
    ],
    "'true'": ["True*x"],
    "use 'exp'": ["exp", "exp(x=1)"],
    "exp 1 argument": ["exp(x, 2)"],
    "'y'": ["y*2"],
    "be read": ["2x", "x # 2", "x\0", "", "(" * 240 + "x"],
    "500 characters": ["x+" * 300 + "x"],
    "40 operations": ["-" * 100 + "x"],
}  # fmt: skip


@pytest.mark.parametrize(
    ("text", "cause"), [(text, cause) for cause, texts in REFUSED.items() for text in texts]
)
def test_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        Formula(text)


@given(st.text("x0123.+-*/^() ,eplogsin", max_size=20))
def test_any_text_is_a_formula_or_one_error(text):
    try:
        assert Formula(text)(X).shape == X.shape
    except InputError as error:
        assert repr(text) in str(error)


def test_names():
    assert formula("Cube Root", "symmetric").name == "cube_root"
    with pytest.raises(InputError, match=r"quadratik.*quadratic\?"):
        formula("quadratik", "symmetric")
    with pytest.raises(InputError, match=r"missing\.csv"):
        formula("missing.csv", "symmetric")


def test_conventions():
    x = np.array([-3, -1, 0.25, 1, 3])
    inner = [float(2 * mpmath.expm1(1.25 * a) / mpmath.expm1(2 * a) - 1) for a in (1, 0.5)]
    for convention, middle in zip(["shifted", "stretched"], inner, strict=True):
        g = formula("exp(x)", "monotonic", convention)(x)
        np.testing.assert_allclose(g, [-1, -1, middle, 1, 1], rtol=1e-14)
    np.testing.assert_allclose(formula("5 - 2*x^2", "symmetric")(x), x**2, rtol=1e-14)
