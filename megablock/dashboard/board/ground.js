// The map of the yard in an SVG: bays, roads, spots and closed ground. A box is [left, right, top, bottom] in pixels.

const MAP_MARGIN = 24;

function turned([x, y], angle) {
  return [[x, y], [-y, x], [-x, -y], [y, -x]][((angle / 90) % 4 + 4) % 4];
}

function boxAttributes([left, right, top, bottom]) {
  return { x: left.toFixed(1), y: top.toFixed(1), width: (right - left).toFixed(1), height: (bottom - top).toFixed(1) };
}

class Ground {
  // `lens` is how far it is zoomed in, and which shares of the map lie in the middle.
  constructor(svg, map, lens = { scale: 1, x: 0.5, y: 0.5 }) {
    Object.assign(this, { svg, map, width: svg.clientWidth, height: svg.clientHeight });
    const [left, right, bottom, top] = map.bounds;
    this.size = [right - left, top - bottom];
    this.metre = lens.scale * Math.max(1e-6, Math.min((this.width - 2 * MAP_MARGIN) / this.size[0], (this.height - 2 * MAP_MARGIN) / this.size[1]));
    this.middle = [left + lens.x * this.size[0], bottom + lens.y * this.size[1]];
  }

  pixel([x, y]) {
    return [this.width / 2 + (x - this.middle[0]) * this.metre, this.height / 2 - (y - this.middle[1]) * this.metre];
  }

  // The point of the map under the pointer.
  under(event) {
    const { left, top } = this.svg.getBoundingClientRect();
    return [this.middle[0] + (event.clientX - left - this.width / 2) / this.metre, this.middle[1] - (event.clientY - top - this.height / 2) / this.metre];
  }

  onMap(bay, point) {
    const { x, y, angle } = this.map.frames[bay];
    const [right, up] = turned(point, angle);
    return [x + right, y + up];
  }

  inBay(bay, [right, up]) {
    const { x, y, angle } = this.map.frames[bay];
    return turned([right - x, up - y], -angle);
  }

  nearestBay(point) {
    return least([...this.map.frames.keys()], (bay) => {
      const [{ length, depth }, [along, across]] = [this.map.frames[bay], this.inBay(bay, point)];
      return [Math.hypot(along - clamp(along, 0, length), across - clamp(across, 0, depth))];
    });
  }

  between(one, other) {
    const [[x, y], [toX, toY]] = [this.pixel(one), this.pixel(other)];
    return [Math.min(x, toX), Math.max(x, toX), Math.min(y, toY), Math.max(y, toY)];
  }

  mapBox([left, right, bottom, top]) {
    return this.between([left, bottom], [right, top]);
  }

  // In a row it lies in the middle, with its own `width` if the row has one too.
  box(bay, [left, right, front, back], width = null) {
    const { depth, hasWidth } = this.map.frames[bay];
    const inset = width && hasWidth ? Math.max(0, depth - width) / 2 : 0;
    const across = back > 1e6 ? [inset, depth - inset] : [front, back];
    return this.between(this.onMap(bay, [left, across[0]]), this.onMap(bay, [right, across[1]]));
  }

  isInView([left, right, top, bottom]) {
    return right > 0 && left < this.width && bottom > 0 && top < this.height;
  }

  // `closures` tells of each piece of closed ground whether it is drawn "now", "later" or not at all.
  draw(closures) {
    const { svg, map } = this;
    svg.replaceChildren();
    const hatch = add(add(svg, "defs"), "pattern", { id: "hatch", width: 7, height: 7, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" });
    add(hatch, "rect", { width: 7, height: 7, fill: "#c9ced6" });
    add(hatch, "rect", { width: 1.5, height: 7, fill: "#8592a0" });
    for (const road of map.roads) add(svg, "rect", { class: "road", ...boxAttributes(this.mapBox(road)) });
    this.names = map.frames.map((frame, bay) => {
      const box = this.box(bay, [0, frame.length, 0, frame.depth]);
      add(svg, "rect", { class: "ground", "data-bay": bay, ...boxAttributes(box) });
      return add(svg, "text", { class: "bay-name", "data-bay": bay, x: box[0], y: box[2] - 4 - frame.above * Math.max(1, this.metre / map.metre) }, frame.title);
    });
    for (const [point, text] of map.rulers) add(svg, "text", { class: "ruler", x: this.pixel(point)[0], y: this.pixel(point)[1] }, text);
    for (const spot of map.spots) add(svg, "rect", { class: "spot", ...boxAttributes(this.mapBox(spot.rect)) });
    this.labels = new Labels();
    for (const closure of map.closed.filter(closures)) {
      const box = this.mapBox(closure.rect);
      add(add(svg, "rect", { class: `closed ${closures(closure)}`, fill: "url(#hatch)", ...boxAttributes(box) }), "title", {}, closure.title);
      if (closure.name) this.labels.add(svg, box, [[closure.name], closure.name.split(" ")]);
    }
  }

  // After the blocks, which would hide them.
  nameSpots() {
    for (const spot of this.map.spots) {
      const [left, right, top, bottom] = this.mapBox(spot.rect);
      const wide = 7 * lettersOf(spot.name);
      const corners = [bottom - 11, top + 2].flatMap((y) => [left + 2, right - wide - 2].map((x) => [x, x + wide, y, y + 9]));
      const [x, , , y] = least(corners, (box) => [this.labels.covered(box)]);
      if (Math.min(right - left, bottom - top) > 12) add(this.svg, "text", { class: "spot-name", x, y }, spot.name);
    }
  }
}
