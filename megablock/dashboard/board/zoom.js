// Which view is shown, and which days and metres. It is kept for the tab, so that it outlasts every action.

const ORDINAL_OF_1970 = 719163;
const FEWEST_DAYS = 7;
const LEAST_SHARE = 1 / 64; // of the yard
const MOST_MAGNIFIED = 12;
const WHOLE_FLOOR = { scale: 1, x: 0.5, y: 0.5 };

function dayText(plan, day) {
  return plan.dated ? new Date((day - ORDINAL_OF_1970) * 864e5).toISOString().slice(0, 10) : String(day);
}

// A day as it is typed: 2027-03-02, 20270302, 2027.3.2, or 3-2 in the year of the day `near`. NaN if it is none.
function typedDay(plan, text, near) {
  if (!plan.dated) return /^\s*-?\d+\s*$/.test(text) ? Number(text) : NaN;
  const parts = (text.trim().match(/^(\d{4})(\d\d)(\d\d)$/)?.slice(1) ?? text.match(/\d+/g) ?? []).map(Number);
  const [year, month, day] = parts.length === 2 ? [parseInt(dayText(plan, near), 10), ...parts] : parts;
  const date = new Date(Date.UTC(year < 100 ? year + 2000 : year, month - 1, day));
  return parts.length < 4 && date.getUTCMonth() === month - 1 ? date / 864e5 + ORDINAL_OF_1970 : NaN;
}

function timeValue(plan, day) {
  return plan.dated ? (day - ORDINAL_OF_1970) * 864e5 : day;
}

class Zoom {
  constructor(data) {
    this.data = data;
    this.name = `megablock_zoom_${data.view}`;
    const [first, end] = data.opening;
    const usual = { first, end, left: 0, share: 1, ship: "", above: data.above, chosenDay: null, lens: WHOLE_FLOOR };
    Object.assign(this, usual, JSON.parse(sessionStorage.getItem(this.name)));
    this.showDays(this.first, this.end);
  }

  get days() {
    return this.end - this.first;
  }

  // The day that the floor shows.
  get day() {
    return clamp(this.chosenDay ?? this.data.day, this.data.first, this.data.end - 1);
  }

  set day(day) {
    this.chosenDay = clamp(Math.floor(day), this.data.first, this.data.end - 1);
  }

  keep() {
    const { first, end, left, share, ship, above, chosenDay, lens } = this;
    sessionStorage.setItem(this.name, JSON.stringify({ first, end, left, share, ship, above, chosenDay, lens }));
  }

  // Each view goes to the days that the other showed.
  lookFromAbove(above) {
    const isApart = this.day < this.first || this.day >= this.end;
    if (isApart && above && !this.above) this.day = Math.ceil(this.first);
    else if (isApart && !above) this.showDays(this.day - this.days / 2, this.day + this.days / 2);
    this.above = above;
  }

  // `about` is the point that holds still, in shares of the map.
  magnify(factor, [x, y] = [this.lens.x, this.lens.y]) {
    const scale = clamp(this.lens.scale * factor, 1, MOST_MAGNIFIED);
    const kept = this.lens.scale / scale;
    this.lookAt(x + (this.lens.x - x) * kept, y + (this.lens.y - y) * kept, scale);
  }

  lookAt(x, y, scale = this.lens.scale) {
    const edge = 0.5 / scale ** 2;
    this.lens = { scale, x: clamp(x, edge, 1 - edge), y: clamp(y, edge, 1 - edge) };
  }

  showDays(first, end) {
    const whole = this.data.end - this.data.first;
    const days = clamp(end - first, Math.min(FEWEST_DAYS, whole), whole);
    this.first = clamp(first, this.data.first, this.data.end - days);
    this.end = this.first + days;
  }

  // `about` is the share of the view that lies before the day that holds still.
  scaleDays(factor, about = 0.5) {
    const days = Math.max(FEWEST_DAYS, this.days * factor);
    const first = this.first + (this.days - days) * about;
    this.showDays(first, first + days);
  }

  // Both are shares of the chart's whole width.
  showMetres(left, share) {
    this.share = clamp(share, LEAST_SHARE, 1);
    this.left = clamp(left, 0, 1 - this.share);
  }

  scaleMetres(factor) {
    if (this.above) return this.magnify(1 / factor);
    const share = clamp(this.share * factor, LEAST_SHARE, 1);
    return this.showMetres(this.left + (this.share - share) / 2, share);
  }

  stepMonths(step) {
    const starts = this.data.months;
    const first = step > 0 ? starts.find((day) => day > this.first) : starts.findLast((day) => day < this.first);
    this.showDays(first ?? this.first + step * this.days, (first ?? this.first + step * this.days) + this.days);
  }

  // Moves only as far as it has to. `box` is [left, right, start, end], and `width` the chart's.
  reveal([left, right, start, end], width, centre) {
    if (centre || end <= this.first || start >= this.end) {
      const first = (start + end - this.days) / 2;
      this.showDays(first, first + this.days);
    }
    if (left < this.left * width || right > (this.left + this.share) * width) {
      this.showMetres((left + right) / 2 / width - this.share / 2, this.share);
    }
  }
}
