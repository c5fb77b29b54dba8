"use strict";

// A click on a heading sorts by its column, and a second click reverses the order.
const collator = new Intl.Collator(undefined, { numeric: true });
const toNumber = text => text === "∞" ? Infinity : text === "" ? -Infinity : Number(text);

for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    const compare = heading.classList.contains("number") ? (a, b) => toNumber(a) - toNumber(b) || 0 : collator.compare;
    const textOf = row => row.cells[heading.cellIndex].textContent;
    const body = heading.closest("table").tBodies[0];
    body.append(...[...body.rows].sort((a, b) => sign * compare(textOf(a), textOf(b))));
    for (const other of heading.parentElement.cells) other.ariaSort = null;
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
  });
}
