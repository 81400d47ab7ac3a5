"""What the printable pages share: one file that works offline, on A4 or A3."""

from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import plotly.graph_objects as go
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from megablock.model import _
from megablock.model.language import current_language
from megablock.planning.handout import Handout
from megablock.planning.revisions import revision_name

PAGE_WIDTH = 1030  # pixels across A4, inside the margins


@cache
def _templates() -> jinja2.Environment:
    folder = jinja2.FileSystemLoader(Path(__file__).parent / "templates")
    return jinja2.Environment(loader=folder, autoescape=True, undefined=jinja2.StrictUndefined)


def render(template: str, handout: Handout, **values: Any) -> bytes:
    page = _templates().get_template(template)
    return page.render(
        language=current_language(),
        title=handout.title,
        window_title=" · ".join(
            dict.fromkeys((handout.title, _("Mega-block plan"), revision_name(handout.result)))
        ),
        heading=list(handout.heading_lines()),
        print_word=_("Print"),
        plotly=Markup(get_plotlyjs()),
        **values,
    ).encode()


def chart_html(figure: go.Figure, name: str, width: int = PAGE_WIDTH) -> Markup:
    """Left to itself, Plotly would draw lots for a `name`, and no two handouts would be alike."""
    figure.update_layout(width=width, font={"size": 11, "family": "system-ui, sans-serif"})
    config = {"displayModeBar": False, "showSendToCloud": False}
    return Markup(
        figure.to_html(full_html=False, include_plotlyjs=False, config=config, div_id=name)
    )
