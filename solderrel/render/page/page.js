
"use strict";

const byName = new Intl.Collator("en", { numeric: true }).compare;

// A cell sorts by its first number; "never" is longer than any life, and "-" has no place.
function valueOf(text) {
  if (text === "never") return Infinity;
  const found = text.replaceAll(",", "").match(/[-+]?\d*\.?\d+(?:e[-+]?\d+)?/);
  if (!found) return NaN;
  return Number(found[0]) * (text.startsWith("over") ? 1.001 : text.startsWith("<") ? 0.999 : 1);
}

function sortBy(table, heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const textOf = (body) => body.rows[0].cells[heading.cellIndex]?.textContent.trim() ?? "";
  const order = (first, second) => {
    if (!heading.classList.contains("number")) return sign * byName(first, second);
    const [a, b] = [valueOf(first), valueOf(second)];
    return Number.isNaN(a) - Number.isNaN(b) || sign * ((a > b) - (a < b));
  };
  const sorted = [...table.tBodies].sort((a, b) => order(textOf(a), textOf(b)));
  for (const body of sorted) table.append(body);
}

function filter(table, words, tally) {
  const wanted = words.toLowerCase().split(/\s+/);
  const bodies = [...table.tBodies];
  for (const body of bodies) {
    const text = [...body.rows[0].cells].map((cell) => cell.textContent).join(" ").toLowerCase();
    body.hidden = !wanted.every((word) => text.includes(word));
  }
  const shown = bodies.filter((body) => !body.hidden).length;
  tally.textContent = shown < bodies.length ? `${shown} of ${bodies.length} rows match "${words}"` : "";
}

// A line must not break between a number and its unit.
const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
while (texts.nextNode()) {
  const node = texts.currentNode;
  const glued = node.data.replace(/(?<=\d) (?=%|°|µ|(?:[CKWgh]|Hz|min|m[ms]|um|ppm\/K|[GM]Pa)\b)/g, "\u00a0");
  if (glued !== node.data) node.data = glued;
}

for (const heading of document.querySelectorAll("table.sortable > thead th")) {
  const button = document.createElement("button");
  button.type = "button";
  button.append(...heading.childNodes);
  heading.append(button);
  heading.addEventListener("click", () => sortBy(heading.closest("table"), heading));
}

for (const tools of document.querySelectorAll(".tools")) {
  const input = tools.querySelector("input");
  const tally = tools.querySelector("output");
  input.addEventListener("input", () => filter(tools.nextElementSibling, input.value, tally));
  tools.hidden = false;
}

for (const opener of document.querySelectorAll(".opener")) {
  opener.addEventListener("click", () => {
    const details = opener.closest("tr").nextElementSibling;
    details.hidden = !details.hidden;
    opener.setAttribute("aria-expanded", String(!details.hidden));
  });
}
