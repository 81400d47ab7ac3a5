// Saves what is in view as a PNG, on white.

const DRAWN_STYLES = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "opacity", "font", "text-anchor", "dominant-baseline", "paint-order"];

function saveChart(Plotly, { traces, layout }, filename) {
  const onPaper = {
    ...layout, showlegend: true, paper_bgcolor: "#fff", font: { ...layout.font, color: "#1c2530" },
    legend: { orientation: "h", x: 0, y: 1, yref: "container", yanchor: "top" }, margin: { ...layout.margin, t: 80 },
  };
  Plotly.downloadImage({ data: traces, layout: onPaper }, { width: layout.width, height: layout.height + 60, scale: 2, format: "png", filename });
}

async function saveFloor(svg, title, filename) {
  const [copy, width, height] = [svg.cloneNode(true), svg.clientWidth, svg.clientHeight];
  const copies = copy.querySelectorAll("*");
  svg.classList.add("on-paper");
  svg.querySelectorAll("*").forEach((each, n) => {
    const style = getComputedStyle(each);
    for (const name of DRAWN_STYLES) if (!style.getPropertyValue(name).startsWith("url")) copies[n].style.setProperty(name, style.getPropertyValue(name));
  });
  svg.classList.remove("on-paper");
  copy.querySelector(".turn")?.remove();
  add(copy, "text", { x: width - 6, y: 14, "text-anchor": "end", style: "font: bold 13px sans-serif" }, title);
  for (const [name, value] of Object.entries({ width, height })) copy.setAttribute(name, value);
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}` });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: 2 * width, height: 2 * height });
  const pen = Object.assign(canvas.getContext("2d"), { fillStyle: "#fff" });
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  Object.assign(document.createElement("a"), { href: canvas.toDataURL("image/png"), download: `${filename}.png` }).click();
}
