"""What a plot can show. Values are anything that `float` takes; labels are `Text` or strings."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from statistics import linear_regression
from typing import Any, TypeAlias

from tvex.figures.canvas import Dash
from tvex.text import Text


@dataclass(frozen=True)
class Curve:
    """Shows a line through the points (x, y), named in the legend if it has a label.

    Each curve gets another dash pattern, unless `dash` sets one. With `steps`, every y holds
    until the next x. The line breaks at values that an axis cannot show, such as NaN.
    """

    x: Sequence[float]
    y: Sequence[float]
    label: Text | str = ""
    dash: Dash | None = None
    steps: bool = False


@dataclass(frozen=True)
class Points:
    """Shows a marker at each (x, y); every series gets another kind of marker."""

    x: Sequence[float]
    y: Sequence[float]
    label: Text | str = ""


@dataclass(frozen=True)
class Bars:
    """Shows a bar at each x. Several series stand side by side, in different greys."""

    x: Sequence[float]
    y: Sequence[float]
    label: Text | str = ""


@dataclass(frozen=True)
class Classes:
    """Shows a histogram's bars, each from one of the `edges` to the next."""

    edges: Sequence[float]
    heights: Sequence[float]


@dataclass(frozen=True)
class Shade:
    """Shades the area between a curve and the x axis: `Shade(*tabulate(density, 950, 980))`."""

    x: Sequence[float]
    y: Sequence[float]
    label: Text | str = ""


@dataclass(frozen=True)
class Mark:
    """Shows a thin line across the plot, upright at `x` or level at `y`, with a label beside it."""

    x: float | None = None
    y: float | None = None
    label: Text | str = ""


@dataclass(frozen=True)
class Note:
    """Puts a label in the nearest free place around (x, y), such as a curve's direct label.

    With `arrow`, it stands further off and points at the place.
    """

    x: float
    y: float
    label: Text | str
    arrow: bool = False


Series: TypeAlias = Curve | Points | Bars | Shade
Layer: TypeAlias = Series | Classes | Mark | Note


def tabulate(
    function: Callable[[float], float],
    low: float,
    high: float,
    *,
    count: int = 120,
    log: bool = False,
) -> tuple[list[float], list[float]]:
    """Returns the x and y of a function, for `Curve(*tabulate(f, 0, 5), label="$f$")`.

    A SymPy expression in one variable is a function too. `log` spaces the points evenly on a
    logarithmic axis.
    """
    if not callable(function):
        function = _as_function(function)
    low, high = float(low), float(high)
    shares = [i / (count - 1) for i in range(count - 1)]
    xs = [low * (high / low) ** s if log else low + (high - low) * s for s in shares] + [high]
    return xs, [float(function(x)) for x in xs]


@dataclass(frozen=True)
class _Fitted(Curve):
    points: Sequence[tuple[float, float]] = ()


def _as_function(expr: Any) -> Callable[[float], float]:
    variables = getattr(expr, "free_symbols", None)
    if variables is None or len(variables) > 1:
        raise ValueError(
            "tabulate needs a function of one number; write `lambda x: …`, "
            "and make each quantity a parameter of the figure's function"
        )
    return lambda x: expr.subs(dict.fromkeys(variables, x))


def fitted_line(x: Sequence[float], y: Sequence[float], label: Text | str = "") -> Curve:
    """Returns the least-squares line through the points, which is straight in its plot's axes.

    Outside a plot, its `x` and `y` are the ends for log-log axes, if those can show it.
    """
    points = [(float(a), float(b)) for a, b in zip(x, y, strict=True)]
    log = len({a for a, b in points if a > 0 and b > 0}) > 1
    return in_axes(_Fitted((), (), label, "dashed", points=points), log_x=log, log_y=log)


def in_axes(curve: Curve, *, log_x: bool, log_y: bool) -> Curve:
    """Returns a fitted line fitted in such axes, to the points they show. Other curves stay."""
    if not isinstance(curve, _Fitted):
        return curve
    shown = [(a, b) for a, b in curve.points if (a > 0 or not log_x) and (b > 0 or not log_y)]
    xs = [math.log(a) if log_x else a for a, _ in shown]
    ys = [math.log(b) if log_y else b for _, b in shown]
    if len(set(xs)) < 2:
        which = "positive points" if log_x or log_y else "points"
        raise ValueError(f"a fitted line needs {which} at two or more different x")
    slope, intercept = linear_regression(xs, ys)
    ends = [min(xs), max(xs)]
    heights = [intercept + slope * end for end in ends]
    return replace(
        curve,
        x=list(map(math.exp, ends)) if log_x else ends,
        y=list(map(math.exp, heights)) if log_y else heights,
    )
