// Where a block may go. A preview only: the server's checker has the last word.
// A spot is {bay, position, start}; a rectangle is [left, right, start, finish] in metres and days.

const EPSILON = 1e-6;

function rectangles(block, spot) {
  return block.shape
    .filter(([, , , finish]) => finish > spot.start)
    .map(([left, right, start, finish]) => [
      spot.position + left, spot.position + right, Math.max(start, spot.start), finish,
    ]);
}

// With the clearance to the right and the changeover after.
function claims(plan, block, spot) {
  return rectangles(block, spot).map(([left, right, start, finish]) => [
    left, right + plan.clearance, start, finish + (finish === block.finish ? plan.changeover : 0),
  ]);
}

function sameDays(one, other) {
  return one[2] < other[3] && other[2] < one[3];
}

function meet(one, other) {
  return one[0] < other[1] - EPSILON && other[0] < one[1] - EPSILON && sameDays(one, other);
}

function neighbours(plan, block, spot) {
  return plan.blocks.filter((other) =>
    other !== block && other.spot?.bay === spot.bay
    && other.spot.start < block.finish + plan.changeover && spot.start < other.finish + plan.changeover);
}

// The blocks in the way, and whether the ground itself rules the spot out.
function obstacles(plan, block, spot) {
  const own = claims(plan, block, spot);
  const blocks = neighbours(plan, block, spot).filter((other) =>
    claims(plan, other, other.spot).some((claim) => own.some((mine) => meet(mine, claim))));
  const closed = plan.bays[spot.bay].closed.some((ground) =>
    rectangles(block, spot).some((mine) => meet(mine, ground)));
  return { blocks, ruledOut: closed || !block.bays.includes(spot.bay) || !block.starts.includes(spot.start) };
}

// Snaps to a neighbour or an end of the bay within `reach` metres, else to the decimetre.
function snapped(plan, block, spot, reach) {
  const bay = plan.bays[spot.bay];
  const last = Math.max(0, bay.length - block.length);
  const atZero = { ...spot, position: 0 };
  const edges = [0, last];
  const touch = (own, others) => {
    for (const mine of own) {
      for (const other of others) if (sameDays(mine, other)) edges.push(other[1] - mine[0], other[0] - mine[1]);
    }
  };
  touch(claims(plan, block, atZero), neighbours(plan, block, spot).flatMap((other) => claims(plan, other, other.spot)));
  touch(rectangles(block, atZero), bay.closed);
  if (block.spot?.bay === spot.bay) edges.push(block.spot.position);
  const position = Math.min(last, Math.max(0, spot.position));
  const edge = nearest(edges.filter((each) => each > -EPSILON && each < last + EPSILON), position);
  return Math.abs(edge - position) <= reach ? Math.max(0, edge) : Math.min(last, Math.round(position * 10) / 10);
}

function nearest(values, target) {
  return values.reduce((best, each) => (Math.abs(each - target) < Math.abs(best - target) ? each : best));
}
