"""Decides which column holds which field, by its header and by its values."""

from collections.abc import Iterable, Mapping

from megablock.model import Fault, _
from megablock.model.vocabulary import mentions
from megablock.reading.tables.days import is_date, is_day_number
from megablock.reading.tables.formulas import column_named
from megablock.reading.tables.headers import LOOSE, SYMBOL, VAGUE, WORD, Vocabulary
from megablock.reading.tables.numbers import is_number
from megablock.reading.tables.sheet import Cell, as_text, cell_at
from megablock.reading.tables.table import Column, Doubts, Table


def assign_fields(table: Table, vocabulary: Vocabulary, chosen: Mapping[str, str]) -> None:
    """`chosen` gives fields their columns, by header, letter or formula. "" gives a field none."""
    table.assignment = Doubts()
    for column in table.columns:
        column.field = None
    _Assigning(table, vocabulary).run(chosen)


Claims = dict[str, list[Column]]


def _without(claims: Claims, columns: list[Column]) -> Claims:
    kept = {name: [c for c in own if c not in columns] for name, own in claims.items()}
    return {name: own for name, own in kept.items() if own}


def _counts_up(cells: list[Cell]) -> bool:
    texts = list(map(as_text, cells))
    return any(texts == [str(n + first) for n in range(len(texts))] for first in (0, 1))


class _Assigning:
    def __init__(self, table: Table, vocabulary: Vocabulary) -> None:
        self.table, self.vocabulary = table, vocabulary
        self.guessed: list[Column] = []
        self.misfits: list[Column] = []
        self._samples: dict[int, list[Cell]] = {}

    def run(self, chosen: Mapping[str, str]) -> None:
        table, vocabulary = self.table, self.vocabulary
        for name, header in chosen.items():
            self._choose(name, header)
        claims = self._without_news(self._with_one_kind_of_day(self._claims(chosen)))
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
        column = column_named(self.table, header) if header else None
        if name not in self.vocabulary.names:
            known = ", ".join(
                each for each in self.vocabulary.names if not each.startswith("stage")
            )
            text = _("There is no field '{field}'. The fields are {known}.")
            self._ask(text.format(field=name, known=known))
        elif header and column is None:
            self._ask(_("No single column is headed '{header}'. Give its letter.", header=header))
        elif column and column.field:
            self._ask(_("One column cannot be two fields."), column)
        elif column:
            column.field = name

    def _claims(self, chosen: Mapping[str, str]) -> dict[str, list[Column]]:
        """For each field, the columns that are named like it and hold values like its own."""
        claims: dict[str, list[Column]] = {}
        last_resort: dict[str, list[Column]] = {}
        for column in (
            each for each in self.table.columns if each.field is None and not each.is_spent
        ):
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

    def _with_one_kind_of_day(self, claims: Claims) -> Claims:
        """Beside columns of dates, one of small numbers is an order or a count, and no day."""
        days = [c for name in self.vocabulary.loose for c in claims.get(name, ())]
        if not any(any(map(is_date, self._sample(column))) for column in days):
            return claims
        for column in days:
            cells = self._sample(column)
            if cells and not column.meaning.unit and all(is_day_number(cell) for cell in cells):
                self.misfits.append(column)
        return _without(claims, self.misfits)

    def _without_news(self, claims: Claims) -> Claims:
        """A list that earlier releases read is read as they did, unless that was by a mere letter.

        Nor does a column count whose brackets say that it is about something else.
        """
        vocabulary, columns = self.vocabulary, [c for own in claims.values() for c in own]
        astray = [
            c
            for name, own in claims.items()
            for c in own
            if mentions(c.meaning.aside, "other_subject") and name not in vocabulary.loose
            if name not in vocabulary.required or len(own) > 1
        ]
        known = {*self.table.fields, *_without(claims, [c for c in columns if c.meaning.is_new])}
        known |= {name for name, other in vocabulary.stand_ins.items() if other in known}
        was_read = known >= {*vocabulary.required} and not self._were_rivals(columns)
        news = [
            c
            for name, own in claims.items()
            for c in own
            if c.meaning.is_new and was_read
            if name not in vocabulary.required
            or any(o.meaning.rank > VAGUE and not o.meaning.is_new for o in own)
        ]
        return _without(claims, astray + news)

    def _were_rivals(self, columns: list[Column]) -> bool:
        """Whether the release before had only one word each to go by, in several of them."""
        former = self.vocabulary.former or self.vocabulary
        meanings = [former.understand(column.header) for column in columns]
        ranks = ([m.rank for m in meanings if m.fields == (name,)] for name in former.loose)
        return any(len(own) > 1 and max(own) == LOOSE for own in ranks)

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
        if column.index not in self._samples:
            self._samples[column.index] = self.table.sample(column)
        return self._samples[column.index]

    def _settle(self, name: str, columns: list[Column], uses_symbols: bool) -> None:
        vocabulary = self.vocabulary

        def merit(column: Column) -> tuple[bool, int, bool, bool]:
            if len(columns) == 1:
                return False, 0, False, False
            cells = self._sample(column)
            holds_some = vocabulary.fitting(name, cells, column.meaning.unit) > 0
            return (
                vocabulary.is_own(name, column.header),
                column.meaning.rank,
                holds_some,
                not (name == "block" and _counts_up(cells)),
            )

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
        sources = {index for column in table.columns for index in column.sources}
        for column in (each for each in self.misfits if each.index not in sources):
            if (name := column.meaning.fields[0]) not in table.fields or is_day_number(
                self._sample(column)[0]
            ):
                text = _(
                    "Column '{column}' was not used as {title}: it holds values like '{text}'."
                )
                example = as_text(self._sample(column)[0])
                said = text.format(column=column.title, title=title(name), text=example)
                if name in self.vocabulary.required and name not in table.fields:
                    self._ask(said)
                table.assignment.guesses.append(said)
        if self.guessed:
            taken = (
                f"'{c.title}' → {title(c.field or '')}"
                for c in sorted(self.guessed, key=lambda c: c.index)
            )
            text = _("Columns were guessed (--column): {columns}.", columns=", ".join(taken))

            table.assignment.guesses.append(text)
