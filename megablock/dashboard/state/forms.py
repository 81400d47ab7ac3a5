"""What the planner has begun to enter, and has not yet become part of the scenario."""

from dataclasses import dataclass, field
from decimal import Decimal

from megablock.analysis.what_if.questions import Question
from megablock.charts.style import ColourBy
from megablock.dashboard.state.answers import Draft, Range
from megablock.model import Block, Closure, Day, InputError, Key
from megablock.model.inputs import Inputs
from megablock.model.naming import Name
from megablock.planning.facts import Fact
from megablock.planning.kept_runs import RunId
from megablock.planning.missed_windows import Choice
from megablock.reading.block_file import BlockFile
from megablock.reading.tables.sheet import Sheet
from megablock.reading.typed_tables import Rows, TypedList
from megablock.reading.understanding import Change, Query, Understanding
from megablock.solver import Result
from megablock.storage.store import OverwriteError


@dataclass
class Upload:
    """The last file given. It is read again whenever the planner's answers change."""

    name: str
    data: bytes
    serial: int
    understanding: Understanding = field(default_factory=Understanding)
    file: BlockFile | None = None
    error: InputError | None = None
    page: str = ""  # on which it was given, and alone on which its error shows
    notices: list[str] = field(default_factory=list)
    count: int = 0
    pending: Inputs | None = None  # a list over existing work, until the planner accepts it
    taken: bool = False
    remembered: bool | None = None  # whether it is read as confirmed before; None until looked up
    in_doubt: bool = False  # the mapping stays open from then on, until it is confirmed
    confirmed: bool = False
    read_with: object = None
    kind: str = ""  # its headers as they were first found, by which its answers are remembered
    reading: str = ""  # for its scenario
    blocks: tuple[Block, ...] = ()  # as last read, which shows what has been edited since
    drafts: dict[tuple[int, int], str] = field(default_factory=dict)  # repairs not yet read
    to_leave_out: set[int] = field(default_factory=set)  # the rows so marked among those repairs
    answers: int = 0  # counts those that the planner has given about it
    sheets: dict[str | None, list[Sheet]] = field(default_factory=dict)

    def answer(self, change: Change) -> None:
        """What has been typed into the table of repairs counts from now on too."""
        self.understanding = self.understanding.after({"repairs": self.drafts}).after(change)
        self.drafts, self.answers = {}, self.answers + 1

    @property
    def queries(self) -> list[Query]:
        return [] if self.error else [each for each in self.notices if isinstance(each, Query)]


@dataclass
class BlockTable:
    """The editor holds edits to the `seed` that it was first given, so that must not change."""

    seed: TypedList
    taken: Rows  # as last read
    notices: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Replan:
    """A week's re-plan, which holds for as long as its `basis` is the work's.

    It was made from the `facts` and what was `decided`. While a missed window is still to be asked
    about, each of its `choices` has a re-plan too.
    """

    draft: Draft
    basis: tuple[object, ...]
    facts: list[Fact] = field(default_factory=list)
    decided: Question = field(default_factory=Question)
    choices: dict[Choice, Draft] = field(default_factory=dict)


@dataclass
class Week:
    """The weekly round, until it is issued."""

    number: int = 0  # counts the rounds, each of which has fresh widgets
    step: int = 0
    today: Day | None = None
    ticks: dict[Key, tuple[str, ...]] = field(default_factory=dict)  # the rows that were changed
    also: list[Key] = field(default_factory=list)  # blocks that were not due, but have news
    postponed: dict[Name, int] = field(default_factory=dict)  # by block or ship, in days
    replan: Replan | None = None  # the last that was made
    previous: Result | None = None  # an exported plan to start from
    previous_file: str = ""
    notices: list[str] = field(default_factory=list)  # of reading it
    issued: Result | None = None

    def go_to(self, step: int) -> None:
        self.step, self.issued = step, None


@dataclass
class QuestionForm:
    """The what-if page's forms. None is a field that still shows its suggestion."""

    generation: int  # of the work that it was filled in for
    kind: str = "priorities"
    cleared: int = 0  # counts the times, since each needs fresh widgets
    earlier: list[Question] = field(default_factory=list)  # about other blocks
    blocks: list[Key] = field(default_factory=list)
    ships: list[str] = field(default_factory=list)
    action: str = "priorities"
    priority: Decimal | None = None
    slip_days: int = 7
    lengths: dict[str, Decimal] = field(default_factory=dict)
    cost: Decimal | None = None
    closure: Closure = field(default_factory=lambda: Closure("", 0, 0))
    added: tuple[Block, ...] = ()
    about_added: list[str] = field(default_factory=list)
    column: dict[Key, Decimal] = field(default_factory=dict)  # of new priorities
    columns_given: int = 0  # by a file or a paste, each of which needs a fresh table
    shows_all: bool = False  # blocks in the table of priorities, and not only the outsourced
    rows: list[Key] = field(default_factory=list)  # of that table, as it was first drawn
    asked: object = None  # the column that was last answered unbidden, and the plan it was put to
    about_column: list[str] = field(default_factory=list)
    column_error: InputError | None = None
    afresh: bool = False  # which of its two answers is wanted
    range: Range | None = None
    bay: str = ""
    at_most: int | None = None
    every_built: bool = False

    def show_range(self, asked: Range) -> None:
        """Fills in the sweep's form with a range that was asked before."""
        self.range, self.bay = asked, asked.bay
        self.blocks = [name for name in asked.names if isinstance(name, tuple)]
        self.ships = [name for name in asked.names if isinstance(name, str)]

    def stack(self, question: Question) -> None:
        self.earlier.append(question)
        self.blocks, self.ships = [], []


@dataclass
class GAForm:
    """The page of the genetic algorithm."""

    view: str = "runs"
    chosen: RunId | None = None
    choices: int = 0  # counts those made by other means than the widgets, which then start afresh
    studied: list[str] = field(default_factory=lambda: ["mutation"])
    values: dict[str, str] = field(default_factory=dict)  # of a study, as typed
    drawn_keys: list[float] | None = None  # of the chromosome for the paper's example

    def choose(self, run: RunId | None) -> None:
        self.chosen, self.choices = run, self.choices + 1

    def show(self, view: str) -> None:
        if view != self.view:
            self.view, self.choices = view, self.choices + 1


@dataclass
class BoardForm:
    selected: Key | None = None
    reveal: bool = False  # the block was chosen elsewhere, so the board has to go to it
    colour_by: ColourBy = "ship"
    time_across: bool = False
    refused: InputError | None = None  # the last edit, until the planner has been told

    def select(self, key: Key | None) -> None:
        self.selected, self.reveal = key, True


@dataclass
class Forms:
    board: BoardForm = field(default_factory=BoardForm)
    question: QuestionForm = field(default_factory=lambda: QuestionForm(0))
    ga: GAForm = field(default_factory=GAForm)
    week: Week = field(default_factory=Week)
    upload: Upload | None = None
    uploads: int = 0  # each gets a fresh, empty box
    block_table: BlockTable | None = None
    table_seeds: dict[str, Rows] = field(default_factory=dict)  # of the yard's tables
    name_taken: dict[str, tuple[str, OverwriteError]] = field(default_factory=dict)  # by save box
    go_to: str | None = None  # a page, for a step that cannot switch to it at once
    page: str = ""  # that is open
    shows_search: bool = False
    full_tables: bool = False  # in the report
    kept_week: object = None  # the weekly round as it was last stored
    to_tell: str = ""  # in passing, once the page has been drawn
    news: str = ""  # what the last step brought about

    @property
    def pending_list(self) -> Upload | None:
        return self.upload if self.upload and self.upload.pending else None

    def next_week(self) -> Week:
        self.week = Week(self.week.number + 1)
        return self.week
