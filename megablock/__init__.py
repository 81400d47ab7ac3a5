"""Plans a shipyard's mega-block assembly yard. The names below are the whole public API."""

from megablock.analysis.comparison import Comparison, compare
from megablock.analysis.ga_study import GAStudy, GAStudyPoint, ga_study
from megablock.analysis.what_if.break_evens import CloseCall, Compression, Explanation, Outsourcing
from megablock.analysis.what_if.length import LengthNeeded
from megablock.analysis.what_if.questions import Question
from megablock.analysis.what_if.sweeps import SweepPoint
from megablock.exports.notebooks import floor_plan, length_time_chart, to_frame
from megablock.exports.own_workbook import write_back
from megablock.exports.writing import write
from megablock.model import (
    Bay,
    Block,
    Calendar,
    Closure,
    ConflictError,
    Fault,
    InputError,
    Placement,
    Plan,
    Problem,
    Spot,
    Yard,
    check,
)
from megablock.model.changes import Change, Note
from megablock.model.costs import Costs, Rate
from megablock.model.faults import InputNotice
from megablock.model.revision import Revision
from megablock.model.risk import BlockRisk, Risk
from megablock.planning.against_actual import Lateness
from megablock.planning.facts import Fact
from megablock.planning.given_plans import (
    as_result,
    close_calls,
    explain,
    length_needed,
    risk,
    sweep,
    trade_off,
    what_if,
)
from megablock.planning.list_changes import ListChange
from megablock.planning.missed_windows import MissedWindow, missed_windows
from megablock.planning.replanning import replan
from megablock.planning.scenario import Scenario
from megablock.reading.block_list import read
from megablock.reading.plans import read_plan
from megablock.reading.priorities import read_priorities
from megablock.solver import (
    Course,
    Decoding,
    GAParameters,
    Generation,
    Progress,
    Result,
    decode,
    solve,
)
from megablock.storage.documents import open_project, save_project

__version__ = "0.1.0"

__all__ = [
    "Bay",
    "Block",
    "BlockRisk",
    "Calendar",
    "Change",
    "CloseCall",
    "Closure",
    "Comparison",
    "Compression",
    "ConflictError",
    "Costs",
    "Course",
    "Decoding",
    "Explanation",
    "Fact",
    "Fault",
    "GAParameters",
    "GAStudy",
    "GAStudyPoint",
    "Generation",
    "InputError",
    "InputNotice",
    "Lateness",
    "LengthNeeded",
    "ListChange",
    "MissedWindow",
    "Note",
    "Outsourcing",
    "Placement",
    "Plan",
    "Problem",
    "Progress",
    "Question",
    "Rate",
    "Result",
    "Revision",
    "Risk",
    "Scenario",
    "Spot",
    "SweepPoint",
    "Yard",
    "as_result",
    "check",
    "close_calls",
    "compare",
    "decode",
    "explain",
    "floor_plan",
    "ga_study",
    "length_needed",
    "length_time_chart",
    "missed_windows",
    "open_project",
    "read",
    "read_plan",
    "read_priorities",
    "replan",
    "risk",
    "save_project",
    "solve",
    "sweep",
    "to_frame",
    "trade_off",
    "what_if",
    "write",
    "write_back",
]
