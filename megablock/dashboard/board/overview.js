// The strip under the chart: the whole plan's load, with what is outsourced on top of it.

const STRIP_HEIGHT = 32;
const LABEL_PIXELS = 52;

function drawOverview(svg, data, zoom) {
  const { overview, first, end } = data;
  const width = svg.clientWidth - MARGIN.l - MARGIN.r;
  const x = (day) => MARGIN.l + ((day - first) / (end - first)) * width;
  const highest = Math.max(...overview.open, ...overview.used.map((used, n) => used + overview.out[n]), 1);
  const y = (metres) => 1 + STRIP_HEIGHT * (1 - metres / highest);
  const steps = (values) => values.map((metres, n) => `${n ? "V" : `M${x(first)},`}${y(metres)}H${x(Math.min(end, first + (n + 1) * overview.step))}`).join("");
  const area = (values) => `${steps(values)}V${y(0)}H${x(first)}Z`;

  svg.replaceChildren();
  add(svg, "title", {}, data.words.overview);
  add(svg, "path", { class: "out", d: area(overview.used.map((used, n) => used + overview.out[n])) });
  add(svg, "path", { class: "load", d: area(overview.used) });
  add(svg, "path", { class: "rule", d: steps(overview.open) });
  [["out", data.words.outShort], ["load", data.words.load]].forEach(([kind, word], row) => {
    add(svg, "rect", { class: kind, x: 0, y: 5 + row * 14, width: 7, height: 9 });
    add(svg, "text", { x: 10, y: 13 + row * 14 }, word);
  });
  let free = 0;
  for (const day of data.months.filter((each) => first <= each && each < end)) {
    if (x(day) < free) continue;
    free = x(day) + LABEL_PIXELS;
    add(svg, "path", { class: "rule", d: `M${x(day)},0v${STRIP_HEIGHT + 12}` });
    if (free < MARGIN.l + width + 14) add(svg, "text", { x: x(day) + 3, y: STRIP_HEIGHT + 12 }, dayText(data, day).slice(0, data.dated ? 7 : 9));
  }
  for (const [day, comesIn] of overview.marks) {
    add(svg, "path", { class: comesIn ? "mark" : "mark out", d: comesIn ? `M${x(day)},20l6,12h-12z` : `M${x(day)},13l6,-12h-12z` });
  }
  if (data.today !== null) add(svg, "path", { class: "today", d: `M${x(data.today)},0v${STRIP_HEIGHT + 2}` });
  const [from, to] = zoom.above ? [zoom.day, zoom.day + 1] : [zoom.first, zoom.end];
  add(svg, "rect", { class: "shown", x: x(from), width: Math.max(3, x(to) - x(from)), y: 1, height: STRIP_HEIGHT });
}

function dayInOverview(svg, data, event) {
  const { left, width } = svg.getBoundingClientRect();
  return data.first + ((event.clientX - left - MARGIN.l) / (width - MARGIN.l - MARGIN.r)) * (data.end - data.first);
}
