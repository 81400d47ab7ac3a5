// Draws the plan as SVG: the yard across, time upward, outsourced blocks in a tray on the right.

const LEFT_MARGIN = 74;
const TRAY_WIDTH = 168;
const TRAY_LANES = 3;
const PIXELS_A_STAY = 52;
const ORDINAL_OF_1970 = 719163;

function add(parent, tag, attributes = {}, text = null) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== null) element.textContent = text;
  return parent.appendChild(element);
}

function dayText(plan, day) {
  return plan.dated ? new Date((day - ORDINAL_OF_1970) * 864e5).toISOString().slice(0, 10) : String(day);
}

function scaleFor(plan, width, height, zoom) {
  const last = plan.bays.at(-1);
  const metre = (Math.max(300, width - LEFT_MARGIN - TRAY_WIDTH - 12) * zoom) / (last.offset + last.length);
  const day = Math.max(PIXELS_A_STAY / plan.stay, (height - 50) / (plan.end - plan.first)) * zoom;
  const tray = LEFT_MARGIN + (last.offset + last.length) * metre + 10;
  return {
    metre, day, tray,
    width: tray + TRAY_WIDTH,
    height: (plan.end - plan.first) * day + 16,
    x: (bay, metres) => LEFT_MARGIN + (plan.bays[bay].offset + metres) * metre,
    y: (ordinal) => 8 + (plan.end - Math.min(plan.end, Math.max(plan.first, ordinal))) * day,
  };
}

function drawRuler(svg, plan, scale) {
  svg.replaceChildren();
  svg.setAttribute("width", scale.width);
  svg.setAttribute("height", 22);
  const step = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 1e4, 1e5].find((each) => each * scale.metre > 60) ?? 1e6;
  plan.bays.forEach((bay, number) => {
    for (let metres = 0; metres < bay.length - step / 3; metres += step) {
      add(svg, "text", { x: scale.x(number, metres), y: 15 }, metres ? `${metres}` : `${bay.name} 0 m`);
    }
  });
  add(svg, "text", { x: scale.tray + 6, y: 15 }, plan.words.outsourced);
}

function drawGround(svg, plan, scale) {
  const box = (kind, left, right, start, finish) => add(svg, "rect", {
    class: kind, x: left, width: right - left, y: scale.y(finish), height: scale.y(start) - scale.y(finish),
  });
  plan.bays.forEach((bay, number) => {
    box("bay", scale.x(number, 0), scale.x(number, bay.length), plan.first, plan.end);
    for (const [left, right, start, finish] of bay.closed) {
      box("closed", scale.x(number, left), scale.x(number, right), start, finish);
    }
  });
  box("tray", scale.tray, scale.width, plan.first, plan.end);
  const step = [1, 2, 7, 14, 28, 91].find((each) => each * scale.day > 34) ?? 364;
  for (let day = plan.first; day <= plan.end; day += step) {
    add(svg, "line", { class: "grid", x1: LEFT_MARGIN - 4, x2: scale.width, y1: scale.y(day), y2: scale.y(day) });
    add(svg, "text", { x: LEFT_MARGIN - 8, y: scale.y(day) + 4, "text-anchor": "end" }, dayText(plan, day));
  }
}

// `boxes` are [left, right, bottom, top] in pixels, from the first stage to the last.
function drawShape(parent, block, boxes, kind) {
  const group = add(parent, "g", { class: kind });
  const up = boxes.flatMap(([left, , bottom, top]) => [`${left},${bottom}`, `${left},${top}`]);
  const down = boxes.flatMap(([, right, bottom, top]) => [`${right},${bottom}`, `${right},${top}`]).reverse();
  add(group, "path", { d: `M${[...up, ...down].join("L")}Z`, fill: block.colour });
  add(group, "title", {}, `${block.lines.join(" ")} (${block.length} m)`);
  const [left, right, bottom] = boxes[Math.floor((boxes.length - 0.5) / 2)];
  const top = boxes.at(-1)[3];
  const room = Math.floor((right - left) / 5.8);
  const lines = block.lines.slice(bottom - top < 24 ? -1 : 0);
  if (room > 2 && bottom - top > 10) {
    lines.forEach((line, row) => add(group, "text", {
      x: (left + right) / 2, y: (bottom + top) / 2 + (row - (lines.length - 1) / 2) * 11,
    }, line.length > room ? `…${line.slice(1 - room)}` : line));  // hulls differ in their last digits
  }
  if (block.locked) {
    const padlock = add(group, "g", { class: "padlock", transform: `translate(${boxes.at(-1)[0] + 4},${top + 3})` });
    add(padlock, "path", { d: "M0,5h8v6h-8z M2,5v-2a2,2 0 0 1 4,0v2" });
  }
  return group;
}

function boxesAt(block, spot, scale) {
  return rectangles(block, spot).map(([left, right, start, finish]) => [
    scale.x(spot.bay, left), scale.x(spot.bay, right), scale.y(start), scale.y(finish),
  ]);
}

// Outsourced blocks become cards, stacked in lanes as near to their days as there is room.
function trayBoxes(plan, scale) {
  const width = TRAY_WIDTH / TRAY_LANES;
  const free = Array(TRAY_LANES).fill(Infinity);
  const boxes = new Map();
  for (const block of plan.blocks.filter((each) => !each.spot).sort((a, b) => a.earliest - b.earliest)) {
    const lane = free.indexOf(Math.max(...free));
    const bottom = Math.max(30, Math.min(free[lane], scale.y(block.earliest)));
    free[lane] = bottom - 30;
    boxes.set(block, [[scale.tray + lane * width + 2, scale.tray + (lane + 1) * width - 2, bottom, bottom - 28]]);
  }
  return boxes;
}

// Returns each block's element.
function drawPlan(svg, plan, scale) {
  svg.replaceChildren();
  svg.setAttribute("width", scale.width);
  svg.setAttribute("height", scale.height);
  drawGround(svg, plan, scale);
  const inTray = trayBoxes(plan, scale);
  return new Map(plan.blocks.map((block, number) => {
    const group = drawShape(svg, block, inTray.get(block) ?? boxesAt(block, block.spot, scale), "block");
    group.dataset.number = number;
    group.dataset.label = block.lines.join(" ");
    group.classList.toggle("out", !block.spot);
    group.classList.toggle("locked", block.locked);
    group.classList.toggle("fixed", block.locked || block.standing || plan.busy);
    group.classList.toggle("selected", number === plan.selected);
    return [block, group];
  }));
}
