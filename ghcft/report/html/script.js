"use strict";
// Sorting, filtering, zooming and lighting. The page says everything without them.
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const dock = document.getElementById("chosen");
const collator = new Intl.Collator("en", { numeric: true });

function sortBy(table, header) {
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of all("th", table)) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const keyed = [...table.tBodies[0].rows].map((row) => {
    const cell = row.cells[header.cellIndex];
    return { row, text: cell.textContent, value: parseFloat(cell.dataset.value) };
  });
  // Cells without a number come last, in either direction.
  keyed.sort((a, b) => isNaN(a.value) - isNaN(b.value) || sign * (a.value - b.value || collator.compare(a.text, b.text)));
  for (const { row } of keyed) table.tBodies[0].append(row);
}

function addFilter(caption, rows) {
  const tally = make("small", { textContent: `${rows.length} rows` });
  const input = make("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter the rows" });
  input.addEventListener("input", () => {
    const words = input.value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = [...row.cells].map((cell) => cell.textContent.toLowerCase()).join(" ");
      row.hidden = !words.every((word) => text.includes(word));
    }
    tally.textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows`;
  });
  caption.append(tally, input);
}

function equipTable(box) {
  const table = box.querySelector("table");
  const caption = box.querySelector(".caption");
  const rows = [...table.tBodies[0].rows];
  if (table.querySelector("[data-way]")) {
    caption.append(make("small", { className: "hint", textContent: "Choose a row to see its way through the system." }));
  }
  if (rows.length > 8) addFilter(caption, rows);
  for (const header of rows.length > 1 ? all("th", table) : []) {
    header.replaceChildren(make("button", { textContent: header.textContent, title: "Sort" }));
    header.addEventListener("click", () => sortBy(table, header));
  }
}

const treeOf = (hazard) => all(".figure.tree").filter((page) => page.dataset.hazard === hazard);

function reveal(page) {
  if (!page) return;
  for (let fold = page; fold; fold = fold.parentElement.closest("details")) fold.open = true;
  page.scrollIntoView();
}

function light(figures, attribute, names) {
  const wanted = new Set(names);
  for (const figure of figures) {
    for (const shape of all(`[${attribute}]`, figure)) {
      if (!wanted.has(shape.getAttribute(attribute))) continue;
      shape.classList.add("lit");
      figure.classList.add("touched");
    }
  }
}

function clear() {
  for (const element of all(".lit, .touched, .chosen")) element.classList.remove("lit", "touched", "chosen");
  dock.querySelector(".canvas").replaceChildren();
  dock.hidden = true;
}

function choose(row) {
  const again = row.classList.contains("chosen");
  clear();
  if (again) return;
  const way = JSON.parse(row.dataset.way);
  const architecture = all(".figure.architecture");
  row.classList.add("chosen");
  light(architecture, "data-part", way.parts);
  light(architecture, "data-link", way.links);
  light(treeOf(way.hazard), "data-name", [...way.gates, ...way.events]);
  dock.querySelector("strong").textContent = `${way.events.join(" + ") || "No failure"} → ${way.hazard}`;
  dock.querySelector(".canvas").append(...all(".figure.architecture.touched .canvas > svg").map((svg) => svg.cloneNode(true)));
  document.getElementById("to-tree").onclick = () => {
    for (const page of all(".figure.tree.touched")) reveal(page);
    reveal(treeOf(way.hazard)[0]);
  };
  dock.hidden = false;
}

function equipFigure(figure) {
  const canvas = figure.querySelector(".canvas");
  const shrunk = () => canvas.firstElementChild.width.baseVal.value > canvas.clientWidth;
  canvas.addEventListener("pointerenter", () => figure.classList.toggle("zoomable", shrunk()));
  canvas.addEventListener("click", (click) => {
    const transfer = click.target.closest("[data-goto]");
    if (transfer) {
      reveal(all(".figure").find((page) => page.dataset.key === transfer.dataset.goto));
    } else if (shrunk()) {
      const share = (click.clientX - canvas.getBoundingClientRect().left) / canvas.clientWidth;
      figure.classList.toggle("zoomed");
      canvas.scrollLeft = share * (canvas.scrollWidth - canvas.clientWidth);
    }
  });
}

all(".table").forEach(equipTable);
all(".figure").forEach(equipFigure);
for (const row of all("[data-way]")) {
  row.tabIndex = 0;
  row.addEventListener("click", () => choose(row));
  row.addEventListener("keydown", (key) => key.key === "Enter" && choose(row));
}
document.getElementById("clear").addEventListener("click", clear);
document.addEventListener("keydown", (key) => key.key === "Escape" && clear());
window.addEventListener("beforeprint", () => {
  const folded = all("details:not([open])");
  for (const figure of folded) figure.open = true;
  window.addEventListener("afterprint", () => folded.forEach((figure) => (figure.open = false)), { once: true });
});
