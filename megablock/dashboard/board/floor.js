// The yard from above on one day. A comparison is its later plan, with where blocks were before.

const DAYS_AHEAD = 14;

class Floor {
  constructor(parent) {
    this.element = addHtml(parent, "div", "");
    this.svg = add(this.element, "svg", { class: "floor", tabindex: 0 });
    this.stays = new Stays(this.element);
  }

  draw(data, zoom) {
    const [plan, day, { svg }] = [data.plans.at(-1), zoom.day, this];
    const focused = this.element.contains(svg.getRootNode().activeElement) && svg.getRootNode().activeElement.dataset.number;
    Object.assign(this, { data, plan, day, ground: new Ground(svg, data.map, zoom.lens), elements: new Map() });
    svg.ariaLabel = data.words.floorKeys;
    this.ground.draw(({ first, end }) => end > day && (first <= day ? "now" : first <= day + DAYS_AHEAD && "later"));
    const tiles = plan.blocks.map((block, number) => this.tile(block, number)).filter((tile) => tile && this.ground.isInView(tile.box));
    const [here, coming] = [false, true].map((comes) => tiles.filter((tile) => tile.comes === comes));
    for (const tile of [...coming, ...here]) this.drawBlock(tile); // what is there takes the pointer first
    for (const { block, box } of coming) this.partsOf(block).push(add(svg, "rect", { class: "comes", ...boxAttributes(box) }));
    this.drawChanges(tiles);
    for (const tile of [...here, ...coming]) this.label(tile);
    this.ground.nameSpots();
    this.preview = add(svg, "g", { class: "preview" });
    this.handle = add(svg, "g");
    this.shown = tiles.map((tile) => tile.block);
    for (const [block, row] of this.stays.draw(data, day, this.shown)) this.partsOf(block).push(row);
    if (focused) (this.element.querySelector(`[data-number="${focused}"]`) ?? svg).focus({ preventScroll: true });
  }

  partsOf(block) {
    if (!this.elements.has(block)) this.elements.set(block, []);
    return this.elements.get(block);
  }

  tile(block, number, { day } = this) {
    const { place } = block;
    if (!place || block.finish <= day || place.start > day + DAYS_AHEAD) return null;
    const [patch, comes] = [patches(block, place).find((each) => each[5] > day), place.start > day];
    if (!patch) return null;
    return { block, number, comes, box: this.ground.box(place.bay, patch, block.width) };
  }

  drawBlock({ block, number, comes, box }) {
    const dimmed = this.data.marked && !block.mark;
    this.partsOf(block).push(add(this.svg, "rect", {
      class: `block ${block.stance}${comes ? " later" : ""}${dimmed ? " dimmed" : ""}`, fill: comes ? "transparent" : block.colour,
      ...boxAttributes(box), "data-number": number, "data-label": block.label, "aria-label": block.label, role: "button", tabindex: 0,
    }));
  }

  label({ block, comes, box }) {
    const { words, signs } = this.data;
    const left = block.finish - this.day;
    const note = comes ? dayText(this.plan, block.place.start).replace(/^\d{4}-/, "") : `${left <= DAYS_AHEAD ? "▲" : ""}${worded(words.daysShort, { days: left })}`;
    const [ship, name] = [block.key[0], `${comes ? "▼" : signs[block.stance] ?? ""}${block.key[1]}`];
    const wordings = comes ? [[`${name} ${note}`], [name, note], [name], ["▼"]]
      : [...(ship ? [[ship, name, note], [`${ship} ${name}`, note]] : []), [name, note], [name], [`…${name.slice(-5)}`]];
    const text = this.ground.labels.add(this.svg, box, wordings, comes ? { anchors: BOTTOM_FIRST, largest: 9.5, mayCover: false } : {});
    text?.classList.toggle("tag", comes);
    if (text) this.partsOf(block).push(text);
  }

  drawChanges(tiles) {
    const { data, svg } = this;
    const outline = (box, { color, width }, dash) => add(svg, "rect", { class: "mark", stroke: color, "stroke-width": width, "stroke-dasharray": dash, ...boxAttributes(box) });
    const now = new Map(tiles.map((tile) => [JSON.stringify(tile.block.key), tile]));
    this.marks = new Set();
    for (const { block, box } of tiles.filter((tile) => tile.block.mark)) {
      this.marks.add(block.mark);
      outline(box, { ...data.marks[block.mark], width: 3 }, "none");
    }
    for (const old of data.plans.length > 1 ? data.plans[0].blocks.filter((block) => ["moved", "went out", "dropped"].includes(block.mark)) : []) {
      const bay = this.plan.bays.findIndex(({ name }) => name === data.plans[0].bays[old.place?.bay]?.name);
      const [was, is] = [bay >= 0 && this.tile({ ...old, place: { ...old.place, bay } }), now.get(JSON.stringify(old.key))];
      if (!was) continue;
      const { color, sign } = data.marks[old.mark];
      this.marks.add(old.mark);
      outline(was.box, { color, width: 2 }, "2 3").classList.add("former");
      if (is) arrow(svg, was.box, is.box, color);
      else this.ground.labels.add(svg, was.box, [[sign + old.key[1]]], { anchors: BOTTOM_FIRST, largest: 10 })?.classList.add("tag", "gone");
    }
  }

  decorate(selected, ship, editable) {
    this.handle.replaceChildren();
    for (const [block, parts] of this.elements) {
      const chosen = sameKey(block.key, selected);
      for (const { classList } of parts) {
        classList.toggle("selected", chosen);
        classList.toggle("unlit", ship !== "" && block.key[0] !== ship && !chosen);
        classList.toggle("movable", editable && !block.fixed);
      }
      if (chosen) this.stays.reveal(parts.at(-1));
      const tile = chosen && editable && !block.fixed && this.tile(block);
      if (tile && rotations(this.plan.bays[block.place.bay], block).length > 1) {
        const [, x, y] = tile.box;
        const turn = add(this.handle, "g", { class: "turn", role: "button", "aria-label": this.data.words.turn, transform: `translate(${x} ${y})` });
        add(turn, "title", {}, this.data.words.turn);
        add(turn, "circle", { r: 10 });
        add(turn, "text", {}, "↻");
      }
    }
  }

  legend() {
    const { words, marks } = this.data;
    const groups = new Map(this.shown.filter((block) => block.group).map((block) => [block.group, block.colour]));
    return [
      ...this.data.groups.filter((name) => groups.has(name)).map((name) => ({ name, fill: groups.get(name), isGroup: true })),
      { name: `▲ ${words.leavesSoon}` },
      { name: `▼ ${words.comesSoon}`, fill: "transparent", line: { color: "#009e73", width: 2, dash: "dash" } },
      ...(this.data.map.roads.length ? [{ name: words.roadName, fill: "#c4a03c" }] : []),
      ...[...this.marks].map((kind) => ({ name: marks[kind].name, fill: "transparent", line: { color: marks[kind].color, width: 2 } })),
    ];
  }
}

function arrow(svg, from, to, stroke) {
  const [[x, y], [toX, toY]] = [from, to].map(([left, right, top, bottom]) => [(left + right) / 2, (top + bottom) / 2]);
  const [length, angle] = [Math.hypot(toX - x, toY - y), (Math.atan2(toY - y, toX - x) * 180) / Math.PI];
  // It ends at the block's edge, and so strikes out no name.
  const within = length * Math.min((to[1] - to[0]) / 2 / Math.abs(toX - x), (to[3] - to[2]) / 2 / Math.abs(toY - y));
  const [begins, ends] = [Math.min(0, length - within - 10), length - within];
  if (length) add(svg, "path", { class: "mark arrow", stroke, "stroke-width": 1.2, d: `M${begins},0H${ends}m-7,-4l7,4l-7,4`, transform: `translate(${x} ${y}) rotate(${angle})` });
}
