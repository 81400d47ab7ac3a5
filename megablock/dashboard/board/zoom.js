// Which days and metres are in view. It is kept for the tab, so that it outlasts every action.

const ORDINAL_OF_1970 = 719163;
const FEWEST_DAYS = 7;
const LEAST_SHARE = 1 / 64; // of the yard

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

function dayText(plan, day) {
  return plan.dated ? new Date((day - ORDINAL_OF_1970) * 864e5).toISOString().slice(0, 10) : String(day);
}

function timeValue(plan, day) {
  return plan.dated ? (day - ORDINAL_OF_1970) * 864e5 : day;
}

class Zoom {
  constructor(data) {
    this.data = data;
    this.name = `megablock_zoom_${data.view}`;
    const [first, end] = data.opening;
    Object.assign(this, { first, end, left: 0, share: 1, ship: "" }, JSON.parse(sessionStorage.getItem(this.name)));
    this.showDays(this.first, this.end);
  }

  get days() {
    return this.end - this.first;
  }

  keep() {
    const { first, end, left, share, ship } = this;
    sessionStorage.setItem(this.name, JSON.stringify({ first, end, left, share, ship }));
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
    const share = clamp(this.share * factor, LEAST_SHARE, 1);
    this.showMetres(this.left + (this.share - share) / 2, share);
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
