// What the pointer and the keys do on the floor: choose, carry, turn and lock a block, or move the view.

const KEY_STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const KEY_REACH = 0.6; // of a step of one metre, so that no edge holds the block back
const WHEEL_PIXELS_A_DAY = 100;

class Hand {
  constructor(board, floor) {
    Object.assign(this, { board, floor, wheeled: 0 });
    const { element, svg } = floor;
    element.onpointerdown = (event) => this.press(event);
    element.onpointermove = (event) => this.move(event);
    element.onpointerup = (event) => this.release(event);
    element.onpointercancel = () => this.letGo();
    element.onpointerleave = () => board.point(null);
    element.onkeydown = (event) => this.key(event);
    element.oncontextmenu = (event) => this.held && (event.preventDefault(), this.turn());
    element.addEventListener("focusout", () => setTimeout(() => this.held && !this.pressed && !element.matches(":focus-within") && this.letGo()));
    svg.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
  }

  blockAt(event) {
    return this.floor.plan.blocks[event.target.closest("[data-number]")?.dataset.number];
  }

  get chosen() {
    return this.floor.plan.blocks.find((block) => sameKey(block.key, this.board.selected));
  }

  wheel(event) {
    const { board, floor } = this;
    if (this.held || !(event.ctrlKey || board.data.main)) return; // a comparison scrolls with its page
    event.preventDefault();
    const pixels = (event.deltaY || event.deltaX) * (event.deltaMode ? 30 : 1);
    if (event.ctrlKey) {
      const [[x, y], [left, , bottom]] = [floor.ground.under(event), floor.data.map.bounds];
      board.zoom.magnify(Math.exp(-pixels / 450), [(x - left) / floor.ground.size[0], (y - bottom) / floor.ground.size[1]]);
    } else {
      const days = Math.trunc((this.wheeled += pixels / WHEEL_PIXELS_A_DAY));
      this.wheeled -= days;
      board.zoom.day += days;
    }
    board.drawSoon();
  }

  press(event) {
    const { board, floor } = this;
    if (event.button !== 0 || event.target === floor.stays.element) return; // its scroll bar
    board.pause();
    board.point(null);
    this.pressed = { began: event, block: this.blockAt(event), turns: Boolean(event.target.closest(".turn")), lens: board.zoom.lens };
    floor.element.setPointerCapture(event.pointerId);
  }

  move(event) {
    const { board, floor, pressed } = this;
    if (pressed && !pressed.moved && Math.hypot(event.clientX - pressed.began.clientX, event.clientY - pressed.began.clientY) >= DRAG_PIXELS) {
      pressed.moved = true;
      if (pressed.block && board.data.main && !this.held) pressed.refusal = this.pickUp(pressed.block, pressed.began);
    }
    if (this.held?.grip) this.carry(event);
    else if (pressed?.moved && !pressed.refusal && !floor.stays.holds(pressed.began)) this.pan(event);
    else if (!pressed && !this.held) board.point(this.blockAt(event), floor.plan, event);
  }

  pan(event) {
    const [{ began, lens }, { metre, size }] = [this.pressed, this.floor.ground];
    this.board.zoom.lookAt(lens.x - (event.clientX - began.clientX) / metre / size[0], lens.y + (event.clientY - began.clientY) / metre / size[1]);
    this.board.drawSoon();
  }

  release(event) {
    const { board, pressed } = this;
    this.pressed = null;
    if (!pressed) return;
    if (this.held) this.held.grip ? this.setDown() : this.letGo();
    else if (pressed.turns) this.turnInPlace(this.chosen, event);
    else if (!pressed.moved) board.click(pressed.block, event);
  }

  key(event) {
    const { board, held } = this;
    const [block, step] = [this.blockAt(event), KEY_STEPS[event.key]];
    const own = block ?? this.chosen;
    // By the key's place, so that it works whatever language the keyboard is set to.
    const act = {
      Escape: () => this.letGo(),
      Enter: () => (held ? this.setDown() : block && board.pick(block)),
      Space: () => !held && board.playOrPause(),
      KeyR: () => (held ? this.turn() : this.turnInPlace(own)),
      KeyB: () => (held || (own && !this.pickUp(own))) && this.nextBay(),
      KeyL: () => !held && own && board.pick(own, { lock: true }),
      Delete: () => (held || (own && !this.pickUp(own))) && (this.show(null), this.setDown()),
    }[event.key === "Enter" ? "Enter" : event.code];
    if (!(step || act) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    if (act) act();
    else if (held || (block && board.data.main)) (held || !this.pickUp(block)) && this.nudge(step, event.shiftKey ? 10 : 1);
    else board.showDay(board.zoom.day + step[0] + 7 * step[1]);
  }

  // Gives the reason if it cannot be moved. With an `event`, it follows the pointer.
  pickUp(block, event = null) {
    const { board, floor } = this;
    const refusal = board.data.main ? board.whyFixed(block) : " ";
    if (refusal) {
      board.say(refusal.trim(), true);
      return refusal;
    }
    const onFloor = event && block.place && !floor.stays.holds(event);
    const grip = onFloor ? floor.ground.under(event).map((value, n) => value - this.middleOf(block, block.place)[n]) : event && [0, 0];
    this.held = { block, grip, place: block.place, rotated: block.place?.rotated ?? block.rotations[0] };
    board.holding = true;
    board.pause();
    floor.svg.classList.add("holding");
    for (const part of floor.partsOf(block)) part.classList.add("lifted");
    this.showRoom();
    return null;
  }

  middleOf(block, place) {
    const [along, across] = extent(block, place.rotated);
    const { depth } = this.floor.data.map.frames[place.bay];
    return this.floor.ground.onMap(place.bay, [place.position + along / 2, place.across === null ? depth / 2 : place.across + across / 2]);
  }

  rotationIn(bay) {
    const ways = rotations(this.floor.plan.bays[bay], this.held.block);
    return ways.includes(this.held.rotated) ? this.held.rotated : ways[0] ?? false;
  }

  // Puts its middle as near to a point of the map as it goes.
  bringTo(point, reach, bay = this.floor.ground.nearestBay(point)) {
    const [{ block }, { ground, plan }, rotated] = [this.held, this.floor, this.rotationIn(bay)];
    const [position, across] = ground.inBay(bay, point).map((value, n) => value - extent(block, rotated)[n] / 2);
    this.show(settled(plan, block, { bay, position, across, rotated }, reach));
  }

  carry(event) {
    const { ground, stays } = this.floor;
    if (stays.holds(event)) return this.show(null);
    const point = ground.under(event);
    return this.bringTo(point.map((value, n) => value - this.held.grip[n]), SNAP_PIXELS / ground.metre, ground.nearestBay(point));
  }

  nudge(step, size) {
    const { block, place } = this.held;
    if (!place) return this.nextBay();
    return this.bringTo(this.middleOf(block, place).map((value, n) => value + size * step[n]), KEY_REACH, place.bay);
  }

  // To the first free place in the next bay that has one, or else just to the next that would take it.
  nextBay() {
    const [{ block, place }, { plan }] = [this.held, this.floor];
    const bays = plan.bays.map((_bay, n) => (n + 1 + (place?.bay ?? -1)) % plan.bays.length);
    const tried = bays.map((bay) => ({ bay, rotated: this.rotationIn(bay), start: block.starts.at(-1) ?? block.earliest }));
    const first = least(tried.map((each) => [each, freeCorners(plan, block, each)[0]]), ([each, free]) => [!free, Boolean(block.refusals[each.bay])]);
    this.show(settled(plan, block, { ...first[0], position: first[1]?.[0] ?? 0, across: first[1]?.[2] ?? 0 }, KEY_REACH));
  }

  turn(reach = KEY_REACH) {
    const { block, place } = this.held;
    const ways = place ? rotations(this.floor.plan.bays[place.bay], block) : block.rotations;
    if (ways.length < 2) return this.board.say(this.board.data.words.noTurn, true);
    this.held.rotated = !(place?.rotated ?? this.held.rotated);
    this.showRoom();
    return place ? this.bringTo(this.middleOf(block, place), reach, place.bay) : this.show(null);
  }

  // If there is no room to turn it where it stands, it stays in hand.
  turnInPlace(block, event = null) {
    if (!block?.place || this.pickUp(block)) return;
    this.turn(Math.max(...extent(block, false)) / 2);
    if (this.held.place === block.place) this.letGo(this.board.data.words.noTurn);
    else if (!this.held.refusal) this.setDown();
    else if (event) this.held.grip = [0, 0];
    if (event) this.floor.svg.focus({ preventScroll: true });
  }

  // Where it could stand for its whole stay: from its first start, and more faintly from its last.
  showRoom() {
    const [{ block }, { plan, ground, preview }] = [this.held, this.floor];
    preview.replaceChildren();
    for (const [kind, start] of [["late", block.starts.at(-1)], ["soon", block.starts[0]]].filter(() => block.starts.length)) {
      const boxes = plan.bays.flatMap(({ wide }, bay) => {
        const rotated = this.rotationIn(bay);
        const [along, across] = extent(block, rotated);
        return freeCorners(plan, block, { bay, rotated, start })
          .map(([left, right, front, back]) => ground.box(bay, [left, right + along, front, wide ? back + across : WHOLE_WIDTH]));
      });
      add(preview, "path", { class: `room ${kind}`, d: boxes.map(([left, right, top, bottom]) => `M${left},${top}H${right}V${bottom}H${left}Z`).join("") });
    }
    this.hasRoom = Boolean(preview.firstChild?.getAttribute("d"));
    this.ghost = add(preview, "g");
  }

  show(place) {
    const [{ block }, { plan, ground, stays }, { words }] = [this.held, this.floor, this.board.data];
    const { text, hits, refusal } = verdict(plan, block, place, words);
    Object.assign(this.held, { place, refusal });
    const whole = (each, at) => ground.box(at.bay, patches(each, at).at(-1), each.width);
    this.ghost.replaceChildren();
    for (const other of hits) add(this.ghost, "rect", { class: "hit", ...boxAttributes(whole(other, other.place)) });
    if (place) add(this.ghost, "rect", { class: refusal ? "ghost overlap" : "ghost", ...boxAttributes(whole(block, place)) });
    stays.element.classList.toggle("taking", !place && Boolean(block.place));
    this.board.say(text, Boolean(refusal));
    this.board.hint(`${this.hasRoom ? words.room : words.noRoom} ${this.held.grip ? words.pointerKeys : words.heldKeys}`);
  }

  setDown() {
    const { block, place, refusal, grip } = this.held;
    if (refusal && !grip) return; // by keys, it can still be moved on
    if (!refusal && JSON.stringify(place) !== JSON.stringify(block.place)) this.board.put(block, place);
    this.letGo(refusal);
  }

  letGo(refusal = null) {
    const { board, floor, held } = this;
    this.held = this.pressed = null;
    floor.svg.classList.remove("holding");
    floor.stays.element.classList.remove("taking");
    board.letGo(refusal);
    if (held) board.draw();
  }
}
