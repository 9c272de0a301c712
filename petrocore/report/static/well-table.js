/* The table of wells. It sorts and filters all of them, and shows a page at a time. */
"use strict";

(() => {
  const { element, byId, fixed, known, compare } = petrocore;
  const PAGE = 25;

  /** So that "poco 15-9" finds "Poço 15/9". */
  const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").replace(/[/_]/g, "-").toLowerCase();
  const badge = (kind, text) => element("span", { className: `state ${kind}` }, text);
  const figure = (title, key, digits) => ({
    title,
    numeric: true,
    value: (well) => well[key],
    show: (well) => fixed(well[key], digits),
  });

  const COLUMNS = [
    { title: "Well", value: (well) => well.name, show: (well) => element("a", { href: well.page }, well.name) },
    {
      title: "State",
      value: (well) => (well.failed.length ? "failed" : "ok"),
      show: (well) =>
        well.failed.length ? badge("failed", `failed at ${well.failed.join(", ")}`) : badge("done", "ok"),
    },
    {
      title: "Need of a look",
      numeric: true,
      value: (well) => (well.failed.length ? 1e9 : well.score),
      show: (well) => (well.failed.length ? "first" : fixed(well.score)),
    },
    figure("Warnings", "warnings", 0),
    figure("Top, m MD", "top", 0),
    figure("Base, m MD", "base", 0),
    figure("Net, m", "net", 1),
    figure("Pay, m", "pay", 1),
    figure("Low", "low", 1),
    figure("High", "high", 1),
    figure("Pay PHIE", "phie", 3),
    figure("Pay Sw", "sw", 2),
    { title: "Most pay in", value: (well) => well.payByZone[0]?.[0], show: (well) => well.payByZone[0]?.[0] ?? "" },
    {
      title: "Tie",
      numeric: true,
      value: (well) => well.tie?.correlation,
      show: ({ tie }) =>
        tie && !tie.accepted ? badge("warned", `rejected, ${fixed(tie.correlation, 2)}`) : fixed(tie?.correlation, 2),
    },
  ];

  /** `changed` is told of the wells that pass the filter, in their order. */
  petrocore.showWellTable = ({ wells, kinds }, changed) => {
    const choices = [
      ["All wells", () => true],
      ["Failed", (well) => well.failed.length],
      ["With warnings", (well) => well.warnings],
      ["With pay", (well) => well.paying],
      ["Pay unknown", (well) => !known(well.pay)],
    ];
    const fixedChoices = choices.length;
    for (const kind of kinds) {
      const members = new Set(kind.wells.map((place) => wells[place]));
      choices.push([`Warning: ${kind.name}`, (well) => members.has(well)]);
    }
    const curvesOf = (well) => Object.keys(well.metres).filter((curve) => well.metres[curve] > 0);
    const words = new Map(
      wells.map((well) => [
        well,
        folded([well.name, ...well.payByZone.map(([zone]) => zone), ...curvesOf(well)].join(" ")),
      ]),
    );
    const cell = (tag, column, content) => element(tag, { className: column.numeric ? "n" : "" }, content);
    const headings = COLUMNS.map((column) => cell("th", column, column.title)),
      body = element("tbody");
    let sorted = [...wells],
      passing = [],
      first = 0;

    function turn(to) {
      first = to;
      const shown = passing.slice(first, first + PAGE);
      body.replaceChildren(
        ...shown.map((well) => element("tr", {}, ...COLUMNS.map((column) => cell("td", column, column.show(well))))),
      );
      const range = passing.length > PAGE ? `${first + 1} to ${first + shown.length} of ` : "";
      byId("count").textContent =
        `${range}${passing.length} well${passing.length === 1 ? "" : "s"}. Thicknesses are vertical; a dash is unknown.`;
      byId("previous").disabled = first === 0;
      byId("next").disabled = first + PAGE >= passing.length;
    }

    function filter() {
      const wanted = folded(byId("filter").value).split(/\s+/),
        [, passes] = choices[byId("show").selectedIndex];
      passing = sorted.filter((well) => passes(well) && wanted.every((word) => words.get(well).includes(word)));
      turn(0);
      changed(passing);
    }

    byId("well-table").append(element("thead", {}, element("tr", {}, ...headings)), body);
    byId("show").append(...choices.map(([title]) => element("option", {}, title)));
    byId("filter").oninput = byId("show").onchange = filter;
    byId("previous").onclick = () => turn(first - PAGE);
    byId("next").onclick = () => turn(first + PAGE);
    for (const link of document.querySelectorAll("a[data-kind]")) {
      link.onclick = () => {
        byId("filter").value = "";
        byId("show").selectedIndex = fixedChoices + Number(link.dataset.kind);
        filter();
      };
    }
    petrocore.sortOnHeadings(headings, (place, direction) => {
      const { value } = COLUMNS[place];
      sorted = [...wells].sort((a, b) => compare(value(a), value(b), direction) || compare(a.name, b.name, 1));
      filter();
    });
    headings[COLUMNS.findIndex((column) => column.title === "Need of a look")].click();
  };
})();
