"""Choose how many figures a line needs, by working it as a checker would. No value found here is printed."""

import ast
import math
import operator
from collections.abc import Callable, Mapping

from engine.record import Step

USUAL_FIGURES = 5
MOST_FIGURES = 10
#: A line worked from its printed values agrees with its result to this part.
AGREEMENT = 1e-4

_OPERATORS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "min": min,
    "max": max,
    "abs": abs,
    "sqrt": math.sqrt,
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "cot": lambda angle: math.tan(math.radians(90 - angle)),
}


def _worked(node: ast.expr, values: Mapping[str, float]) -> float:
    match node:
        case ast.Constant(value=int() | float() as value):
            return float(value)
        case ast.Name(id=name):
            return math.pi if name == "pi" else values[name]
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_worked(operand, values)
        case ast.BinOp(left=left, op=sign, right=right):
            return _OPERATORS[type(sign)](_worked(left, values), _worked(right, values))
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return _FUNCTIONS[name](*(_worked(each, values) for each in arguments))
    raise ValueError(f"cannot work {ast.unparse(node)}")


def figures_needed(step: Step) -> int:
    """More than usual where, for example, the line takes the difference of two close numbers."""
    for figures in range(USUAL_FIGURES, MOST_FIGURES):
        rounded = {name: float(f"{value:.{figures}g}") for name, value in step.values.items()}
        try:
            worked = _worked(ast.parse(step.formula, mode="eval").body, rounded)
        except (SyntaxError, KeyError, TypeError, RecursionError):
            break
        except (ArithmeticError, ValueError):
            continue
        if math.isclose(worked, step.value or 0, rel_tol=AGREEMENT, abs_tol=1e-9):
            return figures
    else:
        return MOST_FIGURES
    return USUAL_FIGURES
