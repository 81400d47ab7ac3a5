"""The length-time chart on a worksheet, three months to a page, in Excel's own text boxes."""

from typing import Any

from megablock.analysis.months import chart_pages, stretch_name
from megablock.charts import style
from megablock.charts.length_time import EDGE, OUTLINES
from megablock.charts.names import FittedName
from megablock.charts.scene import SIGNS, Box, Scene, View
from megablock.model import _, ordinal
from megablock.planning.handout import Handout

ROW_PIXELS, ROWS_A_PAGE, PAGES_A_YEAR = 20, 34, 4
COLUMN_PIXELS, COLUMNS = 64, 16
LEFT, TOP, WIDTH, HEIGHT = 78, 44, 940, 570  # of the chart on its page, in pixels
INSET = 12  # Excel keeps nearly this much of a text box clear on each side
NO_EMOJI = str.maketrans("🔒", "◆")  # spreadsheets do not all print them
LINE_PIXELS, POINTS = 13, 8


def draw_chart(sheet: Any, handout: Handout) -> None:
    problem, pages = handout.result.problem, chart_pages(handout.result.problem, PAGES_A_YEAR)
    for number, (first, end) in enumerate(pages):
        days = problem.day(first), problem.day(end)
        view = View(days=days, locked=handout.locked, height=HEIGHT + 60)
        _Page(sheet, number * ROWS_A_PAGE, Scene(problem, handout.result.plan, view)).draw(handout)
    sheet.hide_gridlines(2)
    sheet.set_h_pagebreaks([number * ROWS_A_PAGE for number in range(1, len(pages))])
    sheet.print_area(0, 0, len(pages) * ROWS_A_PAGE - 1, COLUMNS - 1)


class _Page:
    def __init__(self, sheet: Any, row: int, scene: Scene) -> None:
        self.sheet, self.row, self.scene = sheet, row, scene

    def draw(self, handout: Handout) -> None:
        scene, problem = self.scene, self.scene.problem
        days = stretch_name(problem, scene.first, scene.end)
        self.sheet.write_string(self.row, 0, f"{days} · {handout.title[:200]}")
        signs = (f"{sign} {_(name)}" for sign, name in SIGNS.values())
        key = [_("Position along the yard (m)"), *signs, _("Dark band: days of compression")]
        self.sheet.write_string(self.row + ROWS_A_PAGE - 1, 1, "    ".join(key).translate(NO_EMOJI))
        self._ground()
        for shape in scene.shapes:
            edge = OUTLINES.get(shape.stance, {"color": EDGE, "width": 0.6})
            for box in shape.boxes:
                self._fill(
                    box, shape.colour, {"color": edge["color"], "width": edge["width"] * 0.7}
                )
            if shape.foot:
                self._fill(shape.foot, style.COMPRESSED)
                self._name(shape.foot, FittedName([shape.days_lost], False), style.COMPRESSED_INK)
        for shape in scene.shapes:
            self._name(shape.room_for_name, scene.name_of(shape), style.INK)
        if problem.dated and scene.first <= (today := ordinal(handout.day)) < scene.end:
            self._fill(Box(0, scene.width, today, today), style.RED)

    def _ground(self) -> None:
        scene, problem = self.scene, self.scene.problem
        grounds = [
            (b.name, box, "#EEF1F4") for b, box in zip(problem.yard.bays, scene.bays, strict=True)
        ]
        for name, box, colour in grounds + (
            [(_("Outsourced"), scene.tray, "#FBEFE5")] if scene.tray else []
        ):
            self._fill(box, colour)
            self._text(self._x((box.left + box.right) / 2), TOP - 10, 200, [name])
        for _name, box in scene.closed:
            self._fill(box, style.CLOSED)
        for place, label in style.metre_ticks(problem.yard):
            self._text(self._x(place), TOP + HEIGHT + 10, 50, [label])
        ticks = [
            tick[:2]
            for tick in style.day_ticks(problem, scene.first, scene.end)
            if scene.end - scene.first <= tick[2]
        ]
        step = max(1, round((scene.end - scene.first) / 9))
        for day, label in ticks or [(day, str(day)) for day in range(scene.first, scene.end, step)]:
            self._text(LEFT / 2, self._y(day), LEFT - 2 * INSET, [label])
            self._shape(LEFT - 5, self._y(day), 5, 1, "", fill={"color": EDGE})

    def _x(self, place: float) -> float:
        return LEFT + WIDTH * place / self.scene.width

    def _y(self, day: float) -> float:
        scene = self.scene
        return TOP + HEIGHT * (scene.end - day) / (scene.end - scene.first)

    def _fill(self, box: Box, colour: str, line: dict[str, Any] | None = None) -> None:
        left, top = round(self._x(box.left)), round(self._y(box.end))
        size = round(self._x(box.right)) - left, round(self._y(box.start)) - top
        self._shape(left, top, *size, "", fill={"color": colour}, line=line or {"none": True})

    def _name(self, box: Box, name: FittedName, colour: str) -> None:
        """Where there is not the room for all its lines, it loses its ship."""
        wide, tall = self._x(box.right) - self._x(box.left), self._y(box.start) - self._y(box.end)
        room, across = (tall, wide) if name.upright else (wide, tall)
        if across > LINE_PIXELS / 2:
            lines = name.lines[-max(1, int(across / LINE_PIXELS + 0.3)) :]
            middle = self._x(box.left) + wide / 2, self._y(box.end) + tall / 2
            self._text(*middle, room + 2 * INSET, lines, colour, name.upright)

    def _text(
        self,
        x: float,
        y: float,
        room: float,
        lines: list[str],
        colour: str = style.INK,
        upright: bool = False,
    ) -> None:
        size = room + 2 * INSET, LINE_PIXELS * len(lines) + 2 * INSET
        width, height = size[::-1] if upright else size
        self._shape(
            x - width / 2,
            y - height / 2,
            width,
            height,
            "\n".join(lines),
            font={"size": POINTS, "color": colour},
            align={"vertical": "middle", "horizontal": "center", "text": "center"},
            text_rotation=90 * upright,
        )

    def _shape(
        self, x: float, y: float, width: float, height: float, text: str, **look: Any
    ) -> None:
        column, across = divmod(max(0, round(x)), COLUMN_PIXELS)
        row, down = divmod(max(0, round(y)), ROW_PIXELS)
        size = {"width": max(1, round(width)), "height": max(1, round(height))}
        clear = {"fill": {"none": True}, "line": {"none": True}}
        options = {"x_offset": across, "y_offset": down, **size, **clear, **look}
        self.sheet.insert_textbox(self.row + row, column, text.translate(NO_EMOJI), options)
