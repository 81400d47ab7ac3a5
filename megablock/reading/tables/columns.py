"""Decides which column holds which field, by its header and by its values."""

from collections.abc import Iterable, Mapping
from itertools import islice

from megablock.model import Fault, _
from megablock.reading.tables.headers import SYMBOL, WORD, Vocabulary, normal
from megablock.reading.tables.numbers import is_number
from megablock.reading.tables.sheet import Cell, as_text, cell_at, is_blank
from megablock.reading.tables.table import Column, Doubts, Table

MOST_NAMED, SAMPLE_ROWS = 12, 200


def assign_fields(table: Table, vocabulary: Vocabulary, chosen: Mapping[str, str]) -> None:
    """`chosen` gives fields their columns, by header or letter. "" gives a field none."""
    table.assignment = Doubts()
    _Assigning(table, vocabulary).run(chosen)


class _Assigning:
    def __init__(self, table: Table, vocabulary: Vocabulary) -> None:
        self.table, self.vocabulary = table, vocabulary
        self.guessed: list[Column] = []
        self.misfits: list[Column] = []

    def run(self, chosen: Mapping[str, str]) -> None:
        table, vocabulary = self.table, self.vocabulary
        for name, header in chosen.items():
            self._choose(name, header)
        claims = self._claims(chosen)
        uses_symbols = any(c.meaning.rank == SYMBOL for c in claims.get("earliest_start", ()))
        # A stand-in, as a duration is for a finish, counts only where it is needed.
        missing = [name for name in vocabulary.required if name not in {*table.fields, *claims}]
        for name in set(vocabulary.stand_ins.values()) - {
            vocabulary.stand_ins.get(n) for n in missing
        }:
            claims.pop(name, None)
        if not (uses_symbols or self._holds_numbers(claims.get("earliest_start", ()))):
            # Beside dates, a B full of numbers is the breadth.
            latest = claims.pop("latest_start", ())
            if kept := [
                c for c in latest if c.meaning.rank > SYMBOL or not self._holds_numbers([c])
            ]:
                claims["latest_start"] = kept
        for name, columns in claims.items():
            self._settle(name, columns, uses_symbols)
        for name in missing:
            stand_in = vocabulary.stand_ins.get(name)
            alone = [vocabulary.stand_ins.get(other) for other in missing].count(stand_in) == 1
            if not (alone and stand_in in {*table.fields, *claims}):
                text = _("No column was found for {title}. Name one (--column {field}=HEADER).")
                self._ask(text.format(title=vocabulary.title(name), field=name))
        self._tell()

    def _ask(self, message: str, column: Column | None = None) -> None:
        table = self.table
        row, title = (table.header_row, column.title) if column else (None, None)
        table.assignment.questions.append(Fault(message, row, title, table.sheet.name or None))

    def _choose(self, name: str, header: str) -> None:
        columns = self.table.columns
        matches = [c for c in columns if c.header == header]
        matches = matches or [c for c in columns if normal(c.header) == normal(header)]
        matches = matches or [c for c in columns if c.letter == header.upper().lstrip("$")]
        if header.startswith("$"):
            matches = [c for c in columns if f"${c.letter}" == header.upper()]
        if name not in self.vocabulary.names:
            known = ", ".join(
                each for each in self.vocabulary.names if not each.startswith("stage")
            )
            text = _("There is no field '{field}'. The fields are {known}.")
            self._ask(text.format(field=name, known=known))
        elif header and len(matches) != 1:
            self._ask(_("No single column is headed '{header}'. Give its letter.", header=header))
        elif header and matches[0].field:
            self._ask(_("One column cannot be two fields."), matches[0])
        elif header:
            matches[0].field = name

    def _claims(self, chosen: Mapping[str, str]) -> dict[str, list[Column]]:
        """For each field, the columns that are named like it and hold values like its own."""
        claims: dict[str, list[Column]] = {}
        last_resort: dict[str, list[Column]] = {}
        for column in (each for each in self.table.columns if each.field is None):
            named = [name for name in column.meaning.fields if name not in chosen]
            fields = [name for name in named if self._fits(name, column)]
            if len(fields) > 1:
                text = _("It could be {fields}. Say which it is (--column FIELD=HEADER).")
                self._ask(
                    text.format(fields=" / ".join(map(self.vocabulary.title, fields))), column
                )
            elif fields:
                claims.setdefault(fields[0], []).append(column)
            elif named and column.meaning.rank == WORD and named[0] in self.vocabulary.required:
                last_resort.setdefault(named[0], []).append(column)  # its cells will be the faults
            elif named and column.meaning.rank == WORD:
                self.misfits.append(column)
        return last_resort | claims

    def _fits(self, name: str, column: Column) -> bool:
        """Under a vague header most values must fit. Under a plain one, any will do."""
        cells = self._sample(column)
        fitting = self.vocabulary.fitting(name, cells, column.meaning.unit)
        if column.meaning.rank < WORD:
            return fitting >= len(cells) / 2
        return fitting > 0 or len(cells) < 2

    def _holds_numbers(self, columns: Iterable[Column]) -> bool:
        return all(is_number(cell) for column in columns for cell in self._sample(column))

    def _sample(self, column: Column) -> list[Cell]:
        cells = (cell_at(row, column.index) for row in self.table.rows.values())
        return list(islice((cell for cell in cells if not is_blank(cell)), SAMPLE_ROWS))

    def _settle(self, name: str, columns: list[Column], uses_symbols: bool) -> None:
        vocabulary = self.vocabulary

        def merit(column: Column) -> tuple[bool, int, bool]:
            is_own = len(columns) > 1 and vocabulary.is_own(name, column.header)
            return is_own, column.meaning.rank, bool(self._sample(column))

        best = max(map(merit, columns))
        first, *rivals = (column for column in columns if merit(column) == best)
        rivals = [rival for rival in rivals if self._differ(first, rival)]
        title, rank = vocabulary.title(name), first.meaning.rank
        if rivals and name not in vocabulary.leftmost_wins:
            headers = " / ".join(f"'{c.title}' ({c.letter})" for c in (first, *rivals))
            text = _(
                "Several columns could be {title}: {headers}. Say which (--column {field}=HEADER)."
            )
            self._ask(text.format(title=title, field=name, headers=headers), first)
        elif rank == SYMBOL and name in ("latest_start", "position") and not uses_symbols:
            # In a list of dimensions, B is the breadth and X a coordinate on the ship.
            text = _(
                "It may or may not be {title}. Say which (--column {field}={header} or {field}=)."
            )
            self._ask(text.format(title=title, field=name, header=first.title), first)
        else:
            first.field = name
            if name in vocabulary.leftmost_wins:
                return
            is_contested = name in vocabulary.loose and any(self._differ(first, c) for c in columns)
            if (
                is_contested
                or name in vocabulary.stand_ins.values()
                or (rank < WORD and not (rank == SYMBOL and uses_symbols))
            ):
                self.guessed.append(first)

    def _differ(self, one: Column, other: Column) -> bool:
        rows = self.table.rows.values()
        return any(cell_at(cells, one.index) != cell_at(cells, other.index) for cells in rows)

    def _tell(self) -> None:
        table, title = self.table, self.vocabulary.title
        for column in self.misfits:
            if (name := column.meaning.fields[0]) not in table.fields:
                text = _(
                    "Column '{column}' was not used as {title}: it holds values like '{text}'."
                )
                example = as_text(self._sample(column)[0])
                table.assignment.guesses.append(
                    text.format(column=column.title, title=title(name), text=example)
                )
        if self.guessed:
            taken = (
                f"'{c.title}' → {title(c.field or '')}"
                for c in sorted(self.guessed, key=lambda c: c.index)
            )
            text = _("Columns were guessed (--column): {columns}.", columns=", ".join(taken))
            if unused := [f"'{c.title}'" for c in table.columns if c.field is None]:
                names = ", ".join(unused[:MOST_NAMED]) + " …" * (len(unused) > MOST_NAMED)
                text += " " + _("Not used, but carried along: {columns}.", columns=names)
            table.assignment.guesses.append(text)
