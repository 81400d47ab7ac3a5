// The board: its controls, and talking to Streamlit. One Board lives as long as its element.

const ZOOM_STEP = 1.5;
const LEAST_HEIGHT = 400;
const WIDE_PIXELS = 1500; // from here on, two charts stand abreast
const MOST_SUGGESTED = 40;
const boards = new WeakMap();

function fill(select, options, value) {
  const wanted = JSON.stringify(options);
  if (select.dataset.options !== wanted) select.replaceChildren(...options.map(([code, text]) => new Option(text, code)));
  select.dataset.options = wanted;
  select.value = value;
  select.hidden = options.length < 2;
}

class Board {
  constructor(root) {
    this.root = root.querySelector(".board");
    this.part = (name) => this.root.querySelector(`.${name}`);
    this.panes = [];
    this.unanswered = [];
    this.wireControls();
    this.resizes = new ResizeObserver(() => this.data && this.fit());
  }

  wireControls() {
    const view = (change) => (event) => {
      change(this.zoom, event.target.value);
      this.drawSoon();
    };
    const clicks = {
      back: view((zoom) => zoom.stepMonths(-1)),
      on: view((zoom) => zoom.stepMonths(1)),
      home: view((zoom) => (zoom.showDays(...this.data.opening), zoom.showMetres(0, 1))),
      whole: view((zoom) => (zoom.showDays(this.data.first, this.data.end), zoom.showMetres(0, 1))),
      "more-days": view((zoom) => zoom.scaleDays(ZOOM_STEP)),
      "fewer-days": view((zoom) => zoom.scaleDays(1 / ZOOM_STEP)),
      "more-metres": view((zoom) => zoom.scaleMetres(ZOOM_STEP)),
      "fewer-metres": view((zoom) => zoom.scaleMetres(1 / ZOOM_STEP)),
      swap: () => this.send({ timeAcross: !this.data.timeAcross }),
      picture: () => this.savePicture(),
    };
    for (const [name, click] of Object.entries(clicks)) this.part(name).onclick = click;
    this.part("stops").onchange = view((zoom, value) => value && zoom.showDays(...JSON.parse(value)));
    this.part("colour").onchange = (event) => this.send({ colour: event.target.value });
    this.part("ship").onchange = (event) => this.light(event.target.value);
    const find = this.part("find");
    find.onfocus = () => (find.select(), this.suggest(""));
    find.oninput = (event) => (event.inputType?.match(/Text$|^delete|Paste$/) && event.inputType !== "insertReplacementText"
      ? this.suggest(find.value) : this.find(find.value));
    find.onkeydown = (event) => event.key === "Enter" && this.find(find.value);
    const strip = this.part("overview");
    const centre = view((zoom) => zoom.showDays(this.stripDay - zoom.days / 2, this.stripDay + zoom.days / 2));
    strip.onpointerdown = strip.onpointermove = (event) => {
      if (event.buttons !== 1) return;
      strip.setPointerCapture(event.pointerId);
      this.stripDay = dayInOverview(strip, this.data, event);
      centre(event);
    };
  }

  async receive(sent, setStateValue) {
    this.tell = (events) => setStateValue("events", events);
    this.latest = sent;
    this.Plotly ??= await loadPlotly(sent.plotly);
    this.resizes.observe(this.root.getRootNode().host.closest("[data-testid=stMainBlockContainer]"));
    this.catchUp();
  }

  // Never under the planner's hand, and never with a plan that has yet to hear of an edit.
  catchUp() {
    const sent = this.latest;
    this.unanswered = this.unanswered.filter((event) => event.number > sent.answered);
    if (this.holding || this.unanswered.length || sent === this.applied) return;
    const [before, isNew] = [this.applied, sent.drawing !== this.applied?.drawing || this.edited];
    [this.applied, this.edited] = [sent, false];
    this.data = Object.assign(isNew ? JSON.parse(sent.drawing) : this.data, sent, { drawing: null });
    this.zoom?.keep();
    this.zoom = new Zoom(this.data);
    if (this.data.main && !sameKey(sent.selected, this.selected)) {
      this.selected = sent.selected;
      if (this.reveal(sent.selected, false) && (before || sent.reveal)) this.drawSoon();
      else this.zoom = new Zoom(this.data);
    }
    if (isNew) this.label();
    if (isNew) this.fit(true);
    else this.decorate();
  }

  send(event) {
    // Streamlit may skip one of two quick messages, so each carries all that are not yet answered.
    this.count = Math.max(this.count ?? 0, this.latest.answered) + 1;
    this.unanswered.push({ ...event, number: this.count });
    this.edited ||= "spot" in event;
    this.tell([...this.unanswered]);
  }

  letGo() {
    this.holding = false;
    this.catchUp();
  }

  pick(block, more = {}) {
    this.selected = block?.key ?? null;
    this.decorate();
    if (!this.data.main) return;
    this.send({ block: this.selected, ...more });
    // The block's panel is in the sidebar.
    if (block && document.querySelector("[data-testid=stSidebar][aria-expanded=false]")) {
      document.querySelector("[data-testid=stExpandSidebarButton]")?.click();
    }
  }

  // The closest fits first. Spaces and capitals do not count.
  matches(text) {
    const bare = (name) => name.toLowerCase().replace(/\s+/g, "");
    const [wanted, blocks] = [bare(text), this.data.plans.at(-1).blocks];
    const closeness = (block) => [bare(block.label) === wanted, bare(block.key[1]) === wanted, true].indexOf(true);
    return blocks.filter((block) => bare(block.label).includes(wanted)).sort((a, b) => closeness(a) - closeness(b));
  }

  suggest(text) {
    const names = this.matches(text).slice(0, MOST_SUGGESTED).map((block) => new Option(block.label));
    this.root.querySelector("datalist").replaceChildren(...names);
  }

  // Enter again goes on to the next block that fits.
  find(text) {
    if (!text.trim()) return;
    const found = this.matches(text);
    const exact = found[0]?.label === text.trim();
    const turn = exact ? 0 : (found.findIndex((block) => sameKey(block.key, this.selected)) + 1) % found.length;
    this.say(found.length ? (found.length > 1 && !exact ? `${found[turn].label} (${turn + 1}/${found.length})` : "") : this.data.words.notFound, !found.length);
    if (!found.length) return;
    this.reveal(found[turn].key, true);
    this.pick(found[turn]);
    this.drawSoon();
  }

  reveal(key, centre) {
    const boxes = this.data.plans.at(-1).blocks.find((block) => sameKey(block.key, key))?.boxes;
    const { first, left } = this.zoom;
    if (boxes?.length) this.zoom.reveal([...boxes.at(-1).slice(0, 2), boxes[0][2], boxes.at(-1)[3]], this.data.width, centre);
    return first !== this.zoom.first || left !== this.zoom.left;
  }

  light(ship) {
    const own = this.data.plans.at(-1).blocks.filter((block) => block.key[0] === ship && block.boxes.length);
    this.zoom.ship = this.part("ship").value = ship;
    if (ship && own.length && !own.some((block) => this.panes.at(-1).elements.has(block))) {
      const first = Math.min(...own.map((block) => block.boxes[0][2]));
      this.zoom.showDays(first, first + this.zoom.days);
    }
    this.drawSoon();
  }

  label() {
    const { data, zoom } = this;
    const { words } = data;
    for (const each of this.root.querySelectorAll("[data-word]")) each.ariaLabel = each.title = each.placeholder = words[each.dataset.word];
    for (const each of this.root.querySelectorAll("[data-text]")) each.textContent = words[each.dataset.text];
    const ships = [...new Set(data.plans.at(-1).blocks.map((block) => block.key[0]))].filter(Boolean).sort();
    if (!ships.includes(zoom.ship)) zoom.ship = "";
    fill(this.part("ship"), [["", words.allShips], ...ships.map((ship) => [ship, ship])], zoom.ship);
    fill(this.part("colour"), data.colours, data.colour);
    fill(this.part("stops"), [["", words.stops], ...data.stops.map(([name, ...days]) => [JSON.stringify(days), name])], "");
    this.part("swap").hidden = this.part("picture").hidden = !data.main;
  }

  // The board takes what is left of the window, and a comparison a whole window.
  fit(anyway = false) {
    const scrolled = document.querySelector("[data-testid=stMain]")?.scrollTop ?? 0;
    const top = this.data.main ? this.root.getBoundingClientRect().top + scrolled : 70;
    const height = Math.max(LEAST_HEIGHT * (this.data.main ? 1 : 1.6), Math.floor(window.innerHeight - top - 10));
    const size = `${this.root.clientWidth} ${height}`;
    if (size === this.size && !anyway) return;
    this.size = size;
    this.root.style.height = `${height}px`;
    this.root.classList.toggle("wide", this.root.clientWidth >= WIDE_PIXELS);
    this.draw();
  }

  drawSoon() {
    this.zoom.keep();
    this.frame ??= requestAnimationFrame(() => this.draw());
  }

  draw() {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    if (!this.root.clientWidth) return;
    const { data, zoom } = this;
    while (this.panes.length < data.plans.length) {
      this.panes.push(new Gestures(this, new Pane(this.part("panes"))).pane);
    }
    const { color, fontFamily } = getComputedStyle(this.root);
    const look = { ...data, font: { color, family: fontFamily, size: 12 } };
    data.plans.forEach((plan, number) => this.panes[number].draw(this.Plotly, plan, zoom, look));
    drawOverview(this.part("overview"), data, zoom);
    this.drawLegend();
    this.decorate();
    this.root.dataset.days = `${dayText(data, Math.round(zoom.first))} ${dayText(data, Math.round(zoom.end))}`;
  }

  decorate() {
    for (const pane of this.panes) pane.decorate(this.selected, this.zoom.ship, this.data.main && !this.data.cannotEdit);
  }

  // Only of what is in view, where no two ships share a colour.
  drawLegend() {
    const named = new Map(this.panes.flatMap((pane) => pane.traces).filter((trace) => trace.name).map((trace) => [trace.name, trace]));
    const ships = new Set([...this.part("ship").options].map((option) => option.value));
    this.part("legend").replaceChildren(...[...named].map(([markup, trace]) => {
      const name = markup.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");
      const isShip = trace.type === "bar" && this.data.colour === "ship" && ships.has(name);
      const [entry, swatch] = [isShip ? "button" : "span", "i"].map((tag) => document.createElement(tag));
      const { color, width, dash } = trace.line ?? {};
      swatch.style.background = trace.marker?.color ?? (trace.customdata ? "#d3d7dc" : "");
      if (trace.line) swatch.style.border = `${Math.min(width, 3)}px ${{ dot: "dotted", dash: "dashed" }[dash] ?? "solid"} ${color}`;
      swatch.classList.toggle("line", Boolean(trace.line) && !trace.customdata);
      entry.append(swatch, name);
      entry.classList.toggle("lit", isShip && name === this.zoom.ship);
      if (isShip) entry.onclick = () => this.light(name === this.zoom.ship ? "" : name);
      return entry;
    }), this.data.caption ?? "");
  }

  say(text, refused = false) {
    const status = this.part("status");
    status.textContent = text;
    status.classList.toggle("refused", refused);
    clearTimeout(this.fading);
    if (!this.holding) this.fading = setTimeout(() => (status.textContent = ""), 6000);
  }

  point(block, plan, event) {
    const tip = this.part("tip");
    tip.hidden = !block;
    if (!block) return;
    const days = [block.spot?.start ?? block.earliest, block.finish].map((day) => dayText(plan, day)).join(" → ");
    tip.textContent = `${block.label}\n${block.ground}\n${days}\n${block.note}`;
    const frame = this.root.getBoundingClientRect();
    const [x, y] = [event.clientX - frame.left, event.clientY - frame.top];
    tip.style.left = `${x + tip.offsetWidth + 20 > frame.width ? x - tip.offsetWidth - 14 : x + 14}px`;
    tip.style.top = `${Math.min(y + 14, frame.height - tip.offsetHeight)}px`;
  }

  savePicture() {
    const { traces, layout } = this.panes[0];
    const onPaper = {
      ...layout, showlegend: true, paper_bgcolor: "#fff", font: { ...layout.font, color: "#1c2530" },
      legend: { orientation: "h", x: 0, y: 1, yref: "container", yanchor: "top" }, margin: { ...layout.margin, t: 80 },
    };
    const size = { width: layout.width, height: layout.height + 60, scale: 2 };
    this.Plotly.downloadImage({ data: traces, layout: onPaper }, { ...size, format: "png", filename: this.data.fileName });
  }
}

export default function ({ data, parentElement, setStateValue }) {
  if (!boards.has(parentElement)) boards.set(parentElement, new Board(parentElement));
  const board = boards.get(parentElement);
  const refit = () => board.data && board.fit();
  window.addEventListener("resize", refit);
  board.receive(data, setStateValue);
  board.stopListening?.();
  board.stopListening = () => window.removeEventListener("resize", refit);
  return () => {
    board.stopListening();
    board.resizes.disconnect();
  };
}
