// What the planner is told of a place while a block is held, in either view.

const MOST_CLASHES = 3;

// As the model names it: after the spots of which it takes a good part.
function spotWords(plan, block, place) {
  const own = patches(block, place).at(-1) ?? [];
  const shared = (one, other) => [0, 2].reduce((area, n) => area * Math.max(0, Math.min(one[n + 1], other[n + 1]) - Math.max(one[n], other[n])), 1);
  const shares = plan.bays[place.bay].spots.map((spot) => [spot, shared(own, spot.patch) / Math.min(shared(own, own), shared(spot.patch, spot.patch))]);
  const enough = Math.min(plan.spotShare, Math.max(...shares.map(([, share]) => share)));
  const spots = shares.filter(([, share]) => share > 0 && share >= enough).map(([spot]) => spot);
  if (spots.length > plan.spotsListed) return `${spots[0].label}–${spots.at(-1).name}`;
  const names = spots.map((spot, n) => (n ? spot.name : spot.label));
  const likeADate = /^([\d\s/.:-]|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?)+$/i;
  return names.join(likeADate.test(names.join("/")) ? "+" : "/");
}

// A null place is outsourcing.
function verdict(plan, block, place, words) {
  if (!place) return { text: `${block.label}: ${words.outsourced}`, hits: [], refusal: null };
  const { blocks, closed, isAllowed, ruledOut } = obstacles(plan, block, place);
  const [bay, spot] = [plan.bays[place.bay], spotWords(plan, block, place)];
  const corner = [`${metres(place.position)} m`, bay.wide && worded(words.across, { metres: metres(place.across) }), place.rotated && words.turned].filter(Boolean).join(", ");
  const where = worded(words.from, { place: spot ? `${spot} (${corner})` : `${bay.name} ${corner}`.trim(), start: dayText(plan, place.start) });
  const clash = (clashes, message) => clashes.slice(0, MOST_CLASHES).map(({ other, day }) => worded(message, { name: other.label, day: dayText(plan, day) })).join("\n");
  const refusal = block.refusals[place.bay] ? worded(words.refused, { bay: bay.name, reason: block.refusals[place.bay] })
    : (!isAllowed && block.needsRoad && words.road) || clash(closed, words.closed) || clash(blocks, words.overlap) || (ruledOut && words.ruledOut) || null;
  return { text: [`${block.label}: ${where}`, refusal].filter(Boolean).join("\n"), hits: blocks.map(({ other }) => other), refusal };
}
