/* The correlation panel: chosen wells side by side in vertical depth, flattened on a top. */
"use strict";

(() => {
  const { element, byId, shorten, known, Drawing, arrange, drawTracks, headings, ROCKS, PALETTE } = petrocore;
  const FIRST_WELLS = 6,
    HEIGHT = 620,
    LEAST_WELL_WIDTH = 215,
    MOST_WELL_WIDTH = 330,
    SCALE_WIDTH = 0.55;

  /** The wells with most pay, in order along the longer side of their map. */
  function firstChoice(wells) {
    const chosen = [...wells].sort((a, b) => (b.pay ?? -1) - (a.pay ?? -1)).slice(0, FIRST_WELLS);
    if (!chosen.every((well) => well.path.length)) return chosen;
    const spread = (axis) =>
      Math.max(...chosen.map((well) => well.path.at(-1)[axis])) -
      Math.min(...chosen.map((well) => well.path.at(-1)[axis]));
    const axis = spread(0) >= spread(1) ? 0 : 1;
    return chosen.sort((a, b) => a.path.at(-1)[axis] - b.path.at(-1)[axis]);
  }

  /** What to take from a well's vertical depths, or nothing if it lacks the datum. */
  function offsetOf(well, top) {
    return top === undefined ? (well.datum ?? 0) : well.tops.find((zone) => zone.name === top)?.tvd;
  }

  function drawTops(drawing, columns, datum, names) {
    const labelled = [];
    columns.forEach(({ well, offset, left, right }, place) => {
      const next = columns[place + 1];
      for (const zone of well.tops) {
        const depth = zone.tvd - offset,
          there = next?.well.tops.find((other) => other.name === zone.name);
        const colour = zone.name === datum ? "#C8102E" : PALETTE[names.indexOf(zone.name) % (PALETTE.length - 1)];
        const joins = there && zone === well.tops.find((other) => other.name === zone.name);
        drawing.line(
          6,
          [left, right, ...(joins ? [next.left] : [])],
          [depth, depth, ...(joins ? [there.tvd - next.offset] : [])],
          colour,
          1.5,
        );
        const crowded = labelled.some(
          (other) =>
            other.name === zone.name || (other.place === place && Math.abs(drawing.pixels(other.depth - depth)) < 13),
        );
        if (crowded || depth < drawing.top || depth > drawing.base) continue;
        labelled.push({ name: zone.name, place, depth });
        drawing.label(right - 2, depth, shorten(zone.name, 26), {
          xanchor: "right",
          yanchor: "top",
          yshift: -1,
          bgcolor: "#fffd",
          font: { color: colour },
        });
      }
    });
  }

  function drawPanel(box, placed, datum, names, [top, base]) {
    const strips = placed.map(({ well }) => petrocore.strip(well));
    const width = petrocore.clamp(
      box.parentElement.clientWidth,
      LEAST_WELL_WIDTH * placed.length,
      MOST_WELL_WIDTH * placed.length,
    );
    const scale = { kind: "depth", name: datum === undefined ? "TVDSS" : "Below top", width: SCALE_WIDTH };
    const tracks = arrange(
      [
        scale,
        ...strips.flatMap((strip, column) => [
          { kind: "gap", width: 0.45 },
          ...strip.map((track) => ({ ...track, column })),
        ]),
      ],
      width,
    );
    const drawing = new Drawing(top, base, HEIGHT),
      titles = element("div", { className: "log-titles" });
    drawTracks(drawing, { curves: { MD: [top, base], [scale.name]: [top, base] } }, [tracks[0]], [top, base]);
    let reached = 0;
    const columns = placed.map((each, column) => {
      const own = tracks.filter((track) => track.column === column),
        [left, right] = [own[0].start, own.at(-1).start + own.at(-1).size];
      drawTracks(
        drawing,
        each.well,
        own,
        each.well.curves.TVD.map((depth) => depth - each.offset),
      );
      titles.append(
        element(
          "a",
          { href: each.page, style: { marginLeft: `${left - reached}px`, width: `${right - left}px` } },
          each.well.name,
        ),
      );
      reached = right;
      return { ...each, left, right };
    });
    drawTops(drawing, columns, datum, names);
    const plot = element("div");
    box.replaceChildren(titles, headings(tracks), plot);
    drawing.draw(plot, width);
    return plot;
  }

  petrocore.showCorrelation = ({ wells, tops, payZones }) => {
    const logged = wells.filter((well) => well.logs),
      box = byId("panel");
    const counts = tops.map((_, top) => logged.filter((well) => well.tops.includes(top)).length);
    const order = [...tops.keys()].sort((a, b) => counts[b] - counts[a]);
    // The richest zone that wells share; else one midway down those that most wells have.
    const commonest = order.filter((top) => counts[top] === counts[order[0]]);
    const richest = payZones.map((zone) => tops.indexOf(zone)).find((top) => counts[top] > 1);
    const start = richest ?? commonest[commonest.length >> 1] ?? -1;
    let chosen = firstChoice(logged.filter((well) => start < 0 || well.tops.includes(start))),
      latest = 0;

    /** With no top to flatten on, the window starts as the whole of the logs. */
    async function redraw(refit) {
      const turn = ++latest,
        datum = tops[byId("datum").value];
      const remove = (well) => () => {
        chosen = chosen.filter((other) => other !== well);
        redraw();
      };
      byId("chosen").replaceChildren(
        ...chosen.map((well) => element("button", { title: "Remove", onclick: remove(well) }, `${well.name} ×`)),
      );
      const load = async ({ name, logs, page }) => ({ page, well: await petrocore.loadLogs(name, logs) });
      const loaded = await Promise.all(chosen.map(load)).catch((error) => {
        byId("panel-note").textContent = `The logs cannot be shown: ${error.message}`;
        throw error;
      });
      if (turn !== latest) return;
      const all = loaded.map((each) => ({ ...each, offset: offsetOf(each.well, datum) })),
        placed = all.filter((each) => known(each.offset));
      if (refit && placed.length) {
        const ends = placed.flatMap(({ well, offset }) =>
          petrocore.quantiles(well.curves.TVD, 0, 1).map((depth) => depth - offset),
        );
        [byId("from").value, byId("to").value] =
          datum === undefined ? [Math.floor(Math.min(...ends)), Math.ceil(Math.max(...ends))] : [-60, 200];
      }
      const list = (some) => some.map(({ well }) => well.name).join(", "),
        lacking = all.filter((each) => !known(each.offset));
      const afloat = datum === undefined ? placed.filter(({ well }) => well.datum === null) : [];
      byId("panel-note").textContent = [
        placed.length
          ? "Depths are vertical. Drag over them to zoom, and double-click to go back."
          : "Add a well that has logs.",
        lacking.length && `Left out for lack of this top: ${list(lacking)}.`,
        afloat.length && `Hung from the rig floor, whose elevation is unknown: ${list(afloat)}.`,
      ]
        .filter(Boolean)
        .join(" ");
      const rocks = Object.entries(ROCKS).filter(([rock]) =>
        placed.some(({ well }) => well.labels.LITHOLOGY?.includes(rock)),
      );
      byId("panel-legend").replaceChildren(...petrocore.legendItems(rocks));
      box.querySelectorAll(".js-plotly-plot").forEach((plot) => Plotly.purge(plot));
      box.replaceChildren();
      if (!placed.length) return;
      const top = byId("from").valueAsNumber || 0,
        plot = drawPanel(box, placed, datum, tops, [top, Math.max(byId("to").valueAsNumber || 0, top + 2)]);
      plot.on("plotly_doubleclick", () => redraw(true));
      plot.on("plotly_relayout", (change) => {
        if (!("yaxis.range[0]" in change)) return;
        [byId("to").value, byId("from").value] = [0, 1].map((end) => Math.round(change[`yaxis.range[${end}]`]));
        redraw();
      });
    }

    byId("datum").append(
      ...order.map((top) => element("option", { value: top }, `${tops[top]} (${counts[top]})`)),
      element("option", { value: -1 }, "sea level"),
    );
    byId("datum").value = start;
    byId("datum").onchange = () => redraw(true);
    byId("from").onchange = byId("to").onchange = () => redraw();
    byId("well-names").append(...logged.map((well) => element("option", { value: well.name })));
    byId("add-well").onchange = ({ target }) => {
      const well = logged.find((each) => each.name === target.value);
      if (!well) return;
      target.value = "";
      chosen = [...chosen.filter((other) => other !== well), well];
      redraw();
    };
    petrocore.whenIdle(() => redraw(true));
  };
})();
