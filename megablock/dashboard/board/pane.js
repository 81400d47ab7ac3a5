// One chart. Plotly draws the part of the figure that is in view, and over it lies a sheet of
// clear shapes that take the pointer. So a drag redraws one shape, and never the figure.

const MARGIN = { l: 62, r: 8, t: 20, b: 36 };
const MARGIN_TIME_ACROSS = { l: 52, r: 30, t: 20, b: 36 };
const LEAST_NAME_PIXELS = 8;
const MOST_NAMED = 450; // more names than that could not be read, and are slow to draw

function loadPlotly(address) {
  window.megablockPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: address, onerror: reject });
    script.onload = () => resolve(window.Plotly);
    document.head.append(script);
  }).catch((error) => {
    window.megablockPlotly = null;
    throw error;
  });
  return window.megablockPlotly;
}

// A copy that has only these points, in every array however deep.
function onlyPoints(value, kept) {
  if (Array.isArray(value)) return kept.map((point) => value[point]);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, onlyPoints(inner, kept)]));
}

// Bars are cut at the edges of the view, which keeps their names in sight.
function cut(trace, shown, [from, to], across, pixels) {
  const length = trace[across];
  const kept = [...length.keys()].filter((point) => (trace.type === "bar"
    ? trace.base[point] < to && trace.base[point] + length[point] > from
    : !trace.customdata || shown.has(trace.customdata[point])));
  const part = onlyPoints(trace, kept);
  part.base?.forEach((base, point) => {
    part.base[point] = Math.max(base, from);
    part[across][point] = Math.min(base + part[across][point], to) - part.base[point];
    if (part.text && (part[across][point] / (to - from)) * pixels < LEAST_NAME_PIXELS) part.text[point] = "";
  });
  if (shown.size > MOST_NAMED) delete part.text;
  return part;
}

class Pane {
  constructor(parent) {
    this.element = parent.appendChild(Object.assign(document.createElement("div"), { className: "pane" }));
    [this.plot, this.title] = ["div", "h3"].map((tag) => this.element.appendChild(document.createElement(tag)));
    this.sheet = add(this.element, "svg", { class: "sheet" });
  }

  draw(Plotly, plan, zoom, look) {
    Object.assign(this, { plan, timeAcross: look.timeAcross });
    this.title.textContent = plan.title;
    const [width, height] = [this.element.clientWidth, this.element.clientHeight];
    const margin = { ...(look.timeAcross ? MARGIN_TIME_ACROSS : MARGIN), pad: 0 };
    if (plan.title && plan.bays[0].name) margin.t += 16;
    this.frame = { x: margin.l, y: margin.t, width: width - margin.l - margin.r, height: height - margin.t - margin.b };
    const spare = 0.004 * look.width;
    this.places = [zoom.left * look.width - spare, (zoom.left + zoom.share) * look.width + spare];
    this.days = [zoom.first, zoom.end];
    this.shown = new Set([...plan.blocks.keys()].filter((number) =>
      plan.blocks[number].boxes.some(([, , start, end]) => start < zoom.end && zoom.first < end)));

    const [along, across] = look.timeAcross ? ["y", "x"] : ["x", "y"];
    const range = this.days.map((day) => timeValue(plan, day));
    const pixels = look.timeAcross ? this.frame.width : this.frame.height;
    this.traces = plan.traces.map((trace) => cut(trace, this.shown, range, across, pixels)).filter((trace) => trace.x.length);
    for (const { line } of this.traces) if (line?.color === look.ink) line.color = look.font.color; // on a dark page
    const layout = structuredClone(plan.layout);
    const ticks = zoom.days < look.fewestDaysInWeeks ? [] : plan.ticks.filter(([day, , most]) =>
      zoom.days <= most && zoom.first <= day && day <= zoom.end);
    Object.assign(layout[`${across}axis`], {
      range, gridcolor: "rgba(133,146,160,0.3)", tickformat: plan.dated ? "%m-%d" : "d",
      tickvals: ticks.length ? ticks.map(([day]) => timeValue(plan, day)) : undefined,
      ticktext: ticks.length ? ticks.map(([, label]) => label) : undefined,
    });
    Object.assign(layout[`${along}axis`], { range: this.places, ticklen: 3 });
    layout[`${along}axis`].title.standoff = 2;
    Object.assign(layout, {
      width, height, margin, showlegend: false, font: look.font,
      paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)",
    });
    this.layout = layout;
    Plotly.react(this.plot, this.traces, layout, { staticPlot: true });
    this.drawSheet();
  }

  drawSheet() {
    const { plan, sheet } = this;
    const focused = sheet.getRootNode().activeElement?.dataset?.number;
    sheet.replaceChildren();
    const whole = ([left, right]) => this.outline([[left, right, ...this.days]]);
    for (const bay of plan.bays) add(sheet, "path", { class: "bay", d: whole([bay.offset, bay.offset + bay.drawn]) });
    add(sheet, "path", { class: "tray", d: whole(plan.tray) });
    this.band = add(sheet, "path", { class: "days" });
    this.elements = new Map([...this.shown].map((number) => {
      const block = plan.blocks[number];
      return [block, add(sheet, "path", {
        class: `block ${block.stance}${block.place ? "" : " out"}`, d: this.outline(block.boxes),
        "data-number": number, "data-label": block.label, "aria-label": block.label, role: "button", tabindex: 0,
      })];
    }));
    this.dayLine = add(sheet, "path", { class: "chosen-day" });
    this.ghost = add(sheet, "path");
    if (focused) sheet.querySelector(`[data-number="${focused}"]`)?.focus({ preventScroll: true });
  }

  // Needs no new figure, so a click or a lit ship shows at once.
  decorate(selected, ship, editable, day) {
    const isShown = day !== null && this.days[0] <= day && day < this.days[1];
    this.dayLine.setAttribute("d", isShown ? this.outline([[0, this.plan.tray[0], day, day + 1]]) : "");
    this.band.removeAttribute("d");
    for (const [block, element] of this.elements) {
      const chosen = sameKey(block.key, selected);
      element.classList.toggle("selected", chosen);
      element.classList.toggle("unlit", ship !== "" && block.key[0] !== ship && !chosen);
      element.classList.toggle("movable", editable && !block.fixed);
      if (chosen && !block.place) {
        this.band.setAttribute("d", this.outline([[0, this.plan.tray[0], block.earliest, block.finish]]));
      }
    }
  }

  legend() {
    return this.traces.filter((trace) => trace.name).map((trace) => ({
      name: trace.name.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&"),
      fill: trace.marker?.color ?? (trace.customdata ? "#d3d7dc" : undefined), line: trace.line, isGroup: trace.type === "bar",
    }));
  }

  pixel(place, day) {
    const { frame, places, days } = this;
    const share = (value, [low, high]) => clamp((value - low) / (high - low), 0, 1);
    const [right, up] = this.timeAcross ? [share(day, days), share(place, places)] : [share(place, places), share(day, days)];
    return `${(frame.x + right * frame.width).toFixed(2)},${(frame.y + (1 - up) * frame.height).toFixed(2)}`;
  }

  // `boxes` are [left, right, start, end], from the first stage to the last.
  outline(boxes) {
    const up = boxes.flatMap(([left, , start, end]) => [this.pixel(left, start), this.pixel(left, end)]);
    const down = boxes.flatMap(([, right, start, end]) => [this.pixel(right, start), this.pixel(right, end)]);
    return `M${[...up, ...down.reverse()].join("L")}Z`;
  }

  // Where the pointer is: in metres and days, and as shares of the view.
  under(event) {
    const { frame, places, days } = this;
    const corner = this.sheet.getBoundingClientRect();
    const right = (event.clientX - corner.left - frame.x) / frame.width;
    const up = 1 - (event.clientY - corner.top - frame.y) / frame.height;
    const [along, across] = this.timeAcross ? [up, right] : [right, up];
    return { along, across, place: places[0] + along * (places[1] - places[0]), day: days[0] + across * (days[1] - days[0]) };
  }

  get metresAPixel() {
    return (this.places[1] - this.places[0]) / (this.timeAcross ? this.frame.height : this.frame.width);
  }
}

function sameKey(one, other) {
  return one?.[0] === other?.[0] && one?.[1] === other?.[1];
}
