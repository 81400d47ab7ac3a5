// The yard's own drawing: bays are dragged by their names and turned, and ground is dragged out.

const EDGE_PIXELS = 6;
const yards = new WeakMap();

class YardDrawing {
  constructor(root) {
    [this.svg, this.told] = [".floor", ".told"].map((name) => root.querySelector(name));
    this.svg.onpointerdown = (event) => this.press(event);
    this.svg.onpointermove = (event) => this.drag && this.move(event);
    this.svg.onpointerup = () => this.release();
    this.svg.onpointercancel = () => this.draw();
    new ResizeObserver(() => this.data && this.draw()).observe(this.svg);
  }

  draw() {
    const { svg, data } = this;
    this.drag = null;
    this.ground = new Ground(svg, data.map, { scale: data.movable ? 0.9 : 1, x: 0.5, y: 0.5 });
    this.ground.draw(({ lasting }) => (lasting ? "now" : "later"));
    this.ground.nameSpots();
    this.ground.names.forEach((name, bay) => {
      if (!data.movable) return;
      name.textContent = `⠿ ${name.textContent}`;
      const { x, y, width, height } = name.getBBox();
      const turn = add(svg, "g", { class: "turn", "data-bay": bay, role: "button", "aria-label": data.words.turn, transform: `translate(${x + width + 13} ${y + height / 2 - 1})` });
      add(turn, "title", {}, data.words.turn);
      add(turn, "circle", { r: 8 });
      add(turn, "text", {}, "↺");
    });
    this.ghost = add(svg, "rect", { class: "ghost" });
    this.told.textContent = data.words.how;
  }

  send(event) {
    this.count = Math.max(this.count ?? 0, this.data.answered) + 1;
    this.tell([{ ...event, number: this.count }]);
  }

  // All keep their places, so that none is laid out anew.
  place(bay, change) {
    this.send({ bays: this.data.map.frames.map((frame, n) => ({ ...frame, ...(n === bay ? change : {}) })).map(({ x, y, angle }) => [Math.round(x), Math.round(y), angle]) });
  }

  press(event) {
    const [from, handle] = [this.ground.under(event), event.target.closest(".turn, .bay-name")];
    if (event.button !== 0 || !(handle ? this.data.movable : event.target.closest(".ground, .closed"))) return;
    const bay = handle ? Number(handle.dataset.bay) : this.ground.nearestBay(from);
    const { length, depth, angle } = this.data.map.frames[bay];
    if (handle?.matches(".turn")) {
      const [middle, arm] = [this.ground.onMap(bay, [length / 2, depth / 2]), turned([length / 2, depth / 2], angle + 90)];
      this.place(bay, { x: middle[0] - arm[0], y: middle[1] - arm[1], angle: (angle + 90) % 360 });
    } else {
      this.drag = { bay, from, moves: Boolean(handle) };
      this.svg.setPointerCapture(event.pointerId);
    }
  }

  move(event) {
    const { drag, ground, data } = this;
    const [frame, at] = [data.map.frames[drag.bay], ground.under(event)];
    let box;
    if (drag.moves) {
      const [right, up] = at.map((value, n) => value - drag.from[n]);
      drag.change = { x: frame.x + right, y: frame.y + up };
      box = ground.box(drag.bay, [0, frame.length, 0, frame.depth]).map((side, n) => side + (n < 2 ? right : -up) * ground.metre);
    } else {
      const sides = [frame.length, frame.depth].flatMap((end, axis) => [drag.from, at].map((point) => {
        const value = ground.inBay(drag.bay, point)[axis];
        const reach = EDGE_PIXELS / ground.metre;
        return value < reach ? 0 : value > end - reach ? end : Math.round(value);
      }).sort((one, other) => one - other));
      const [left, right, front, back] = sides;
      drag.area = left < right && (front < back || !frame.wide) ? sides : null;
      box = ground.box(drag.bay, frame.wide ? sides : [left, right, 0, frame.depth]);
      this.told.textContent = `${frame.title}: ${left}–${right}${frame.wide ? ` × ${front}–${back}` : ""} m`;
    }
    for (const [name, value] of Object.entries(boxAttributes(box))) this.ghost.setAttribute(name, value);
  }

  release() {
    const { bay, change, area } = this.drag ?? {};
    this.drag = null;
    if (change) this.place(bay, change);
    else if (area) this.send({ area, bay: this.data.map.frames[bay].name });
    else this.draw();
  }
}

export default function ({ data, parentElement, setStateValue }) {
  if (!yards.has(parentElement)) yards.set(parentElement, new YardDrawing(parentElement));
  const yard = Object.assign(yards.get(parentElement), { data, tell: (events) => setStateValue("events", events) });
  if (!yard.drag) yard.draw();
}
