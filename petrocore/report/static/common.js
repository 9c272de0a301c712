/* What every page shares. Plain scripts, since a browser loads no module from disk. */
"use strict";

const petrocore = {};

(() => {
  const UNKNOWN = "–";
  const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

  /** Children that are strings stay text. */
  function element(tag, properties = {}, ...children) {
    const { style, ...rest } = properties;
    const made = Object.assign(document.createElement(tag), rest);
    Object.assign(made.style, style);
    made.append(...children);
    return made;
  }

  /** Plotly reads tags and entities in every label. */
  const plain = (text) => String(text).replace(/[&<>]/g, (sign) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[sign]);
  const shorten = (text, most) => ([...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text);
  const known = (value) => value !== null && value !== undefined && !Number.isNaN(value);
  const fixed = (value, digits = 1) => (known(value) ? value.toFixed(digits) : UNKNOWN);
  const byId = (id) => document.getElementById(id);
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

  /** Unknown values come last, in either direction. */
  function compare(a, b, direction) {
    if (!known(a) || !known(b)) return known(b) - known(a);
    return direction * (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(a, b));
  }

  /** Calls `sort(column, direction)` when a heading is clicked. Figures start with the largest. */
  function sortOnHeadings(headings, sort) {
    headings.forEach((heading, column) => {
      heading.tabIndex = 0;
      heading.onclick = () => {
        const now = heading.getAttribute("aria-sort");
        const descending = now ? now === "ascending" : heading.classList.contains("n");
        headings.forEach((each) => each.removeAttribute("aria-sort"));
        heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
        sort(column, descending ? -1 : 1);
      };
      heading.onkeydown = (event) => event.key === "Enter" && heading.click();
    });
  }

  function cellValue(cell) {
    const text = cell.textContent.trim();
    return cell.classList.contains("n") ? parseFloat(text) : text;
  }

  /** Draws a figure in the report's style, with no button that leads off the page. */
  function draw(target, traces, layout, config = {}) {
    const axis = (own) => ({
      gridcolor: "#e6e9ee",
      linecolor: "#444",
      mirror: true,
      zeroline: false,
      automargin: true,
      ...own,
      title: { standoff: 8, ...own?.title },
    });
    const style = {
      font: { family: "system-ui, Helvetica, Arial, sans-serif", size: 11, color: "#1c2430" },
      margin: { l: 50, r: 10, t: 30, b: 42 },
      showlegend: false,
      hovermode: "closest",
    };
    const buttons = {
      displaylogo: false,
      modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
      showTips: false,
    };
    const whole = {
      ...style,
      ...layout,
      legend: { bgcolor: "#fff0", ...layout.legend },
      xaxis: axis(layout.xaxis),
      yaxis: axis(layout.yaxis),
    };
    return Plotly.react(target, traces, whole, { responsive: true, ...buttons, ...config });
  }

  /** Runs `action` once, after the top of the page is drawn. */
  function whenIdle(action) {
    if (window.requestIdleCallback) requestIdleCallback(action, { timeout: 1000 });
    else setTimeout(action, 200);
  }

  function openLinked() {
    const linked = byId(location.hash.slice(1));
    if (linked instanceof HTMLDetailsElement) linked.open = true;
  }

  for (const table of document.querySelectorAll("table.sortable")) {
    sortOnHeadings([...table.tHead.rows[0].cells], (column, direction) => {
      const rows = [...table.tBodies[0].rows].map((row) => [cellValue(row.cells[column]), row]);
      table.tBodies[0].append(...rows.sort((a, b) => compare(a[0], b[0], direction)).map(([, row]) => row));
    });
  }
  addEventListener("hashchange", openLinked);
  openLinked();

  Object.assign(petrocore, {
    element,
    plain,
    shorten,
    known,
    fixed,
    byId,
    clamp,
    compare,
    sortOnHeadings,
    draw,
    whenIdle,
    pageData: () => JSON.parse(byId("data").textContent),
    // Okabe and Ito's colours, which colour-blind readers tell apart.
    PALETTE: ["#009E73", "#0072B2", "#E69F00", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442"],
  });
})();
