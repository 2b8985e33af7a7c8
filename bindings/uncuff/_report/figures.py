"""The look of every figure, and the figures that more than one command draws."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from .tables import number

# Told apart with any common colour blindness.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = "#0b69b4", "#d1493f", "#0a9477", "#e39b12", "#9b5fb0", "#58b0e3"
GREY, INK = "#8894a2", "#1d2733"
COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY)
# More points than this make a browser slow and add nothing to a cloud.
MOST_POINTS = 4000

_AXIS = {"gridcolor": "#edf0f4", "linecolor": "#c5cdd6", "zeroline": False, "automargin": True}
_THEME = {
    "layout": {
        "font": {
            "family": "system-ui, -apple-system, Segoe UI, Roboto, sans-serif",
            "size": 12,
            "color": INK,
        },
        "colorway": COLOURS,
        "margin": {"l": 56, "r": 16, "t": 30, "b": 44},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "hovermode": "closest",
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
}


def figure(x_title: str = "", y_title: str = "", *, height: int = 360, **layout: Any) -> go.Figure:
    """An empty figure in the project's style. Every figure on a page starts here."""
    made = go.Figure(layout={"template": _THEME, "height": height})
    return made.update_layout(xaxis_title_text=x_title, yaxis_title_text=y_title, **layout)


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def line(x: ArrayLike, y: ArrayLike, name: str = "", colour: str = BLUE, **style: Any) -> go.Scatter:
    """`style` is plotly's for a line, such as dash="dash" or width=1."""
    style = {"color": colour, "width": 1.8, **style}
    return go.Scatter(x=x, y=y, name=name, showlegend=bool(name), mode="lines", line=style)


def points(x: ArrayLike, y: ArrayLike, name: str = "", colour: str = BLUE) -> go.Scatter:
    """A cloud of points, thinned evenly to MOST_POINTS."""
    x, y = np.asarray(x, np.float32), np.asarray(y, np.float32)
    kept = np.linspace(0, len(x) - 1, min(len(x), MOST_POINTS)).astype(int)
    size, opacity = (4, 0.35) if len(kept) > 600 else (6, 0.7)
    return go.Scatter(
        x=x[kept],
        y=y[kept],
        name=name,
        showlegend=bool(name),
        mode="markers",
        marker={"color": translucent(colour, opacity), "size": size},
        hovertemplate="%{x:.4~g}, %{y:.4~g}<extra></extra>",
    )


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike, name: str = "", colour: str = BLUE) -> go.Scatter:
    """The area between two curves that have no gaps."""
    return go.Scatter(
        x=np.concatenate([x, np.flip(x)]),
        y=np.concatenate([low, np.flip(high)]),
        name=name,
        showlegend=bool(name),
        mode="none",
        fill="toself",
        fillcolor=translucent(colour, 0.16),
        hoverinfo="skip",
    )


def bland_altman(estimate: ArrayLike, reference: ArrayLike, unit: str = "mmHg") -> go.Figure:
    """Difference against mean, with the bias and the 95% limits of agreement of all pairs."""
    estimate, reference = np.asarray(estimate, float), np.asarray(reference, float)
    known = np.isfinite(estimate + reference)
    error, mean = (estimate - reference)[known], (estimate + reference)[known] / 2
    made = figure(f"Mean of estimate and reference ({unit})", f"Estimate - reference ({unit})")
    made.add_trace(points(mean, error))
    if len(error) > 1:
        bias, reach = float(error.mean()), 1.96 * float(error.std(ddof=1))
        levels = (
            ("bias", bias, "solid"),
            ("+1.96 SD", bias + reach, "dash"),
            ("-1.96 SD", bias - reach, "dash"),
        )
        for label, level, dash in levels:
            made.add_hline(
                level,
                line={"color": RED, "width": 1.2, "dash": dash},
                annotation={
                    "text": f"{label}: {number(level, 1, signed=True)}",
                    "bgcolor": "rgba(255,255,255,0.8)",
                },
            )
    return made
