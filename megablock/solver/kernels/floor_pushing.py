"""Makes a clearing that is a little too small fit, by sliding its neighbours along or across."""

from megablock.solver.encoding.arrays import ACROSS_BIT, OUT, Arrays, Record, Records
from megablock.solver.kernels.bench import Bench
from megablock.solver.kernels.chance import below, uniform
from megablock.solver.kernels.clearings import (
    SHUTS_OUT,
    list_cells,
    list_obstacles_between,
    survey_area,
)
from megablock.solver.kernels.jit import step
from megablock.solver.kernels.layout import Layout, move_to
from megablock.solver.kernels.pushing import MOST_PUSHED, pass_on
from megablock.solver.kernels.shapes import (
    Rectangle,
    along,
    bay_at,
    holds,
    outline,
    position_at,
    sides_of,
)

MOST_SHORTAGE = 0.25  # of the block's side
ACROSS_CHANCE, NOISE = 0.3, 0.1

Heading = tuple[int, int]  # whether across, and +1 or -1


@step
def _facing(ground: Rectangle, heading: Heading) -> Rectangle:
    """As seen when going that way: its near and far edges, and then its two sides."""
    left, right, front, back = ground
    near, far, one, other = (front, back, left, right) if heading[0] else ground
    return (near, far, one, other) if heading[1] > 0 else (-far, -near, one, other)


@step
def _room_in_berth(arrays: Arrays, block: int, position: int, heading: Heading) -> int:
    x, y, room = along(position), position >> ACROSS_BIT, 0
    for place in range(arrays.blocks[block].berths, arrays.blocks[block].berths_end):
        berth = arrays.floor.berths[place]
        if holds(berth, position):
            far = _facing(sides_of(berth), heading)[1]
            room = max(room, far - _facing((x, x, y, y), heading)[1])
    return room


@step
def _slack(own: Record, position: int, found: Record, heading: Heading, grace: int) -> int:
    """How far the block can go before it hits that obstacle; below `-grace` if it never does."""
    ground = outline(position, own.length + 0, own.width + 0, found.low + 0, found.high + 0)
    ours, theirs = _facing(ground, heading), _facing(sides_of(found), heading)
    is_abreast = (found.kind == SHUTS_OUT) & (ours[2] < theirs[3]) & (theirs[2] < ours[3])
    return theirs[0] - ours[1] if is_abreast else -grace - 1


@step
def _plan_pushes(
    arrays: Arrays,
    layout: Layout,
    obstacles: Records,
    pushes: Records,
    block: int,
    position: int,
    heading: Heading,
    shift: int,
    grace: int,
    room: int,
) -> tuple[int, int]:
    """Lets the block go `shift` further that way, with `room` left in its berth.

    It may reach `grace` into those ahead already. Returns the part that walls and frozen blocks do
    not give, and the pushes. As in Dijkstra's algorithm, the largest shift still open is final.
    """
    count = done = blocked = 0
    bay, edges = bay_at(position), arrays.floor.edges
    while True:
        own, blocked = arrays.blocks[block], max(blocked, shift - room)
        left, right, _front, _back = outline(position, own.length + 0, own.width + 0, 0, 0)
        reach = 0 if heading[0] else abs(shift)
        stretch = max(edges[bay], left - reach), min(edges[bay + 1], right + reach)
        for place in range(list_obstacles_between(arrays, layout, obstacles, block, bay, *stretch)):
            slack = _slack(own, position, obstacles[place], heading, grace)
            if (slack >= -grace) & (shift - slack > blocked):
                count, blocked = pass_on(
                    pushes, count, blocked, obstacles[place].block + 0, shift - slack
                )
        if done == count:
            return blocked, done
        largest = done
        for place in range(done + 1, count):
            largest = place if pushes[place].shift > pushes[largest].shift else largest
        block, shift, grace = pushes[largest].block + 0, pushes[largest].shift + 0, 0
        if shift <= blocked or layout.frozen[block] or done == MOST_PUSHED:
            return max(blocked, shift), done
        pushes[largest].block, pushes[largest].shift = pushes[done].block, pushes[done].shift
        pushes[done].block, pushes[done].shift = block, shift
        position, done = layout.position[block], done + 1
        room = _room_in_berth(arrays, block, position, heading)


@step
def _nearest_miss(
    arrays: Arrays, layout: Layout, bench: Bench, block: int, area: Record, heading: Heading
) -> tuple[int, int, int]:
    """A position that it could have if it were shorter that way, by how much, and its berth."""
    own, survey, dice, (is_across, way) = arrays.blocks[block], bench.survey, bench.dice, heading
    chosen, least, short, chosen_berth, obstacles = OUT, 1e300, 0, 0, -1
    ceiling = 1e300 if own.required else max(0.0, own.worth)
    for place in range(own.berths, own.berths_end):
        berth = arrays.floor.berths[place]
        if berth.bay != area.bay:
            continue
        if obstacles < 0:
            obstacles = survey_area(arrays, layout, survey.obstacles, block, area)
        is_lengthwise = berth.turned == is_across
        less = int(MOST_SHORTAGE * (own.shortest if is_lengthwise else own.width))
        length, width = own.length - less * is_lengthwise, own.width - less * (not is_lengthwise)
        left, right, front, back = sides_of(berth)
        last = min(right + less * (1 - is_across), area.right - (width if berth.turned else length))
        corners = max(left, area.left), last, front, back + less * is_across
        cells = list_cells(survey, obstacles, length, width, corners, berth.turned + 0, ceiling)
        for number in range(cells):
            cell = survey.cells[number]
            spare = cell.back - cell.front if is_across else cell.right - cell.left
            score = (less - spare) / arrays.floor.typical + NOISE * uniform(dice)
            score += (cell.delay + cell.toll) / max(1, abs(own.worth))
            if score < least:
                either_side = below(dice, 2) > 0
                x = cell.left if (either_side if is_across else way > 0) else cell.right
                y = cell.front if (way > 0 if is_across else either_side) else cell.back
                chosen = position_at(x + 0, y + 0, berth.turned + 0, area.bay)
                least, short, chosen_berth = score, less, place
    return chosen, short, chosen_berth


@step
def squeeze_in(arrays: Arrays, layout: Layout, bench: Bench, block: int, area: Record) -> None:
    is_across = int(arrays.floor.depths[area.bay] > 0 and uniform(bench.dice) < ACROSS_CHANCE)
    way = 2 * below(bench.dice, 2) - 1
    ahead = is_across, way
    chosen, short, berth = _nearest_miss(arrays, layout, bench, block, area, ahead)
    if chosen == OUT:
        return

    # At its full size it reaches `short` further. What is not won ahead has to be won behind.
    x, y, unit = along(chosen), chosen >> ACROSS_BIT, 1 << ACROSS_BIT if is_across else 1
    near, far, _one, _other = _facing(sides_of(arrays.floor.berths[berth]), ahead)
    at, lead = _facing((x, x, y, y), ahead)[0], short * (way < 0)
    blocked = refused = first = second = 0
    for side in range(2):
        heading = (is_across, -way) if side else ahead
        leeway = (blocked - lead, lead, at - near) if side else (lead, short - lead, far - at)
        refused, second = _plan_pushes(
            arrays,
            layout,
            bench.survey.obstacles,
            bench.pushes[side],
            block,
            chosen,
            heading,
            *leeway,
        )
        blocked, first = (blocked, first) if side else (refused, second)
    if refused:
        return
    for place in range(first + second + 1):
        moved, stands, shift = block, chosen, lead - blocked
        if place < first + second:
            push = bench.pushes[0, place] if place < first else bench.pushes[1, place - first]
            moved, stands = push.block + 0, layout.position[push.block]
            shift = max(0, push.shift - blocked) if place < first else -push.shift
        move_to(arrays, layout, moved, stands + way * shift * unit)
