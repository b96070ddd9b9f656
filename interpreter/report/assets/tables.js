"use strict";

// A click on a heading sorts upwards, the next downwards, and the third restores the first order.
(() => {
  const collator = new Intl.Collator("en", { numeric: true });
  const NUMBER = 0, TEXT = 1, BLANK = 2;

  function keyOf(cell) {
    const text = cell.textContent.trim();
    const number = cell.classList.contains("n") ? parseFloat(text.replace("inf", "Infinity")) : NaN;
    return { rank: !text ? BLANK : Number.isNaN(number) ? TEXT : NUMBER, number, text };
  }

  // Text follows numbers, and blanks come last, whichever the direction.
  function compare(a, b, sign) {
    if (a.rank !== b.rank) return a.rank - b.rank;
    return sign * (a.rank === NUMBER ? (a.number > b.number) - (a.number < b.number) : collator.compare(a.text, b.text));
  }

  for (const table of document.querySelectorAll("table.sortable")) {
    const body = table.tBodies[0], original = [...body.rows], headings = [...table.tHead.rows[0].cells];
    headings.forEach((heading, column) => {
      const button = document.createElement("button");
      button.append(...heading.childNodes);
      heading.append(button);
      heading.addEventListener("click", () => {
        const order = { null: "ascending", ascending: "descending" }[heading.getAttribute("aria-sort")];
        headings.forEach((other) => other.removeAttribute("aria-sort"));
        const keyed = original.map((row) => ({ row, ...keyOf(row.cells[column]) }));
        if (order) {
          heading.setAttribute("aria-sort", order);
          keyed.sort((a, b) => compare(a, b, order === "ascending" ? 1 : -1));
        }
        body.append(...keyed.map(({ row }) => row));
      });
    });
  }
})();
