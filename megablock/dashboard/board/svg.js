// What every drawing needs.

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

function add(parent, tag, attributes = {}, text = null) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== null) element.textContent = text;
  return parent.appendChild(element);
}

function addHtml(parent, tag, className, textContent = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent }));
}

// Fills in the {fields} of a message.
function worded(message, values) {
  return message.replace(/\{(\w+)\}/g, (_field, name) => values[name]);
}

function metres(value) {
  return Number(value.toFixed(3));
}

// The first of the items whose list of numbers is least.
function least(items, numbers) {
  const isLess = (one, other) => (one.map((each, n) => each - other[n]).find(Boolean) ?? 0) < 0;
  return items.map((item) => [item, numbers(item)]).reduce((best, each) => (isLess(each[1], best[1]) ? each : best))[0];
}
