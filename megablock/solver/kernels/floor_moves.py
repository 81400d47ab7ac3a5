"""A move on a floor lifts the blocks nearest to one or two points, and sets them down again with a
few outsourced ones: with the least compression, and then the most contact with their neighbours."""

import numpy as np

from megablock.solver.encoding.arrays import ACROSS_BIT, OUT, TURNED_BIT, Arrays, Record
from megablock.solver.kernels.bench import (
    Bench,
    Guide,
    enqueue,
    list_nearby,
    promising,
)
from megablock.solver.kernels.chance import below, uniform
from megablock.solver.kernels.clearings import (
    WHOLE_STAY,
    FloorSurvey,
    list_cells,
    shared_days,
    survey_area,
)
from megablock.solver.kernels.floor_pushing import squeeze_in
from megablock.solver.kernels.jit import step
from megablock.solver.kernels.layout import AREAS, Layout, move_to
from megablock.solver.kernels.shapes import (
    NEVER,
    Rectangle,
    along,
    bay_at,
    outline_on,
    position_at,
    sides_of,
)

PAIR_CHANCE, PARTNER_DRAWS = 0.45, 4
MOST_BYSTANDERS, MOST_IN_A_PAIR = 6, 3  # lifted at a point
INVITE_CHANCE, MOST_INVITED = 0.8, 2  # of the outsourced blocks that share enough of its days:
LEAST_SHARED = 0.3
HEAD_START, GUESTS_HEAD_START = 1.0, 0.3  # in the queue, for outsourced blocks
ROAMING_CHANCE = 0.01  # that a block seeks a place in the whole yard
# In sides of a typical block: the noise in who is nearest, how far beside cleared ground a block
# may go, and the gap at which contact ends.
BLUR, MARGIN, REACH = 0.7, 0.5, 0.1
# In units of `nudge`, which is about the cost of a day.
NO_CONTACT, NOISE, LEAST_NUDGE = 6.0, 1.5, 0.01


@step
def _partner(arrays: Arrays, bench: Bench, block: int, placed: int) -> int:
    """A placed block with much the same days and size, which could well trade places with it."""
    own = arrays.blocks[block]
    chosen, nearest = 0, 1e300
    for _draw in range(PARTNER_DRAWS):
        other = bench.nearby[below(bench.dice, placed)]
        theirs = arrays.blocks[other]
        days = abs(theirs.finish - own.finish) + abs(theirs.earliest - own.earliest)
        size = abs(max(theirs.length, theirs.width) - max(own.length, own.width))
        size += abs(min(theirs.length, theirs.width) - min(own.length, own.width))
        distance = days / (own.finish - own.earliest) + size / arrays.floor.typical
        if distance < nearest:
            chosen, nearest = other, distance
    return chosen


@step
def _anywhere(arrays: Arrays, bench: Bench, block: int) -> int:
    own = arrays.blocks[block]
    berth = arrays.floor.berths[own.berths + below(bench.dice, own.berths_end - own.berths)]
    x = berth.left + below(bench.dice, berth.right - berth.left + 1)
    y = berth.front + below(bench.dice, berth.back - berth.front + 1)
    return position_at(x, y, berth.turned + 0, berth.bay + 0)


@step
def _mark(arrays: Arrays, area: Record, bay: int, left: int, right: int) -> None:
    edges = arrays.floor.edges
    area.bay, area.left, area.right = bay, max(left, edges[bay]), min(right, edges[bay + 1])


@step
def _lift_around(
    arrays: Arrays,
    layout: Layout,
    bench: Bench,
    guide: Guide,
    block: int,
    placed: int,
    queued: int,
    most: int,
) -> int:
    """Lifts the block and those nearest to a point on it. An outsourced one picks a spot."""
    floor, dice, survey = arrays.floor, bench.dice, bench.survey
    is_out = layout.position[block] == OUT
    position = _anywhere(arrays, bench, block) if is_out else layout.position[block]
    left, right, front, back = outline_on(arrays, block, position, NEVER)
    x, y = left + (right - left) * uniform(dice), front + (back - front) * uniform(dice)
    probe = (left + 0.0, right + 0.0, front + 0.0, back + 0.0) if is_out else (x, x, y, y)
    first = max(floor.edges[bay_at(position)], left - 2 * floor.longest)
    span = np.uint64(min(floor.edges[bay_at(position) + 1], right + floor.longest) - first)
    count = 0
    for place in range(placed):
        other = bench.nearby[place] + 0
        if np.uint64(along(layout.position[other]) - first) < span and other != block:
            ground = outline_on(arrays, other, layout.position[other], NEVER)
            gap = max(
                ground[0] - probe[1],
                probe[0] - ground[1],
                ground[2] - probe[3],
                probe[2] - ground[3],
            )
            bench.touching[count] = other
            survey.distances[count] = gap + BLUR * floor.typical * uniform(dice)
            count += 1
    head_start = HEAD_START if is_out else 0.0
    for _lifted in range(1 + min(count, most)):
        if layout.position[block] != OUT:
            ground = outline_on(arrays, block, layout.position[block], NEVER)
            left, right = min(left, ground[0]), max(right, ground[1])
        move_to(arrays, layout, block, OUT)
        queued, head_start = enqueue(bench, queued, block, guide.urgency[block] + head_start), 0.0
        pick = 0
        for place in range(1, count):
            pick = place if survey.distances[place] < survey.distances[pick] else pick
        block, survey.distances[pick] = bench.touching[pick] + 0, np.inf
    margin = int(MARGIN * floor.typical)
    _mark(
        arrays, survey.areas[layout.tally[AREAS]], bay_at(position), left - margin, right + margin
    )
    layout.tally[AREAS] += 1
    return queued


@step
def ruin(
    arrays: Arrays, layout: Layout, bench: Bench, guide: Guide, block: int, temperature: float
) -> int:
    """Fills the queue and returns its length."""
    dice, queued = bench.dice, 0
    placed, outsourced = list_nearby(arrays, layout, bench, block)
    is_pair = placed > 0 and uniform(dice) < PAIR_CHANCE
    partner = _partner(arrays, bench, block, placed) if is_pair else block
    for turn in range(1 + is_pair):
        centre = partner if turn else block
        if turn == 0 or layout.position[centre] != OUT:
            most = 1 + below(dice, MOST_IN_A_PAIR if is_pair else MOST_BYSTANDERS)
            queued = _lift_around(arrays, layout, bench, guide, centre, placed, queued, most)
    if uniform(dice) < INVITE_CHANCE:
        first, end = below(dice, outsourced), queued + MOST_INVITED
        for place in range(outsourced):
            other = bench.nearby[len(bench.nearby) - 1 - (first + place) % outsourced]
            if queued == end:
                break
            is_close = shared_days(arrays.blocks[other], arrays.blocks[block]) >= LEAST_SHARED
            if is_close and promising(guide, dice, other, temperature):
                queued = enqueue(bench, queued, other, guide.urgency[other] + GUESTS_HEAD_START)
    return queued


@step
def _contact(
    arrays: Arrays, survey: FloorSurvey, obstacles: int, ground: Rectangle, bay: int
) -> float:
    """The share of its outline that lies against an edge or a neighbour, over its whole stay."""
    floor, (left, right, front, back) = arrays.floor, ground
    reach, total = 1 + int(REACH * floor.typical), 0.0
    for place in range(obstacles):
        found = survey.obstacles[place]
        x = min(right, found.right) - max(left, found.left)
        y = min(back, found.back) - max(front, found.front)
        gap = -min(x, y)
        total += max(0, x, y) * max(0, reach - gap) * (gap >= 0) * found.share
    ends = max(0, reach - left + floor.edges[bay]) + max(0, reach - floor.edges[bay + 1] + right)
    sides = max(0, reach - front) + max(0, reach - max(0, floor.depths[bay] - back))
    edges = ends * (back - front) + sides * (right - left)
    return float((total / WHOLE_STAY + edges) / (2 * reach * (right - left + back - front)))


@step
def _best_in(
    arrays: Arrays,
    layout: Layout,
    bench: Bench,
    block: int,
    area: Record,
    nudge: float,
    least: float,
) -> tuple[int, float]:
    """The best position in that area and its score, if that is below `least`."""
    own, survey, bay = arrays.blocks[block], bench.survey, area.bay
    chosen, obstacles = OUT, -1
    most = 1e300 if own.required else own.worth + 0.0
    for place in range(own.berths, own.berths_end):
        berth = arrays.floor.berths[place]
        if berth.bay != bay:
            continue
        if obstacles < 0:
            obstacles = survey_area(arrays, layout, survey.obstacles, block, area)
        last = area.right - (own.width if berth.turned else own.length)
        corners = (
            max(area.left, berth.left),
            min(last, berth.right),
            berth.front + 0,
            berth.back + 0,
        )
        ceiling = max(0.0, min(most, least) + own.bonus)
        for number in range(
            list_cells(
                survey, obstacles, own.length + 0, own.width + 0, corners, berth.turned + 0, ceiling
            )
        ):
            x0, x1, y0, y1 = sides_of(survey.cells[number])
            cost = survey.cells[number].delay + survey.cells[number].toll
            for corner in range(5):
                if corner < 4:
                    x, y = x1 if corner & 1 else x0, y1 if corner & 2 else y0
                    is_new = not ((corner & 1 and x0 == x1) or (corner & 2 and y0 == y1))
                else:
                    x, y = along(own.home), own.home >> ACROSS_BIT
                    is_new = (
                        x0 <= x <= x1
                        and y0 <= y <= y1
                        and berth.turned == (own.home >> TURNED_BIT) & 1
                    )
                position = position_at(x, y, berth.turned + 0, bay)
                net = cost - own.bonus * (position == own.home)
                if is_new and net < least and net <= most:
                    contact = _contact(
                        arrays, survey, obstacles, outline_on(arrays, block, position, NEVER), bay
                    )
                    loose = NO_CONTACT * max(0.0, 1 - contact) + NOISE * uniform(bench.dice)
                    score = net + max(nudge, LEAST_NUDGE) * loose
                    if score < least:
                        chosen, least = position, score
    return chosen, least


@step
def set_down(arrays: Arrays, layout: Layout, bench: Bench, block: int, nudge: float) -> None:
    """Mostly where the move has cleared ground, since a full yard has little elsewhere."""
    floor, home, areas = arrays.floor, arrays.blocks[block].home, bench.survey.areas
    chosen, least, cleared = OUT, 1e300, layout.tally[AREAS]
    is_roaming = cleared == 0 or uniform(bench.dice) < ROAMING_CHANCE
    for turn in range(len(floor.depths) if is_roaming else cleared + (home != OUT)):
        area = areas[cleared if is_roaming else turn]
        if is_roaming:
            _mark(arrays, area, turn, 0, arrays.yard)
        elif turn == cleared and chosen != home:
            left, right, _front, _back = outline_on(arrays, block, home, NEVER)
            _mark(arrays, area, bay_at(home), left, right)
        elif turn == cleared:
            break
        position, least = _best_in(arrays, layout, bench, block, area, nudge, least)
        chosen = chosen if position == OUT else position
    if chosen != OUT:
        move_to(arrays, layout, block, chosen)
    first = below(bench.dice, cleared)
    for turn in range(cleared):
        if layout.position[block] == OUT:
            squeeze_in(arrays, layout, bench, block, areas[(first + turn) % cleared])
