// Beside the floor: the outsourced blocks of these days, and the stays of the blocks in view as bars.

const [STAYS_BACK, STAYS_DAYS] = [14, 49];

class Stays {
  constructor(parent) {
    this.element = addHtml(parent, "div", "stays");
  }

  // Gives each block's row.
  draw(data, day, shown) {
    const [plan, { element }, rows] = [data.plans.at(-1), this, new Map()];
    const share = (each) => `${(100 * clamp((each - day + STAYS_BACK) / STAYS_DAYS, 0, 1)).toFixed(2)}%`;
    const span = (part, first, end) => Object.assign(part.style, { left: share(first), right: `calc(100% - ${share(end)})` });
    const numbers = new Map(plan.blocks.map((block, number) => [block, number]));
    const { scrollTop } = element;
    element.replaceChildren();
    element.style.setProperty("--day", share(day));
    const axis = addHtml(addHtml(element, "div", "axis"), "span", "track");
    for (const each of [day - 14, day, day + 14, day + 28]) addHtml(axis, "b", "", dayText(plan, each).replace(/^\d{4}-/, "")).style.left = share(each);
    const out = plan.blocks.filter((block) => !block.place && block.boxes.length && block.finish > day && block.earliest <= day + DAYS_AHEAD);
    const groups = plan.bays.map((bay, number) => [bay.name || data.words.load, shown.filter((block) => block.place.bay === number)]);
    for (const [title, blocks] of [[data.words.outsourced, out], ...groups].filter(([, own]) => own.length)) {
      addHtml(element, "h4", blocks === out ? "out" : "", title);
      for (const block of blocks.toSorted((one, other) => one.finish - other.finish)) {
        const row = addHtml(element, "div", `stay ${block.place ? "" : `block out ${block.stance}`}`);
        Object.assign(row.dataset, { number: numbers.get(block), label: block.label });
        Object.assign(row, { tabIndex: block.place ? -1 : 0, role: "button" });
        addHtml(row, "span", "name", `${data.marks[block.mark]?.sign ?? data.signs[block.stance] ?? ""}${block.label}`).style.color = data.marks[block.mark]?.color ?? "";
        const bar = addHtml(addHtml(row, "span", "track"), "i", "");
        bar.style.background = block.colour;
        span(bar, block.place?.start ?? block.earliest, block.finish);
        rows.set(block, row);
      }
    }
    element.scrollTop = scrollTop;
    return rows;
  }

  reveal(row) {
    if (row.dataset.label === this.revealed) return;
    this.revealed = row.dataset.label;
    const { element } = this;
    element.scrollTop = clamp(element.scrollTop, row.offsetTop + 2 * row.offsetHeight - element.clientHeight, row.offsetTop - 2 * row.offsetHeight);
  }

  holds(event) {
    return event.clientX >= this.element.getBoundingClientRect().left;
  }
}
