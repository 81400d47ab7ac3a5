"""What late blocks take, on average, from the worth that a block has on paper."""

from megablock.solver.encoding.arrays import OUT, Arrays, Floats, Ints, Longs, Record, Records
from megablock.solver.kernels.jit import routine, step
from megablock.solver.kernels.shapes import covers


@step
def _chance_gone(arrays: Arrays, curve: int, days_after: int) -> float:
    curves = arrays.lateness.curves
    return float(curves[curve, max(0, min(days_after, curves.shape[1] - 1))])


@step
def _needed_from(arrays: Arrays, block: int, position: int, leaver: Record, stands: int) -> int:
    """The day on which the block grows onto the leaver's ground, which its final length covers."""
    own, day = arrays.blocks[block], 0
    for place in range(own.stages, own.stages_end):
        stage = arrays.stages[place]
        if covers(arrays, block + 0, position, stage.left + 0, stage.right + 0, leaver, stands):
            break
        day = stage.until + 0
    return day


@step
def leaver_position(position: Longs, leaver: Record) -> int:
    return int(leaver.position if leaver.block < 0 else position[leaver.block])


@step
def mean_loss(arrays: Arrays, position: Longs, chances: Floats, block: int, delay: int) -> int:
    """`chances` is room for one figure for each day of its window."""
    late, own, stands = arrays.lateness, arrays.blocks[block], position[block]
    exposure = late.exposures[block]
    if stands == OUT or exposure.leavers == exposure.leavers_end:
        return 0
    first = own.ready + delay
    count = max(1, exposure.last - first + 1)
    for day in range(count):
        chances[day] = 1.0
    for place in range(exposure.leavers, exposure.leavers_end):
        leaver = late.leavers[place]
        there = leaver_position(position, leaver)
        if covers(arrays, block + 0, stands, 0, 0, leaver, there):
            needed = _needed_from(arrays, block, stands, leaver, there)
            for day in range(count if needed <= late.working_days[first] else 0):
                days_after = late.working_days[first + day] - leaver.gone
                chances[day] *= _chance_gone(arrays, leaver.curve, days_after)
    starts, days = chances[count - 1], 0.0
    for day in range(count - 1):
        days += starts - chances[day]
    at_stake = own.worth_at_stake - own.day_cost * delay
    return max(0, int(own.day_cost * days + (1 - starts) * at_stake + 0.5))


@step
def loss_after(arrays: Arrays, block: int, gone: int, curve: int, needed: int) -> float:
    """Its mean loss, compression on paper included, if one handover were all that it waits for."""
    late, own = arrays.lateness, arrays.blocks[block]
    loss = before = 0.0
    if needed > own.earliest and needed >= gone:  # only its growth could have to wait
        return 0.0
    for day in range(own.ready, late.exposures[block].last + 1):
        days_after = late.working_days[day] - gone
        if days_after >= 0:
            chance = _chance_gone(arrays, curve, days_after)
            loss += (chance - before) * own.day_cost * (day - own.ready)
            before = chance
    return float(loss + (1 - before) * own.worth_at_stake)


@routine
def list_handovers(
    arrays: Arrays,
    position: Longs,
    delay: Ints,
    tolls: Records,
    block: int,
    gap_left: int,
    gap_right: int,
    count: int,
) -> int:
    """Adds a toll for each stretch of the gap on which the block would take over or hand over.

    Each handover is judged by itself, which is near enough for choosing a place.
    """
    late, exposure = arrays.lateness, arrays.lateness.exposures[block]
    earlier = exposure.leavers_end - exposure.leavers
    for turn in range(earlier + exposure.heirs_end - exposure.heirs):
        if turn < earlier:
            heir, leaver = block + 0, late.leavers[exposure.leavers + turn]
            left, length, paid = leaver_position(position, leaver), leaver.length + 0, 0
        else:
            heir, leaver = (
                late.heirs[exposure.heirs + turn - earlier] + 0,
                late.leavers[exposure.own],
            )
            left, length = position[heir] + 0, arrays.blocks[heir].length + 0
            paid = arrays.blocks[heir].day_cost * delay[heir]
        if left >= gap_right or left + length <= gap_left:
            continue
        # From its final length inward, each stage adds what it costs to need that ground sooner.
        later = arrays.blocks[heir]
        for place in range(later.stages_end + 0, later.stages - 1, -1):
            free_left = free_right = 0
            if place < later.stages_end:
                free_left, free_right = arrays.stages[place].left, arrays.stages[place].right
            needed = arrays.stages[place - 1].until if place > later.stages else 0
            loss = int(loss_after(arrays, heir, leaver.gone, leaver.curve, needed))
            if loss > paid:
                toll = tolls[count]
                toll.left = left + (free_right if turn < earlier else free_left)
                toll.right = left + length - (free_left if turn < earlier else free_right)
                toll.cost, paid = loss - paid, loss
                count += 1
    return count
