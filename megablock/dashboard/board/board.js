// The board: its controls, and talking to Streamlit. One Board lives as long as its element.

const ZOOM_STEP = 1.5;
const LEAST_HEIGHT = 400;
const WIDE_PIXELS = 1500; // from here on, two charts stand abreast
const MOST_SUGGESTED = 40;
const DOUBLE_CLICK_MS = 400;
const PLAY_MS = 350; // a day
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
    this.floor = new Floor(this.part("floors"));
    this.hand = new Hand(this, this.floor);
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
      "over-time": () => this.lookFromAbove(false),
      "from-above": () => this.lookFromAbove(true),
      "day-back": () => this.showDay(this.zoom.day - 1),
      "day-on": () => this.showDay(this.zoom.day + 1),
      "home-day": () => ((this.zoom.lens = WHOLE_FLOOR), this.showDay(this.data.day)),
      play: () => this.playOrPause(),
      back: view((zoom) => zoom.stepMonths(-1)),
      on: view((zoom) => zoom.stepMonths(1)),
      home: view((zoom) => (zoom.showDays(...this.data.opening), zoom.showMetres(0, 1))),
      whole: view((zoom) => (zoom.showDays(this.data.first, this.data.end), zoom.showMetres(0, 1))),
      "more-days": view((zoom) => zoom.scaleDays(ZOOM_STEP)),
      "fewer-days": view((zoom) => zoom.scaleDays(1 / ZOOM_STEP)),
      "more-metres": view((zoom) => zoom.scaleMetres(ZOOM_STEP)),
      "fewer-metres": view((zoom) => zoom.scaleMetres(1 / ZOOM_STEP)),
      swap: () => this.send({ timeAcross: !this.data.timeAcross }),
      picture: () => (this.zoom.above ? saveFloor(this.floor.svg, this.part("day").value, this.data.fileName)
        : saveChart(this.Plotly, this.panes[0], this.data.fileName)),
    };
    for (const [name, click] of Object.entries(clicks)) this.part(name).onclick = click;
    this.part("stops").onchange = view((zoom, value) => {
      const [first, end, day] = JSON.parse(value || "[]");
      if (!value) return;
      zoom.showDays(first, end);
      zoom.day = day;
    });
    this.part("day").onfocus = (event) => (this.pause(), event.target.select());
    this.part("day").onchange = (event) => this.goToDay(event.target.value);
    this.part("colour").onchange = (event) => this.send({ colour: event.target.value });
    this.part("ship").onchange = (event) => this.light(event.target.value);
    const find = this.part("find");
    find.onfocus = () => (find.select(), this.suggest(""));
    find.oninput = (event) => (event.inputType?.match(/Text$|^delete|Paste$/) && event.inputType !== "insertReplacementText"
      ? this.suggest(find.value) : this.find(find.value));
    find.onkeydown = (event) => event.key === "Enter" && this.find(find.value);
    const strip = this.part("overview");
    strip.onpointerdown = strip.onpointermove = (event) => {
      if (event.buttons !== 1) return;
      strip.setPointerCapture(event.pointerId);
      const [{ zoom }, day] = [this, dayInOverview(strip, this.data, event)];
      if (zoom.above) zoom.day = day;
      else zoom.showDays(day - zoom.days / 2, day + zoom.days / 2);
      this.drawSoon();
    };
  }

  receive(sent, setStateValue) {
    this.tell = (events) => setStateValue("events", events);
    this.latest = sent;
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
    this.edited ||= "place" in event;
    this.tell([...this.unanswered]);
  }

  letGo(refusal) {
    this.holding = false;
    this.say(refusal ? `${refusal} ${this.data.words.wentBack}` : "", true);
    this.hint("");
    this.catchUp();
  }

  lookFromAbove(above) {
    this.pause();
    this.zoom.lookFromAbove(above);
    if (!above || this.panes.some((pane) => [...pane.elements.keys()].some((block) => sameKey(block.key, this.selected)))) {
      this.reveal(this.selected, false);
    }
    this.drawSoon();
  }

  showDay(day) {
    this.zoom.day = day;
    this.drawSoon();
  }

  goToDay(text) {
    const { data } = this;
    const day = typedDay(data, text, this.zoom.day);
    const isWithin = data.first <= day && day < data.end;
    this.say(isWithin ? "" : worded(data.words.noDay, { first: dayText(data, data.first), last: dayText(data, data.end - 1) }), true);
    this.showDay(isWithin ? day : this.zoom.day);
  }

  playOrPause() {
    if (this.playing) return this.pause();
    if (this.zoom.day === this.data.end - 1) this.showDay(this.data.first);
    this.playing = setInterval(() => {
      if (this.root.isConnected) this.showDay(this.zoom.day + 1);
      if (this.zoom.day >= this.data.end - 1 || !this.root.isConnected) this.pause();
    }, PLAY_MS);
    return Object.assign(this.part("play"), { textContent: "❚❚", ariaPressed: true });
  }

  pause() {
    this.playing = clearInterval(this.playing);
    Object.assign(this.part("play"), { textContent: "▶", ariaPressed: false });
  }

  whyFixed(block) {
    return block.fixed ? this.data.words.fixed[block.stance] : this.data.cannotEdit;
  }

  // A second click soon after the first locks the block, or unlocks it.
  click(block, event) {
    const again = block && this.lastClick?.label === block.label && event.timeStamp - this.lastClick.at < DOUBLE_CLICK_MS;
    this.lastClick = block && !again ? { label: block.label, at: event.timeStamp } : null;
    this.zoom.keep();
    this.pick(block, again ? { lock: true } : {});
  }

  // It is shown there at once, and the server has the last word.
  put(block, place) {
    block.place = place;
    if (place && this.zoom.above && place.start > this.zoom.day) this.zoom.day = place.start;
    this.zoom.keep();
    this.pick(block, { place });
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

  // Tells whether the view had to move.
  reveal(key, centre) {
    const [{ zoom, data }, block] = [this, this.data.plans.at(-1).blocks.find((each) => sameKey(each.key, key))];
    const before = JSON.stringify([zoom.first, zoom.left, zoom.day, zoom.lens]);
    if (!block?.boxes.length) return false;
    const [{ boxes }, start] = [block, block.place?.start ?? block.earliest];
    if (!zoom.above) zoom.reveal([...boxes.at(-1).slice(0, 2), boxes[0][2], boxes.at(-1)[3]], data.width, centre);
    else if (zoom.day < start || zoom.day >= block.finish) zoom.day = start;
    if (zoom.above && block.place && this.floor.ground) {
      const [[x, y], [left, right, bottom, top]] = [this.hand.middleOf(block, block.place), data.map.bounds];
      zoom.lookAt((x - left) / (right - left), (y - bottom) / (top - bottom));
    }
    return before !== JSON.stringify([zoom.first, zoom.left, zoom.day, zoom.lens]);
  }

  light(ship) {
    const own = this.data.plans.at(-1).blocks.filter((block) => block.key[0] === ship && block.boxes.length);
    this.zoom.ship = this.part("ship").value = ship;
    if (ship && own.length && !own.some((block) => this.views.at(-1).elements.has(block))) {
      const first = Math.min(...own.map((block) => block.boxes[0][2]));
      if (this.zoom.above) this.zoom.day = first;
      else this.zoom.showDays(first, first + this.zoom.days);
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
    const height = Math.max(LEAST_HEIGHT * (this.data.main ? 1 : 1.6), Math.ceil((window.innerHeight * 2) / 3), Math.floor(window.innerHeight - top - 10));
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

  get views() {
    return this.zoom.above ? [this.floor] : this.panes;
  }

  draw() {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    if (!this.root.clientWidth || this.holding) return;
    const { data, zoom } = this;
    if (!zoom.above && !this.Plotly) {
      delete this.root.dataset.days;
      loadPlotly(data.plotly).then((Plotly) => Object.assign(this, { Plotly }).draw());
      return;
    }
    this.root.classList.toggle("above", zoom.above);
    [this.part("from-above").ariaPressed, this.part("over-time").ariaPressed] = [zoom.above, !zoom.above];
    this.part("day").value = dayText(data, zoom.day);
    if (zoom.above) this.drawFloor();
    else this.drawCharts();
    drawOverview(this.part("overview"), data, zoom);
    this.drawLegend();
    this.decorate();
    this.root.dataset.days = `${dayText(data, Math.round(zoom.first))} ${dayText(data, Math.round(zoom.end))}`;
  }

  // The view that is hidden is emptied, so that each block is on the page once.
  drawFloor() {
    for (const pane of this.panes) pane.sheet.replaceChildren();
    this.floor.draw(this.data, this.zoom);
  }

  drawCharts() {
    const { data, floor } = this;
    for (const part of [floor.svg, floor.stays.element]) part.replaceChildren();
    while (this.panes.length < data.plans.length) this.panes.push(new Gestures(this, new Pane(this.part("panes"))).pane);
    const { color, fontFamily } = getComputedStyle(this.root);
    const look = { ...data, font: { color, family: fontFamily, size: 12 } };
    data.plans.forEach((plan, number) => this.panes[number].draw(this.Plotly, plan, this.zoom, look));
  }

  decorate() {
    const { data, zoom } = this;
    for (const view of this.views.filter((each) => each.plan)) view.decorate(this.selected, zoom.ship, data.main && !data.cannotEdit, zoom.chosenDay);
  }

  // Only of what is in view, where no two ships share a colour.
  drawLegend() {
    const [legend, ships] = [this.part("legend"), new Set([...this.part("ship").options].map((option) => option.value))];
    const entries = new Map(this.views.flatMap((view) => view.legend()).map((entry) => [entry.name, entry]));
    legend.replaceChildren();
    if (this.zoom.above) addHtml(legend, "b", "", this.data.plans.map((plan) => plan.title).join(" → ")).hidden = this.data.main;
    for (const { name, fill, line, isGroup } of entries.values()) {
      const isShip = isGroup && this.data.colour === "ship" && ships.has(name);
      const entry = addHtml(legend, isShip ? "button" : "span", isShip && name === this.zoom.ship ? "lit" : "");
      if (fill || line) {
        const border = line && `${Math.min(line.width, 3)}px ${{ dot: "dotted", dash: "dashed" }[line.dash] ?? "solid"} ${line.color}`;
        Object.assign(addHtml(entry, "i", fill ? "" : "line").style, { background: fill, border });
      }
      entry.append(name);
      if (isShip) entry.onclick = () => this.light(name === this.zoom.ship ? "" : name);
    }
    legend.append(this.data.caption ?? "");
  }

  hint(text) {
    this.part("hint").textContent = text;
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
    const days = [block.place?.start ?? block.earliest, block.finish].map((day) => dayText(plan, day)).join(" → ");
    tip.textContent = `${block.label}\n${block.ground}\n${days}\n${block.note}`;
    const frame = this.root.getBoundingClientRect();
    const [x, y] = [event.clientX - frame.left, event.clientY - frame.top];
    tip.style.left = `${x + tip.offsetWidth + 20 > frame.width ? x - tip.offsetWidth - 14 : x + 14}px`;
    tip.style.top = `${Math.min(y + 14, frame.height - tip.offsetHeight)}px`;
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
