// Writes on the boxes of a floor, where a block that is to come may lie over one that is there.

const [LARGEST_TYPE, SMALLEST_TYPE, LETTER, LINE] = [12, 7.5, 0.6, 1.15];
// As shares of the room to spare, in the order in which they are tried.
const MIDDLE_FIRST = [[0.5, 0.5], [0.5, 0], [0.5, 1], [0, 0], [1, 0], [0, 1], [1, 1]];
const BOTTOM_FIRST = [[1, 1], [0, 1], [0.5, 1], [1, 0], [0, 0], [0.5, 0], [0.5, 0.5]];

function lettersOf(text) {
  return text.length + (text.match(/[\u1100-\u11ff\u2e80-\ud7ff\uff00-\uffef]/g)?.length ?? 0) * 0.7;
}

class Labels {
  boxes = [];

  // The first of the `wordings` that can be read there, where it covers least of the others.
  add(parent, [left, right, top, bottom], wordings, { anchors = MIDDLE_FIRST, largest = LARGEST_TYPE, mayCover = true } = {}) {
    for (const lines of wordings) {
      const needed = [LETTER * Math.max(...lines.map(lettersOf)), LINE * lines.length];
      const fitting = (along, across, most) => Math.min((along - 3) / needed[0], (across - 1) / needed[1], most);
      const sizes = [fitting(right - left, bottom - top, largest), fitting(bottom - top, right - left, largest - 2.5)];
      const [upright, size] = [sizes[1] > sizes[0], Math.max(...sizes)];
      if (size < SMALLEST_TYPE) continue;
      const [wide, tall] = (upright ? needed.toReversed() : needed).map((side) => side * size + 2);
      const box = least(anchors.map(([x, y]) => [left + x * (right - left - wide), top + y * (bottom - top - tall)])
        .map(([x, y]) => [x, x + wide, y, y + tall]), (each) => [this.covered(each)]);
      if (!mayCover && this.covered(box) > (wide * tall) / 8) continue;
      this.boxes.push(box);
      const middle = `translate(${((box[0] + box[1]) / 2).toFixed(1)} ${((box[2] + box[3]) / 2).toFixed(1)})`;
      const text = add(parent, "text", { class: "label", "font-size": size.toFixed(1), transform: `${middle} rotate(${upright ? -90 : 0})` });
      lines.forEach((line, n) => add(text, "tspan", { x: 0, y: ((n - (lines.length - 1) / 2) * LINE * size).toFixed(1) }, line));
      return text;
    }
    return null;
  }

  covered(box) {
    const shared = (other, n) => Math.max(0, Math.min(box[n + 1], other[n + 1]) - Math.max(box[n], other[n]));
    return this.boxes.reduce((sum, other) => sum + shared(other, 0) * shared(other, 2), 0);
  }
}
