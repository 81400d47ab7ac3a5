"""Small parts that several pages share.

Users' text only ever goes into `st.text`, tables, options and escaped chart labels, none of which
reads Markdown.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from megablock.analysis.comparison import baseline_for
from megablock.analysis.figures import use_of_the_yard
from megablock.model import ConflictError, InputError, _, ngettext
from megablock.model.amounts import MoneyTitle
from megablock.model.language import current_language
from megablock.solver import Result, as_number
from megablock.wording.records import Value
from megablock.wording.summary import cost_lines, tonnes_title

MOST_FAULTS_SHOWN, ROW_PIXELS = 500, 33
MOST_STYLED_CELLS = 20_000  # beyond which styling a table is slow, and at last refused
_CHART_CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"],
}


def list_uploader(label: str, **look: Any) -> Any:
    """The server's own limit is set for projects, which may be far larger."""
    return st.file_uploader(label, max_upload_size=50, **look)


def complain(error: InputError | ConflictError, headline: str | None = None) -> None:
    if isinstance(error, ConflictError):
        lines = str(error).splitlines()
        headline = (
            _("The fixed choices cannot all hold.")
            if error.proven
            else _("No plan was found in the time.")
        )
    else:
        lines = [str(fault) for fault in error.faults]
    counted = ngettext("{count} problem to mend.", "{count} problems to mend.", len(lines))
    st.error(headline or counted, icon=":material/error:")
    with st.container(height=220 if len(lines) > 8 else "content", border=False):
        say(lines[:MOST_FAULTS_SHOWN])


def say(lines: Iterable[str]) -> None:
    if text := "\n".join(lines):
        st.text(text)


def headline(sentence: str, stopped: bool = False) -> None:
    """Shows the sentence that answers a question."""
    with st.container(key=f"answer_{abs(hash(sentence))}"):
        say([sentence])
    if stopped:
        st.info(_("Partial: the search was stopped, and this is the best that it had found."))


def invitation(question: str, how: str) -> None:
    """Says what a view is for, while it has no answer to show."""
    st.subheader(question, anchor=False)
    st.write(how)


def as_markdown(text: str) -> str:
    """For a label with users' text in it."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)


def without_maths(text: str) -> str:
    """Markdown takes what stands between two dollar signs for a formula."""
    return text.replace("$", r"\$")


def chart(figure: go.Figure, key: str) -> None:
    st.plotly_chart(figure, key=key, config=_CHART_CONFIG, height=figure.layout.height)


def clickable_chart(figure: go.Figure, key: str, on_click: Callable[[int | None], object]) -> None:
    """Calls back with the number that the clicked point carries, or None when it is let go."""

    def clicked() -> None:
        points = st.session_state[key]["selection"]["points"]
        number = points[0].get("customdata", -1) if points else -1
        number = number[0] if isinstance(number, list) else number
        on_click(int(number) if number >= 0 else None)

    figure.update_layout(dragmode="zoom")
    st.plotly_chart(
        figure,
        key=key,
        config=_CHART_CONFIG,
        height=figure.layout.height,
        on_select=clicked,
        selection_mode="points",
    )


def point_picker(figure: go.Figure, names: dict[int, str], key: str) -> tuple[int | None, Any]:
    """A chart whose points open as plans. Gives the chosen one, and the row for more buttons."""
    key = f"{key}_{current_language()}"

    def clicked(number: int | None) -> None:
        st.session_state[key] = number if number in names else None

    clickable_chart(figure, f"{key}_chart", clicked)
    row = st.container(horizontal=True, vertical_alignment="bottom")
    number = row.selectbox(
        _("Open a point as a plan"),
        names,
        None,
        format_func=names.__getitem__,
        placeholder=_("Type or click one"),
        key=key,
        width=240,
    )
    return number, row


def frame_of(headers: Sequence[str], rows: Iterable[Sequence[Value | float]]) -> pd.DataFrame:
    """Numbers stay numbers and dates dates, so that the columns sort properly."""
    cells = [
        [float(value) if isinstance(value, Decimal) else value for value in row] for row in rows
    ]
    return pd.DataFrame(cells, columns=list(headers))


def table(
    headers: Sequence[str],
    rows: Sequence[Sequence[Value | float]],
    most_rows: int = 10,
    on_click: Callable[[int], object] | None = None,
) -> None:
    """With more rows than that, it scrolls. `on_click` gets the number of the row."""
    height: Any = round(ROW_PIXELS * (most_rows + 1.5)) if len(rows) > most_rows else "content"
    key, look = f"table_{abs(hash(tuple(headers)))}", dict[str, Any]()

    def clicked() -> None:
        if on_click and (cells := st.session_state[look["key"]]["selection"]["cells"]):
            on_click(cells[0][0])

    if on_click:
        look = {"key": f"{key}_cells", "on_select": clicked, "selection_mode": "single-cell"}
    frame = frame_of(headers, rows)
    data: Any = frame
    units = {name: name.unit for name in headers if isinstance(name, MoneyTitle)}
    if frame.size > MOST_STYLED_CELLS or not units:
        sums = (
            n for n, column in frame.select_dtypes("number").items() if column.abs().max() >= 10**5
        )
        look["column_config"] = dict.fromkeys(sums, st.column_config.NumberColumn(format="%,.0f"))
    else:
        # The cells stay numbers, and so sort as numbers.
        data = frame.style.format(
            lambda v: f"{v:.15g}" if isinstance(v, float) else str(v), na_rep=""
        )
        for name, unit in units.items():
            data.format(unit.amount, [name], na_rep="")
    with st.container(key=key):  # or it keeps another's widths
        st.dataframe(data, hide_index=True, height=height, placeholder="", **look)


def figure_row(result: Result, before: Result | None = None) -> None:
    """With `before`, they show their change, and metre-days stand in for unknown tonnes."""
    now, was = result.totals, (before or result).totals
    if now.outsourced_tonnes is not None:
        sizes = [(tonnes_title(now), now.outsourced_tonnes, was.outsourced_tonnes)]
    else:
        metre_days = (round(each.outsourced_metre_days, 0) for each in (now, was))
        sizes = [(_("Outsourced metre-days"), next(metre_days), next(metre_days))] * bool(before)
    shown: list[tuple[str, Any, Any]] = [
        (_("Built in-house"), now.built, was.built),
        (_("Outsourced"), now.outsourced, was.outsourced),
        *sizes,
        (_("Compression days"), now.compression_days, was.compression_days),
    ]
    for number, (label, new, old) in enumerate(shown):
        delta = None if old in (None, new) else f"{as_number(Decimal(new - old)):+,}"
        colour: Any = "inverse" if number else "normal"
        st.metric(label, f"{as_number(Decimal(new)):,}", delta, colour, width="content")
    if spent := result.spending:
        amount = result.problem.aim.unit.amount
        parts = without_maths(", ".join(f"{name}: {value}" for name, value in cost_lines(result)))
        more = spent.total - baseline_for(result, before).figure if before else Decimal(0)
        delta = f"{'+' if more > 0 else '-'}{amount(abs(more))}" if more else None
        st.metric(
            _("Cost"),
            amount(spent.total),
            delta,
            delta_color="inverse",
            width="content",
            help=parts,
        )
    elif before is None:
        st.metric(
            _("Use of the yard"),
            f"{use_of_the_yard(result.problem, result.plan):.0%}",
            width="content",
        )
