// Dragging, zooming and talking to Streamlit. One Editor lives as long as its element, so zoom and
// scroll outlast every edit.

const SNAP_PIXELS = 7;
const DRAG_PIXELS = 4;
const DOUBLE_CLICK_MS = 400;
const ZOOM_STEP = 1.4;
const editors = new WeakMap();

class Editor {
  constructor(root) {
    const find = (name) => root.querySelector(`.${name}`);
    [this.scroller, this.ruler, this.sheet, this.status] = ["scroller", "ruler", "sheet", "status"].map(find);
    [this.zoomIn, this.zoomOut] = ["zoom-in", "zoom-out"].map(find);
    this.zoom = 1;
    this.zoomIn.onclick = () => this.zoomBy(ZOOM_STEP);
    this.zoomOut.onclick = () => this.zoomBy(1 / ZOOM_STEP);
    this.sheet.onpointerdown = (event) => this.grab(event);
    this.sheet.onpointermove = (event) => this.move(event);
    this.sheet.onpointerup = (event) => this.release(event);
    this.sheet.onpointercancel = () => this.endDrag();
    this.resizes = new ResizeObserver(() => this.plan && this.scroller.clientWidth !== this.width && this.draw());
    this.resizes.observe(this.scroller);
  }

  show(plan, send) {
    this.send = send;
    if (this.drag) {  // never redraw under the planner's hand
      this.waiting = plan;
      return;
    }
    const before = this.plan;
    this.plan = plan;
    this.zoomIn.ariaLabel = this.zoomIn.title = plan.words.zoomIn;
    this.zoomOut.ariaLabel = this.zoomOut.title = plan.words.zoomOut;
    this.draw();
    if (!before) this.scroller.scrollTop = this.scroller.scrollHeight;
    if (plan.selected !== null && plan.selected !== before?.selected) this.reveal(plan.blocks[plan.selected]);
  }

  draw() {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.scroller;
    this.width = clientWidth;
    this.scale = scaleFor(this.plan, clientWidth, clientHeight, this.zoom);
    drawRuler(this.ruler, this.plan, this.scale);
    this.elements = drawPlan(this.sheet, this.plan, this.scale);
    this.scroller.scrollTo(scrollLeft, scrollTop);
  }

  reveal(block) {
    const box = this.elements.get(block).getBBox();
    const { scrollTop, clientHeight } = this.scroller;
    if (box.y + box.height < scrollTop || box.y > scrollTop + clientHeight) {
      this.scroller.scrollTop = box.y - clientHeight / 2;
    }
  }

  zoomBy(factor) {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.scroller;
    const before = this.scale;
    this.zoom = Math.min(8, Math.max(0.5, this.zoom * factor));
    this.draw();
    this.scroller.scrollTo(
      (scrollLeft + clientWidth / 2) * (this.scale.width / before.width) - clientWidth / 2,
      (scrollTop + clientHeight / 2) * (this.scale.height / before.height) - clientHeight / 2,
    );
  }

  say(text, refused = false) {
    this.status.textContent = text;
    this.status.classList.toggle("refused", refused);
  }

  pointer(event) {
    const frame = this.sheet.getBoundingClientRect();
    return { x: event.clientX - frame.left, y: event.clientY - frame.top };
  }

  grab(event) {
    const element = event.target.closest(".block");
    if (!element || event.button !== 0 || this.plan.busy) return;
    const number = Number(element.dataset.number);
    const block = this.plan.blocks[number];
    const from = this.pointer(event);
    const held = block.spot ? (from.x - this.scale.x(block.spot.bay, block.spot.position)) / this.scale.metre : block.length / 2;
    this.drag = { number, block, element, from, held, moved: false };
    clearTimeout(this.picking);
    this.sheet.setPointerCapture(event.pointerId);
    this.say("");
  }

  // Null is the tray.
  spotUnder({ x, y }) {
    const { plan, scale } = this;
    const { block, from, held } = this.drag;
    if (x >= scale.tray) return null;
    const bay = Math.max(0, plan.bays.findLastIndex((_bay, number) => x >= scale.x(number, 0)));
    const wanted = (block.spot?.start ?? block.earliest) + Math.round((from.y - y) / scale.day);
    const start = block.starts.length ? nearest(block.starts, wanted) : block.earliest;
    const spot = { bay, start, position: (x - scale.x(bay, 0)) / scale.metre - held };
    return { ...spot, position: snapped(plan, block, spot, SNAP_PIXELS / scale.metre) };
  }

  move(event) {
    const { drag, plan, scale } = this;
    if (!drag) return;
    const at = this.pointer(event);
    if (!drag.moved && Math.hypot(at.x - drag.from.x, at.y - drag.from.y) < DRAG_PIXELS) return;
    if (drag.block.standing || drag.block.locked) {
      this.say(drag.block.locked ? plan.words.locked : plan.words.standing, true);
      return;
    }
    this.clearPreview();
    drag.moved = true;
    drag.spot = this.spotUnder(at);
    drag.element.classList.add("lifted");
    const found = drag.spot ? obstacles(plan, drag.block, drag.spot) : { blocks: [] };
    drag.refusal = found.ruledOut ? plan.words.ruledOut : found.blocks.length ? plan.words.overlap : null;
    for (const other of found.blocks) this.elements.get(other).classList.add("hit");
    const boxes = drag.spot ? boxesAt(drag.block, drag.spot, scale) : [[at.x - 26, at.x + 26, at.y + 14, at.y - 14]];
    drawShape(this.sheet, drag.block, boxes, drag.refusal ? "block ghost overlap" : "block ghost");
    const place = drag.spot
      ? `${plan.bays[drag.spot.bay].name} ${Number(drag.spot.position.toFixed(3))} m, ${dayText(plan, drag.spot.start)}`
      : plan.words.outsourced;
    this.say(`${drag.block.lines.join(" ")}: ${place}`, Boolean(drag.refusal));
  }

  release(event) {
    const { drag } = this;
    if (!drag) return;
    const again = this.lastClick?.number === drag.number && event.timeStamp - this.lastClick.at < DOUBLE_CLICK_MS;
    this.lastClick = drag.moved || again ? null : { number: drag.number, at: event.timeStamp };
    this.endDrag();
    if (!drag.moved) {
      // Streamlit keeps only one of two quick messages, so a click waits to see if it is double.
      const pick = () => this.send({ block: drag.number, lock: again && !drag.block.standing });
      this.picking = setTimeout(pick, again ? 0 : DOUBLE_CLICK_MS);
      for (const [block, element] of this.elements) element.classList.toggle("selected", block === drag.block);
    } else if (drag.refusal) {
      this.say(drag.refusal, true);
    } else {
      this.plan.blocks[drag.number].spot = drag.spot;  // shown at once; the server's answer follows
      this.plan.selected = drag.number;
      this.draw();
      this.send({ block: drag.number, spot: drag.spot });
    }
  }

  clearPreview() {
    this.sheet.querySelector(".ghost")?.remove();
    for (const element of this.sheet.querySelectorAll(".hit, .lifted")) element.classList.remove("hit", "lifted");
  }

  endDrag() {
    const { waiting } = this;
    this.drag = this.waiting = null;
    this.clearPreview();
    if (waiting) this.show(waiting, this.send);
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  if (!editors.has(parentElement)) editors.set(parentElement, new Editor(parentElement));
  const editor = editors.get(parentElement);
  editor.show(structuredClone(data), (event) => setTriggerValue("drop", event));
  return () => editor.resizes.disconnect();
}
