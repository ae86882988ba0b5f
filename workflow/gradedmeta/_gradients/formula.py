"""Formulas, in x by default. They are parsed into a checked tree and never given to eval."""

import ast
import difflib
import math
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array
from gradedmeta._base.typography import quoted

MAX_LENGTH = 500
MAX_NESTING = 40

# A rule is an operation and then its partial derivative in each operand, so slopes are exact.
_Rule = tuple[Callable[..., Any], ...]
FUNCTIONS: dict[str, _Rule] = {
    "sqrt": (np.sqrt, lambda u: 0.5 / np.sqrt(u)),
    "cbrt": (np.cbrt, lambda u: 1 / (3 * np.cbrt(u) ** 2)),
    "exp": (np.exp, np.exp),
    "expm1": (np.expm1, np.exp),
    "log": (np.log, lambda u: 1 / u),
    "ln": (np.log, lambda u: 1 / u),
    "log10": (np.log10, lambda u: 1 / (u * math.log(10))),
    "log1p": (np.log1p, lambda u: 1 / (1 + u)),
    "sin": (np.sin, np.cos),
    "cos": (np.cos, lambda u: -np.sin(u)),
    "tan": (np.tan, lambda u: 1 / np.cos(u) ** 2),
    "atan": (np.arctan, lambda u: 1 / (1 + u * u)),
    "arctan": (np.arctan, lambda u: 1 / (1 + u * u)),
    "sinh": (np.sinh, np.cosh),
    "cosh": (np.cosh, np.sinh),
    "tanh": (np.tanh, lambda u: 1 / np.cosh(u) ** 2),
    "sech": (lambda u: 1 / np.cosh(u), lambda u: -np.tanh(u) / np.cosh(u)),
    "asinh": (np.arcsinh, lambda u: 1 / np.hypot(1, u)),
    "abs": (np.abs, np.sign),
    "min": (np.minimum, np.less_equal, np.greater),
    "max": (np.maximum, np.greater_equal, np.less),
}
_OPERATORS: dict[type, _Rule] = {
    ast.Add: (np.add, lambda u, v: 1.0, lambda u, v: 1.0),
    ast.Sub: (np.subtract, lambda u, v: 1.0, lambda u, v: -1.0),
    ast.Mult: (np.multiply, lambda u, v: v, lambda u, v: u),
    ast.Div: (np.divide, lambda u, v: 1 / v, lambda u, v: -u / v**2),
    ast.Pow: (lambda u, v: u**v, lambda u, v: v * u ** (v - 1), lambda u, v: u**v * np.log(u)),
    ast.USub: (np.negative, lambda u: -1.0),
    ast.UAdd: (np.positive, lambda u: 1.0),
}
_CONSTANTS = {"pi": math.pi, "e": math.e}
_TYPED_FORMS = str.maketrans(
    {"^": "**", "−": "-", "–": "-", "×": "*", "·": "*", "²": "**2", "³": "**3", "π": "pi"}
)

# A tree is a number, the name of a variable, or a rule with its operands.
_Tree = np.float64 | str | tuple[_Rule, list["_Tree"]]


class Formula:
    """A function of x with its derivative."""

    def __init__(self, text: str, *variables: str, has_case: bool = False) -> None:
        """Parse the text, or raise an InputError that says what is wrong with it.

        It may be in other `variables` than x. With `has_case`, L and l are two of them.
        """
        self.text, self._variables = text, variables or ("x",)
        if len(text) > MAX_LENGTH:
            raise self._error(f"is longer than {MAX_LENGTH} characters; shorten it or use a table")
        source = " ".join((text if has_case else text.lower()).translate(_TYPED_FORMS).split())
        try:
            if "#" in source:  # Python would drop the rest as a comment
                raise SyntaxError
            with warnings.catch_warnings(action="ignore"):
                parsed = ast.parse(source, mode="eval")
        except (SyntaxError, ValueError, MemoryError, RecursionError):
            variable = self._variables[0]
            like = f"2*{variable}^3 or log(1 + 3*{variable})"
            raise self._error(f"cannot be read; write it like {like}") from None
        self._tree = self._build(parsed.body, 0)

    def __call__(self, x: Array) -> Array:
        """The values at `x`, in its shape. They are NaN or infinite where the formula is."""
        with np.errstate(all="ignore"):
            return np.full(np.shape(x), self.at({self._variables[0]: x}))

    def at(self, values: Mapping[str, Any]) -> Any:
        """The value for these values of the variables, which may be complex."""
        try:
            return _value(self._tree, values)
        except TypeError:
            raise self._error("gives cbrt a complex number; write ^(1/3) instead") from None

    def slope(self, x: Array) -> Array:
        """The exact derivative at `x`, in its shape."""
        with np.errstate(all="ignore"):
            return np.broadcast_to(_slope(self._tree, {self._variables[0]: x}), np.shape(x))

    def overflows_at(self, x: float) -> bool:
        """Whether a part grows too large for floating point, as against being undefined."""
        try:
            with np.errstate(all="ignore", over="raise"):
                self.at({self._variables[0]: np.array([x])})
        except FloatingPointError:
            return True
        return False

    def _error(self, problem: str) -> InputError:
        """An error that quotes the formula, shortened if it is long, and then the `problem`."""
        return InputError(f"the formula {quoted(self.text)} {problem}")

    def _build(self, node: ast.expr, depth: int) -> _Tree:
        """The tree of one node of Python's syntax, `depth` levels down, if it is allowed."""
        if depth > MAX_NESTING:
            raise self._error(f"nests more than {MAX_NESTING} operations; simplify it")
        match node:
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
                return self._number(float(str(number)))
            case ast.Name(id=name) if name in self._variables:
                return name
            case ast.Name(id=name) if name in _CONSTANTS:
                return self._number(_CONSTANTS[name])
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                rule, operands = _OPERATORS[type(op)], [left, right]
            case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
                rule, operands = _OPERATORS[type(op)], [operand]
            case ast.Call(ast.Name(id=name), operands, []) if name in FUNCTIONS:
                rule = FUNCTIONS[name]
                if len(operands) != len(rule) - 1:
                    raise self._error(
                        f"must give {name} {len(rule) - 1} argument(s); decimals take a point"
                    )
            case ast.Name(id=name) | ast.Call(ast.Name(id=name)):
                close = difflib.get_close_matches(name, [*FUNCTIONS, *self._variables], 1)
                meant = [f"{each}(...)" if each in FUNCTIONS else each for each in close]
                hint = f" (did you mean {meant[0]}?)" if meant else ""
                raise self._error(
                    f"cannot use {name!r} there{hint}; it may use {', '.join(self._variables)}, "
                    f"pi, e and the functions {', '.join(FUNCTIONS)}"
                )
            case _:
                raise self._error(
                    f"may hold only {', '.join(self._variables)}, numbers like 0.5, + - * / ^ and "
                    f"functions"
                )
        branches = [self._build(operand, depth + 1) for operand in operands]
        tree = (rule, branches)
        if all(isinstance(branch, float) for branch in branches):  # no x in it: work it out now
            with np.errstate(all="ignore"):
                return self._number(_value(tree, {}))
        return tree

    def _number(self, value: float) -> np.float64:
        """A leaf of the tree for this number, which must be finite."""
        if not math.isfinite(value):
            raise self._error("holds a number that is too large or not finite; rewrite that part")
        return np.float64(value)


def _value(tree: _Tree, x: Mapping[str, Any]) -> Any:
    """The tree's value at `x`: an array, or one number if the tree holds no x."""
    if isinstance(tree, str):
        return x[tree]
    if not isinstance(tree, tuple):
        return tree
    (operation, *_), operands = tree
    return operation(*(_value(operand, x) for operand in operands))


def _slope(tree: _Tree, x: Mapping[str, Any]) -> Any:
    """The tree's derivative at `x`, by the chain rule."""
    if not isinstance(tree, tuple):
        return float(isinstance(tree, str))
    (_, *partials), operands = tree
    values = [_value(operand, x) for operand in operands]
    total: Any = 0.0
    for partial, operand in zip(partials, operands, strict=True):
        outer, inner = partial(*values), _slope(operand, x)
        # A part that does not change, or is not chosen, adds nothing, whatever the other factor.
        total = total + np.where((outer == 0) | (inner == 0), 0.0, outer * inner)
    return total
