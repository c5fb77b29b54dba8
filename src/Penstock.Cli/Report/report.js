
// A click on a heading sorts by its column, and a second click reverses the order.
const collator = new Intl.Collator(undefined, { numeric: true });
const valueOf = cell => {
  const text = cell.firstElementChild?.title || cell.textContent.replaceAll(",", "").replace("∞", "Infinity");
  return text === "" ? -Infinity : Number(text);
};
for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    const compare = heading.classList.contains("number")
      ? (a, b) => valueOf(a) - valueOf(b) || 0
      : (a, b) => collator.compare(a.textContent, b.textContent);
    const cellOf = row => row.cells[heading.cellIndex];
    const body = heading.closest("table").tBodies[0];
    body.append(...[...body.rows].sort((a, b) => sign * compare(cellOf(a), cellOf(b))));
    for (const other of heading.parentElement.cells) other.ariaSort = null;
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
  });
}

// A filter keeps the rows that have each of its words in some cell, whatever the case, the accents and the commas.
// The drawing follows the filter that was changed last. Its own box is that of the arcs.
const plain = text => text.normalize("NFD").replace(/\p{M}|(?<=\d),(?=\d)/gu, "").toLowerCase();
const drawingFilter = document.querySelector("#drawing input");
for (const filter of document.querySelectorAll(".filter input")) {
  const section = filter.closest("section");
  const rows = [...section.querySelector("tbody").rows];
  const texts = rows.map(row => plain([...row.cells].map(cell => cell.textContent).join(" ")));
  const apply = () => {
    const words = plain(filter.value).split(/\s+/).filter(Boolean);
    const matches = text => words.every(word => text.includes(word));
    rows.forEach((row, index) => { row.hidden = !matches(texts[index]); });
    const shown = rows.filter(row => !row.hidden).length;
    filter.nextElementSibling.value = words.length ? `${shown} of ${rows.length} rows` : "";
    if (!drawing) return;

    const rowOf = new Map(rows.map(row => [row.dataset.item, row]));
    const isKept = mark => rowOf.has(mark.dataset.item)
      ? !rowOf.get(mark.dataset.item).hidden
      : matches(plain(mark.querySelector("title").textContent));
    if (drawingFilter.value !== filter.value) drawingFilter.value = filter.value;
    drawing.follow(words.length ? isKept : null, section.id === "nodes");
  };
  filter.addEventListener("input", apply);
  if (section.id === "arcs") drawingFilter?.addEventListener("input", () => { filter.value = drawingFilter.value; apply(); });
}
