"""The planning problem and its plans, in the planner's own units."""

from megablock.model.areas import Closure, Spot
from megablock.model.block import Block, Key, Stage
from megablock.model.checker import check
from megablock.model.faults import ConflictError, Fault, InputError
from megablock.model.language import N_, _, ngettext
from megablock.model.placement import Placement
from megablock.model.plan import Plan
from megablock.model.problem import Problem
from megablock.model.units import Day, Number, ordinal, plain, shifted
from megablock.model.workdays import Calendar
from megablock.model.yard import Bay, Yard
