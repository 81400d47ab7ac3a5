// What the pointer does on a chart: point, click, drag a block, or move the view.

const SNAP_PIXELS = 7;
const DRAG_PIXELS = 4;
const DOUBLE_CLICK_MS = 400;
const WHEEL_PIXELS_A_VIEW = 900;

class Gestures {
  constructor(board, pane) {
    Object.assign(this, { board, pane });
    const { sheet } = pane;
    sheet.onpointerdown = (event) => this.grab(event);
    sheet.onpointermove = (event) => this.move(event);
    sheet.onpointerup = (event) => this.release(event);
    sheet.onpointercancel = () => this.end();
    sheet.onpointerleave = () => board.point(null);
    sheet.onkeydown = (event) => this.key(event);
    sheet.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
  }

  blockAt(event) {
    return this.pane.plan.blocks[event.target.dataset.number];
  }

  key(event) {
    if (event.key === "Enter" && this.blockAt(event)) this.board.pick(this.blockAt(event));
    if (event.key === "Escape" && this.drag) this.end();
  }

  wheel(event) {
    const { board, pane } = this;
    if (this.drag || !(event.ctrlKey || board.data.main)) return; // a comparison scrolls with its page
    event.preventDefault();
    const { zoom } = board;
    const turn = ((event.deltaY || event.deltaX) * (event.deltaMode ? 30 : 1)) / WHEEL_PIXELS_A_VIEW;
    if (event.ctrlKey) zoom.scaleDays(Math.exp(2 * turn), pane.under(event).across);
    else if (event.shiftKey) zoom.showMetres(zoom.left + turn * zoom.share, zoom.share);
    else zoom.showDays(...[zoom.first, zoom.end].map((day) => day + (pane.timeAcross ? turn : -turn) * zoom.days));
    board.drawSoon();
  }

  grab(event) {
    if (event.button !== 0) return;
    const { board, pane } = this;
    const { first, end, left } = board.zoom;
    this.drag = { block: this.blockAt(event), began: event, from: pane.under(event), view: { first, end, left } };
    pane.sheet.setPointerCapture(event.pointerId);
    board.say("");
    board.point(null);
  }

  move(event) {
    const { board, drag, pane } = this;
    if (!drag) return board.point(this.blockAt(event), pane.plan, event);
    drag.moved ||= Math.hypot(event.clientX - drag.began.clientX, event.clientY - drag.began.clientY) >= DRAG_PIXELS;
    if (!drag.moved) return undefined;
    if (!drag.block || !board.data.main) return this.pan(pane.under(event));
    drag.refusal = drag.block.fixed ? board.data.words.fixed[drag.block.stance] : board.data.cannotEdit;
    return drag.block.fixed || board.data.cannotEdit ? board.say(drag.refusal, true) : this.carry(pane.under(event));
  }

  pan(at) {
    const { zoom } = this.board;
    const { from, view } = this.drag;
    zoom.showDays(...[view.first, view.end].map((day) => day + (from.across - at.across) * zoom.days));
    zoom.showMetres(view.left + (from.along - at.along) * zoom.share, zoom.share);
    this.board.drawSoon();
  }

  // Null is the tray.
  spotUnder(at) {
    const { plan } = this.pane;
    const { block, from } = this.drag;
    if (at.place >= plan.tray[0]) return null;
    const bay = Math.max(0, plan.bays.findLastIndex((each) => at.place >= each.offset));
    const wanted = (block.spot?.start ?? block.earliest) + Math.round(at.day - from.day);
    const start = block.starts.length ? nearest(block.starts, wanted) : block.earliest;
    const own = plan.bays[block.spot?.bay];
    const held = own && !own.wide ? from.place - own.offset - block.spot.position : block.length / 2;
    const spot = { bay, start, position: at.place - plan.bays[bay].offset - held };
    return { ...spot, position: snapped(plan, block, spot, SNAP_PIXELS * this.pane.metresAPixel) };
  }

  carry(at) {
    const { board, drag, pane } = this;
    const { plan } = pane;
    const { words } = board.data;
    board.holding = true;
    this.clearPreview();
    const spot = (drag.spot = this.spotUnder(at));
    if (plan.bays[spot?.bay]?.wide) return board.say((drag.refusal = words.wide), true);
    const found = spot ? obstacles(plan, drag.block, spot) : { blocks: [] };
    drag.refusal = found.ruledOut ? words.ruledOut : found.blocks.length ? words.overlap : null;
    pane.elements.get(drag.block)?.classList.add("lifted");
    for (const other of found.blocks) pane.elements.get(other)?.classList.add("hit");
    const { offset, name } = plan.bays[spot?.bay ?? 0];
    const boxes = spot
      ? rectangles(drag.block, spot).map(([left, right, ...days]) => [offset + left, offset + right, ...days])
      : [[...plan.tray, drag.block.earliest, drag.block.finish]];
    pane.ghost.setAttribute("d", pane.outline(boxes));
    pane.ghost.setAttribute("class", drag.refusal ? "ghost overlap" : "ghost");
    const place = spot ? `${name} ${Number(spot.position.toFixed(3))} m, ${dayText(plan, spot.start)}` : words.outsourced;
    board.say(`${drag.block.label}: ${place}`, Boolean(drag.refusal));
  }

  release(event) {
    const { board, drag } = this;
    if (!drag) return;
    const { block, moved, refusal, spot } = drag;
    const again = block && this.lastClick?.label === block.label && event.timeStamp - this.lastClick.at < DOUBLE_CLICK_MS;
    this.lastClick = block && !moved && !again ? { label: block.label, at: event.timeStamp } : null;
    if (moved && block && board.data.main && !refusal) {
      block.spot = spot; // the ghost stands in for it until the server has answered
      board.pick(block, { spot });
    } else if (!moved) {
      board.pick(block, again ? { lock: true } : {});
    }
    this.end(moved && spot !== undefined && !refusal);
    if (refusal) board.say(refusal, true);
  }

  clearPreview() {
    for (const element of this.pane.sheet.querySelectorAll(".hit, .lifted")) element.classList.remove("hit", "lifted");
    this.pane.ghost.removeAttribute("d");
    this.pane.ghost.removeAttribute("class");
  }

  end(keepPreview = false) {
    this.drag = null;
    if (!keepPreview) this.clearPreview();
    this.board.say("");
    this.board.letGo();
  }
}
