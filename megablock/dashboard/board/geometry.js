// Where a block may go. A preview only: the server's checker has the last word.
// A place is {bay, position, across, rotated, start}; in a row, `across` is null.
// A patch is [left, right, front, back, start, finish], in metres and days.

const EPSILON = 1e-6;
const WHOLE_WIDTH = 2e6;
const MOST_EDGES = 6; // that are tried on each axis

function extent(block, rotated) {
  const width = block.width ?? block.length;
  return rotated ? [width, block.length] : [block.length, width];
}

function patches(block, { position, across, rotated, start }) {
  const [width] = extent(block, true);
  return block.shape.filter(([, , , finish]) => finish > start).map(([from, to, first, finish]) => {
    const days = [Math.max(first, start), finish];
    if (across === null) return [position + from, position + to, 0, WHOLE_WIDTH, ...days];
    return rotated ? [position, position + width, across + from, across + to, ...days]
      : [position + from, position + to, across, across + width, ...days];
  });
}

// With the clearance to the right and behind, and the changeover after.
function claims(plan, block, place) {
  return patches(block, place).map(([left, right, front, back, start, finish]) => [
    left, right + plan.clearance, front, back + plan.clearance, start, finish + (finish === block.finish ? plan.changeover : 0),
  ]);
}

function sameDays(one, other) {
  return one[4] < other[5] && other[4] < one[5];
}

function meet(one, other) {
  return [0, 2].every((n) => one[n] < other[n + 1] - EPSILON && other[n] < one[n + 1] - EPSILON) && sameDays(one, other);
}

function neighbours(plan, block, place) {
  return plan.blocks.filter((other) =>
    other !== block && other.place?.bay === place.bay
    && other.place.start < block.finish + plan.changeover && place.start < other.finish + plan.changeover);
}

// How the block may lie in that bay, if it fits at all.
function rotations(bay, block) {
  return bay.wide ? block.rotations.filter((rotated) => lastCorner(bay, block, rotated).every((end) => end > -EPSILON)) : [false];
}

function lastCorner(bay, block, rotated) {
  const [along, across] = extent(block, rotated);
  return [bay.length - along, bay.wide ? bay.depth - across : 0];
}

// The ranges [left, right, front, back] in which its corner could lie in an empty bay.
function corners(plan, block, place) {
  const bay = plan.bays[place.bay];
  if (block.refusals[place.bay] || !rotations(bay, block).includes(place.rotated)) return [];
  const [right, back] = lastCorner(bay, block, place.rotated);
  const beside = { front: [0, right, 0, 0], back: [0, right, back, back], left: [0, 0, 0, back], right: [right, right, 0, back] };
  return block.needsRoad ? bay.roads.map((side) => beside[side]) : [[0, right, 0, back]];
}

// The open ranges in which its corner cannot lie, for what else is there during its stay.
function walls(plan, block, place) {
  const bay = plan.bays[place.bay];
  const atZero = { ...place, position: 0, across: bay.wide ? 0 : null };
  const against = (own, others) => own.flatMap((mine) => others.filter((other) => sameDays(mine, other))
    .map((other) => [other[0] - mine[1], other[1] - mine[0], other[2] - mine[3], other[3] - mine[2]]));
  return [
    ...against(claims(plan, block, atZero), neighbours(plan, block, place).flatMap((other) => claims(plan, other, other.place))),
    ...against(patches(block, atZero), bay.closed.map((closure) => closure.patch)),
  ];
}

function within(range, x, y, margin) {
  return range[0] - margin < x && x < range[1] + margin && range[2] - margin < y && y < range[3] + margin;
}

// What is in the way, each with the first day of the clash, and whether anything else rules the place out.
function obstacles(plan, block, place) {
  const firstDay = (own, others) => Math.min(...own.flatMap((mine) =>
    others.filter((other) => meet(mine, other)).map((other) => Math.max(mine[4], other[4]))));
  const earliestFirst = (clashes) => clashes.filter(({ day }) => day < Infinity).sort((one, other) => one.day - other.day);
  const [own, ground] = [claims(plan, block, place), patches(block, place)];
  const blocks = earliestFirst(neighbours(plan, block, place).map((other) => ({ other, day: firstDay(own, claims(plan, other, other.place)) })));
  const closed = earliestFirst(plan.bays[place.bay].closed.map((other) => ({ other, day: firstDay(ground, [other.patch]) })));
  const isAllowed = corners(plan, block, place).some((range) => within(range, place.position, place.across ?? 0, EPSILON));
  return { blocks, closed, isAllowed, ruledOut: closed.length > 0 || !isAllowed || !block.starts.includes(place.start) };
}

// Snaps to neighbours and to the bay's edges within `reach` metres, else to the decimetre. A free place comes first.
function snapped(plan, block, place, reach) {
  const bay = plan.bays[place.bay];
  const ends = lastCorner(bay, block, place.rotated).map((end) => Math.max(0, end));
  const wanted = [place.position, place.across ?? 0].map((value, axis) => clamp(value, 0, ends[axis]));
  const near = walls(plan, block, place).filter((wall) => within(wall, ...wanted, reach + 0.1));
  const own = block.place?.bay === place.bay ? [block.place.position, block.place.across ?? 0] : [0, 0];
  const [xs, ys] = wanted.map((value, axis) => {
    const edges = [...new Set([0, ends[axis], own[axis], ...near.flatMap((wall) => wall.slice(2 * axis, 2 * axis + 2))])]
      .filter((edge) => edge > -EPSILON && edge < ends[axis] + EPSILON && Math.abs(edge - value) <= reach)
      .sort((one, other) => Math.abs(one - value) - Math.abs(other - value));
    const loose = Math.min(ends[axis], Math.round(value * 10) / 10);
    return [...edges.slice(0, MOST_EDGES).map((edge) => [Math.max(0, edge), 0]), [loose, 1]];
  });
  const ranges = corners(plan, block, place);
  const [[position], [across]] = least(xs.flatMap((x) => ys.map((y) => [x, y])), ([[x, looseX], [y, looseY]]) => [
    near.some((wall) => within(wall, x, y, -EPSILON)) || !ranges.some((range) => within(range, x, y, EPSILON)),
    looseX + looseY,
    Math.hypot(x - wanted[0], y - wanted[1]),
  ]);
  return { ...place, position, across: bay.wide ? across : null };
}

function isFree(plan, block, place) {
  const { blocks, ruledOut } = obstacles(plan, block, place);
  return !blocks.length && !ruledOut;
}

// Snapped, and from the first start at which its ground is free. If there is none, from its last.
function settled(plan, block, place, reach) {
  let tried = snapped(plan, block, { ...place, start: block.starts[0] ?? block.earliest }, reach);
  for (const start of block.starts.slice(1)) {
    if (isFree(plan, block, tried)) break;
    tried = snapped(plan, block, { ...place, start }, reach);
  }
  return tried;
}

// The ranges of all the corners at which it could stand from that start, for its whole stay.
function freeCorners(plan, block, place) {
  const shut = walls(plan, block, place);
  return corners(plan, block, place).flatMap(([left, right, front, back]) => {
    const ys = [...new Set([front, back, ...shut.flatMap((wall) => wall.slice(2)).filter((y) => front < y && y < back)])].sort((a, b) => a - b);
    return ys.flatMap((y, n) => [[y, y], ...(n ? [[ys[n - 1], y]] : [])]).flatMap(([low, high]) => {
      const middle = (low + high) / 2;
      const inTheWay = shut.filter((wall) => wall[2] + EPSILON < middle && middle < wall[3] - EPSILON).sort((a, b) => a[0] - b[0]);
      const free = [];
      let from = left;
      for (const [begins, ends] of [...inTheWay, [right, Infinity]]) {
        if (from < Math.min(begins, right) + EPSILON) free.push([from, Math.max(from, Math.min(begins, right)), low, high]);
        from = Math.max(from, ends);
      }
      return free;
    });
  });
}

function nearest(values, target) {
  return least(values, (each) => [Math.abs(each - target)]);
}
