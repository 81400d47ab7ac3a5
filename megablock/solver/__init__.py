"""The solver's door. Problems and plans cross it, and no array does."""

from megablock.solver.assessing import assess, faults_of
from megablock.solver.compiling import is_compiling, prepare
from megablock.solver.course import (
    MAX_POPULATION,
    MAX_REPEATS,
    Course,
    GAParameters,
    Generation,
    Scores,
)
from megablock.solver.earlier_plan import Anchors, check_locks, frozen_blocks, with_starts_kept
from megablock.solver.ga.decoder import Decoding, decode, decode_anchored
from megablock.solver.pace import Pace, measure_pace
from megablock.solver.result import Method, Progress, Result, as_number
from megablock.solver.run_options import FIRST_FIT, RunOptions, worker_count
from megablock.solver.solving import (
    GRACE_SECONDS,
    LATER_BOUND_SHARE,
    TimeLimit,
    announce_compiling,
    compiling_message,
    solve,
    solve_anchored,
    stopping_on_ctrl_c,
)
from megablock.solver.trials.counting import count_outsourced
from megablock.solver.trials.effort import Effort
from megablock.solver.trials.fewest_changes import fewest_changes, gain
from megablock.solver.trials.gentle import gentlest, gently_annealed
from megablock.solver.trials.one_block import with_and_without
from megablock.solver.trials.side import Best, Side, most_proven
