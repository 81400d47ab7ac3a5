// What the pointer does on a chart: point, click, drag a block, or move the view.

const SNAP_PIXELS = 7;
const DRAG_PIXELS = 4;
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
    drag.refusal = board.whyFixed(drag.block);
    return drag.refusal ? board.say(drag.refusal, true) : this.carry(pane.under(event));
  }

  pan(at) {
    const { zoom } = this.board;
    const { from, view } = this.drag;
    zoom.showDays(...[view.first, view.end].map((day) => day + (from.across - at.across) * zoom.days));
    zoom.showMetres(view.left + (from.along - at.along) * zoom.share, zoom.share);
    this.board.drawSoon();
  }

  // Null is the tray.
  placeUnder(at) {
    const { plan } = this.pane;
    const { block, from } = this.drag;
    if (at.place >= plan.tray[0]) return null;
    const bay = Math.max(0, plan.bays.findLastIndex((each) => at.place >= each.offset));
    const wanted = (block.place?.start ?? block.earliest) + Math.round(at.day - from.day);
    const start = block.starts.length ? nearest(block.starts, wanted) : block.earliest;
    const own = plan.bays[block.place?.bay];
    const held = own && !own.wide ? from.place - own.offset - block.place.position : block.length / 2;
    const place = { bay, position: at.place - plan.bays[bay].offset - held, across: null, rotated: false, start };
    return snapped(plan, block, place, SNAP_PIXELS * this.pane.metresAPixel);
  }

  carry(at) {
    const { board, drag, pane } = this;
    const { plan } = pane;
    board.holding = true;
    this.clearPreview();
    const place = (drag.place = this.placeUnder(at));
    if (plan.bays[place?.bay]?.wide) return board.say((drag.refusal = board.data.words.wide), true);
    const { text, hits, refusal } = verdict(plan, drag.block, place, board.data.words);
    drag.refusal = refusal;
    pane.elements.get(drag.block)?.classList.add("lifted");
    for (const other of hits) pane.elements.get(other)?.classList.add("hit");
    const { offset } = plan.bays[place?.bay ?? 0];
    const boxes = place
      ? patches(drag.block, place).map(([left, right, , , ...days]) => [offset + left, offset + right, ...days])
      : [[...plan.tray, drag.block.earliest, drag.block.finish]];
    pane.ghost.setAttribute("d", pane.outline(boxes));
    pane.ghost.setAttribute("class", refusal ? "ghost overlap" : "ghost");
    return board.say(text, Boolean(refusal));
  }

  release(event) {
    const { board, drag } = this;
    if (!drag) return;
    const { block, moved, refusal, place } = drag;
    const isPut = moved && place !== undefined && !refusal; // the ghost stands in until the server has answered
    if (!moved && !block) board.zoom.day = drag.from.day;
    if (!moved) board.click(block, event);
    if (isPut) board.put(block, place);
    this.end(isPut, refusal);
  }

  clearPreview() {
    for (const element of this.pane.sheet.querySelectorAll(".hit, .lifted")) element.classList.remove("hit", "lifted");
    this.pane.ghost.removeAttribute("d");
    this.pane.ghost.removeAttribute("class");
  }

  end(keepPreview = false, refusal = null) {
    this.drag = null;
    if (!keepPreview) this.clearPreview();
    this.board.letGo(refusal);
  }
}
