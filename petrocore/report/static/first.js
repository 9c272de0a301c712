/* The first page's charts. */
"use strict";

(() => {
  const { byId, plain, shorten, known, fixed, draw, PALETTE } = petrocore;
  const MOST_BARS = 15,
    MOST_LABELS = 40,
    MOST_ZONES = 6;
  const data = petrocore.pageData();
  const label = (well) => plain(shorten(well.name, 24));

  /** A click on a point opens the page that its `customdata` names. */
  function linkPoints(plot) {
    plot.removeAllListeners("plotly_click");
    plot.on("plotly_click", ({ points }) => points[0].customdata && location.assign(points[0].customdata));
  }

  function drawMap() {
    const placed = data.wells.filter((well) => well.path.length),
      lost = data.wells.length - placed.length;
    if (!placed.length) {
      byId("map-note").textContent =
        "There is no map, as no well has a position. Give each its x and y in petrocore.toml.";
      return;
    }
    byId("map-note").textContent =
      `Each well is marked at its end; click to open it.${lost ? ` ${lost} with no position ${lost > 1 ? "are" : "is"} left out.` : ""}`;
    const lines = (paths) => ({
      mode: "lines",
      hoverinfo: "skip",
      x: paths.flatMap((path) => [...path.map(([x]) => x), null]),
      y: paths.flatMap((path) => [...path.map(([, y]) => y), null]),
    });
    const few = placed.length <= MOST_LABELS;
    const marks = (name, wells, marker) => ({
      name,
      mode: few ? "markers+text" : "markers",
      textposition: "top center",
      textfont: { size: 10 },
      cliponaxis: false,
      x: wells.map((well) => well.path.at(-1)[0]),
      y: wells.map((well) => well.path.at(-1)[1]),
      text: wells.map(label),
      hovertext: wells.map(
        (well) => `${plain(well.name)}<br>pay ${known(well.pay) ? `${fixed(well.pay)} m` : "unknown"}`,
      ),
      hoverinfo: "text",
      customdata: wells.map((well) => well.page),
      marker: { size: few ? 12 : 7, line: { color: "#222", width: 0.8 }, ...marker },
    });
    const sound = placed.filter((well) => !well.failed.length),
      evaluated = sound.filter((well) => known(well.pay));
    const scale = {
      colorscale: "Viridis",
      cmin: 0,
      cmax: Math.max(1, ...evaluated.map((well) => well.pay)),
      colorbar: { title: { text: "Pay, m" }, thickness: 12 },
    };
    const traces = [
      ...data.surveys.map((survey) => ({
        ...lines([survey.outline]),
        name: plain(shorten(survey.name, 24)),
        line: { dash: "dot", width: 1.2 },
      })),
      {
        ...lines(placed.map((well) => well.path).filter((path) => path.length > 1)),
        showlegend: false,
        line: { color: "#999", width: 1 },
      },
      { ...marks("pay", evaluated, { color: evaluated.map((well) => well.pay), ...scale }), showlegend: false },
      marks(
        "pay unknown",
        sound.filter((well) => !known(well.pay)),
        { color: "#fff" },
      ),
      marks(
        "failed",
        placed.filter((well) => well.failed.length),
        { color: "#B3261E", symbol: "x" },
      ),
    ];
    byId("map").style.height = "420px";
    draw(
      byId("map"),
      traces.filter((trace) => trace.x.length),
      {
        showlegend: true,
        legend: { orientation: "h", y: 1.01, yanchor: "bottom" },
        xaxis: { title: { text: "Easting, m" }, tickformat: "d" },
        yaxis: { title: { text: "Northing, m" }, tickformat: "d", scaleanchor: "x" },
      },
    ).then(linkPoints);
  }

  function drawPay() {
    const wells = data.wells
        .filter((well) => well.paying)
        .sort((a, b) => b.pay - a.pay)
        .slice(0, MOST_BARS),
      y = [...wells.keys()];
    const named = data.payZones.slice(0, MOST_ZONES);
    const bars = (name, color, holds) => ({
      type: "bar",
      orientation: "h",
      name: plain(shorten(name, 24)),
      y,
      marker: { color },
      hovertemplate: "%{x:.1f} m",
      customdata: wells.map((well) => well.page),
      x: wells.map((well) => well.payByZone.reduce((sum, [zone, metres]) => sum + (holds(zone) ? metres : 0), 0)),
    });
    const whiskers = {
      mode: "lines+markers",
      showlegend: false,
      hoverinfo: "skip",
      line: { color: "#222", width: 1 },
      marker: { symbol: "line-ns-open", size: 7, color: "#222" },
      x: wells.flatMap((well) => [well.low, well.high, null]),
      y: y.flatMap((row) => [row, row, null]),
    };
    const stacks = [
      ...named.map((name, place) => bars(name, PALETTE[place], (zone) => zone === name)),
      bars("other zones", "#aaa", (zone) => !named.includes(zone)),
    ];
    byId("pay-bars").style.height = `${Math.min(420, 150 + 45 * wells.length)}px`;
    draw(
      byId("pay-bars"),
      [...stacks.filter((stack) => stack.x.some(Boolean)), whiskers],
      {
        barmode: "stack",
        showlegend: true,
        legend: { orientation: "h", y: 1.01, yanchor: "bottom", traceorder: "normal" },
        xaxis: { title: { text: "Vertical pay, m" }, rangemode: "tozero" },
        yaxis: { tickvals: y, ticktext: wells.map(label), range: [wells.length - 0.4, -0.6], showgrid: false },
      },
      { displayModeBar: false },
    ).then(linkPoints);
  }

  function drawCoverage(wells) {
    const box = byId("coverage"),
      x = [...wells.keys()],
      few = wells.length <= 80;
    box.parentElement.hidden = !wells.length || !data.curves.length;
    if (box.parentElement.hidden) return;
    const grid = (of) => data.curves.map((curve) => wells.map((well) => of(well, curve, well.metres[curve])));
    const trace = {
      type: "heatmap",
      x,
      y: data.curves,
      zmin: 0,
      zmax: 100,
      xgap: +few,
      ygap: 1,
      hoverinfo: "text",
      hoverongaps: false,
      z: grid((well, _, metres) => (metres ? Math.min((100 * metres) / (well.base - well.top), 100) : null)),
      text: grid((well, curve, metres) => `${plain(well.name)}<br>${curve}: ${fixed(metres, 0)} m`),
      customdata: grid((well) => well.page),
      colorscale: [
        [0, "#DCE9F5"],
        [1, "#08458A"],
      ],
      colorbar: { title: { text: "%" }, thickness: 12 },
    };
    Object.assign(box.style, {
      height: `${130 + 18 * data.curves.length}px`,
      maxWidth: `${260 + 70 * wells.length}px`,
    });
    draw(box, [trace], {
      xaxis: {
        showgrid: false,
        range: [-0.5, wells.length - 0.5],
        ...(few
          ? { tickvals: x, ticktext: wells.map(label) }
          : { showticklabels: false, title: { text: `${wells.length} wells` } }),
      },
      yaxis: { type: "category", range: [data.curves.length - 0.5, -0.5], dtick: 1, showgrid: false, fixedrange: true },
    }).then(linkPoints);
  }

  let waiting;
  petrocore.showWellTable(data, (wells) => {
    clearTimeout(waiting);
    waiting = setTimeout(() => drawCoverage(wells), 150);
  });
  drawMap();
  if (byId("pay-bars")) drawPay();
  petrocore.showCorrelation(data);
})();
