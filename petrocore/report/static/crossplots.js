/* A zone's crossplots and histograms, with the automatic picks drawn on them. */
"use strict";

(() => {
  const { element, plain, known, quantiles, ROCKS } = petrocore;
  const MOST_POINTS = 1500;
  const PICK = "#C8102E",
    GUIDE = "#444444";
  const MINERAL_PEF = { quartz: 1.81, dolomite: 3.14, calcite: 5.08 };
  const brief = (value) => String(+value.toPrecision(3));

  /** The rows where all these curves have a value and QC doubts none. */
  function goodRows({ curves }, rows, ...names) {
    if (!names.every((name) => curves[name])) return [];
    return rows.filter((row) =>
      names.every((name) => !Number.isNaN(curves[name][row]) && !curves[`${name}_FLAG`]?.[row]),
    );
  }

  const valuesOf = (well, name, rows) => rows.map((row) => well.curves[name][row]);

  /** Evenly thinned, and coloured by rock. */
  function points(well, rows, x, y) {
    const stride = Math.ceil(rows.length / MOST_POINTS),
      shown = rows.filter((_, place) => place % stride === 0);
    const rockOf = (row) => well.labels.LITHOLOGY?.[well.curves.LITHOLOGY[row]] ?? "unknown";
    return [...new Set(shown.map(rockOf))].map((rock) => {
      const own = shown.filter((row) => rockOf(row) === rock);
      return {
        name: rock,
        mode: "markers",
        x: valuesOf(well, x, own),
        y: valuesOf(well, y, own),
        customdata: valuesOf(well, "MD", own),
        marker: { color: ROCKS[rock] ?? "#555", size: 4, opacity: 0.75, line: { width: 0.3, color: "#0008" } },
        hovertemplate: "%{x:.4~g}, %{y:.4~g} at %{customdata:.1f} m",
      };
    });
  }

  const guide = (x, y, color, more = {}) => ({
    mode: "lines",
    x,
    y,
    line: { color, width: 1, ...more },
    hoverinfo: "skip",
    showlegend: false,
  });
  const note = (x, y, text, color, more) => ({
    x,
    y,
    text,
    showarrow: false,
    font: { color, size: 10 },
    bgcolor: "#fffc",
    ...more,
  });
  const axis = (text, more) => ({ title: { text }, ...more });

  /** The two gamma-ray baselines, as upright lines. */
  function baselines(pick) {
    const used = ["clean", "shale"].filter((end) => known(pick?.[`gr_${end}`]) && pick.origins[`gr_${end}`]);
    const at = (end) => pick[`gr_${end}`];
    return {
      shapes: used.map((end) => ({
        type: "line",
        x0: at(end),
        x1: at(end),
        yref: "paper",
        y0: 0,
        y1: 1,
        line: { color: PICK, width: 1.5 },
      })),
      annotations: used.map((end) =>
        note(at(end), 1, `${end} ${brief(at(end))}<br>${pick.origins[`gr_${end}`]}`, PICK, {
          yref: "paper",
          yanchor: "top",
          xanchor: "left",
          xshift: 2,
          align: "left",
        }),
      ),
    };
  }

  /** The baselines belong to the normalised gamma ray, where there is one. */
  function gammaRay(well, rows, pick) {
    const name = well.curves.GR_NORMALISED ? "GR_NORMALISED" : "GR";
    const [high] = quantiles(valuesOf(well, name, goodRows(well, rows, name)), 0.99);
    const label = name === "GR" ? `GR, ${well.gammaUnit}` : "GR normalised, API";
    return { name, label, range: [0, Math.max(150, 1.1 * high || 0, 1.2 * (pick?.gr_shale ?? 0))] };
  }

  function gammaPef(well, zoneRows, pick) {
    const gamma = gammaRay(well, zoneRows, pick),
      good = goodRows(well, zoneRows, gamma.name, "PEF");
    // In barite mud all of PEF is doubted, and the plot then shows why.
    const rows = good.length
      ? good
      : goodRows(well, zoneRows, gamma.name).filter((row) => known(well.curves.PEF?.[row]));
    if (!rows.length) return null;
    const { shapes, annotations } = baselines(pick),
      minerals = Object.entries(MINERAL_PEF);
    return {
      title: good.length ? "Gamma ray and PEF" : "Gamma ray and PEF, all doubted by QC",
      traces: [
        ...points(well, rows, gamma.name, "PEF"),
        ...minerals.map(([, pef]) => guide(gamma.range, [pef, pef], GUIDE, { dash: "dot" })),
      ],
      xaxis: axis(gamma.label, { range: gamma.range }),
      yaxis: axis("PEF, b/e", { range: [0, Math.max(7, 1.1 * quantiles(valuesOf(well, "PEF", rows), 0.98)[0])] }),
      shapes,
      annotations: [
        ...annotations,
        ...minerals.map(([name, pef]) =>
          note(gamma.range[1], pef, name, GUIDE, { xanchor: "right", yanchor: "bottom" }),
        ),
      ],
    };
  }

  function neutronDensity(well, zoneRows, pick) {
    const rows = goodRows(well, zoneRows, "NPHI", "RHOB");
    if (!rows.length) return null;
    const traces = points(well, rows, "NPHI", "RHOB"),
      annotations = [],
      porosities = [0, 0.1, 0.2, 0.3, 0.4];
    const line = (density, shift, fluid) => [
      porosities.map((pores) => pores - shift),
      porosities.map((pores) => density + pores * (fluid - density)),
    ];
    for (const [name, matrix] of Object.entries(well.matrices)) {
      const [x, y] = line(
        matrix.density,
        matrix.neutron_shift - (well.matrices[well.neutronMatrix]?.neutron_shift ?? 0),
        1,
      );
      traces.push({ ...guide(x, y, GUIDE), mode: "lines+markers", marker: { size: 4 } });
      annotations.push(
        note(x.at(-1), y.at(-1), name, GUIDE, { xanchor: "left", xshift: 3, yshift: name === "sandstone" ? 6 : 0 }),
      );
    }
    if (known(pick?.matrix_density)) {
      const [x, y] = line(pick.matrix_density, pick.neutron_shift ?? 0, pick.fluid_density ?? 1);
      traces.push(guide(x, y, PICK, { width: 2, dash: "dash" }));
      annotations.push(
        note(x[0], y[0], `matrix ${brief(pick.matrix_density)}`, PICK, { yanchor: "top", xanchor: "left", yshift: -3 }),
      );
    }
    if (known(pick?.shale_density) && known(pick.shale_neutron) && pick.origins.shale_density) {
      const marker = { symbol: "diamond", size: 11, color: PICK, line: { color: "#fff", width: 1 } };
      traces.push({ ...guide([pick.shale_neutron], [pick.shale_density], PICK), mode: "markers", marker });
      annotations.push(
        note(pick.shale_neutron, pick.shale_density, `shale, ${pick.origins.shale_density}`, PICK, {
          yanchor: "top",
          yshift: -8,
        }),
      );
    }
    return {
      title: "Neutron and density",
      traces,
      annotations,
      xaxis: axis(`NPHI, v/v in ${well.neutronMatrix} units`, { range: [-0.06, 0.6] }),
      yaxis: axis("RHOB, g/cm³", { range: [3, 1.8] }),
    };
  }

  function pickett(well, zoneRows, pick) {
    const porosity = pick?.saturation_porosity ?? "PHIT",
      deep = well.curves.RT ? "RT" : "RMED";
    const rows = goodRows(well, zoneRows, deep, porosity).filter((row) => well.curves[porosity][row] >= 0.01);
    if (!rows.length) return null;
    const traces = points(well, rows, deep, porosity),
      annotations = [];
    if (pick?.has_saturation && known(pick.rw)) {
      const resistivity = (pores, saturation) => (pick.a * pick.rw) / pores ** pick.m / saturation ** pick.n;
      for (const saturation of [1, 0.5, 0.2, 0.1]) {
        const colour = saturation === 1 ? PICK : GUIDE,
          text = saturation === 1 ? "Sw 1" : saturation;
        traces.push({
          ...guide(
            [1, 0.01].map((pores) => resistivity(pores, saturation)),
            [1, 0.01],
            colour,
            { width: saturation === 1 ? 2 : 0.8 },
          ),
          name: `Sw ${saturation}`,
        });
        annotations.push(note(Math.log10(resistivity(0.55, saturation)), Math.log10(0.55), String(text), colour));
      }
      const heat = known(pick.temperature) ? ` at ${pick.temperature.toFixed(0)} °C` : "";
      const text = `Rw ${brief(pick.rw)} Ω·m${heat}, ${pick.origins.rw ?? "assumed"}<br>a ${brief(pick.a)}, m ${brief(pick.m)}, n ${brief(pick.n)}`;
      annotations.push(
        note(0.01, 0.01, text, PICK, {
          xref: "paper",
          yref: "paper",
          xanchor: "left",
          yanchor: "bottom",
          align: "left",
        }),
      );
    }
    const [high] = quantiles(valuesOf(well, deep, rows), 0.99);
    return {
      title: "Pickett",
      traces,
      annotations,
      xaxis: axis(`${deep}, Ω·m`, {
        type: "log",
        range: [-2, Math.max(3, Math.log10(high))],
        dtick: 1,
        exponentformat: "none",
      }),
      yaxis: axis(`${porosity}, v/v`, { type: "log", range: [-2, 0], tickvals: [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1] }),
    };
  }

  function againstMeasured(stem, name, label) {
    return (well, zoneRows) => {
      const model = `${stem}_MODEL`,
        rows = goodRows(well, zoneRows, name, model),
        { curves } = well;
      if (!rows.length) return null;
      const mean = (of) => (100 * rows.reduce((sum, row) => sum + of(row, curves[name][row]), 0)) / rows.length;
      const error = mean((row, measured) => Math.abs(curves[model][row] / measured - 1));
      const inside = mean(
        (row, measured) => measured >= curves[`${stem}_LOW`]?.[row] && measured <= curves[`${stem}_HIGH`]?.[row],
      );
      const [low, high] = quantiles([...valuesOf(well, name, rows), ...valuesOf(well, model, rows)], 0.002, 0.998),
        range = [0.95 * low, 1.05 * high];
      const text = `Mean error ${error.toFixed(1)} %<br>${inside.toFixed(0)} % between low and high`;
      return {
        title: label,
        traces: [...points(well, rows, name, model), guide(range, range, GUIDE)],
        xaxis: axis("Measured", { range }),
        yaxis: axis("Predicted without it", { range }),
        annotations: [
          note(0.01, 0.99, text, GUIDE, {
            xref: "paper",
            yref: "paper",
            xanchor: "left",
            yanchor: "top",
            align: "left",
          }),
        ],
      };
    };
  }

  function histogram(well, zoneRows, name, label, [low, high], logarithmic = false) {
    const values = valuesOf(well, name, goodRows(well, zoneRows, name)),
      count = 50,
      width = (high - low) / count;
    if (!values.length) return null;
    const shares = new Array(count).fill(0);
    for (const value of values)
      shares[
        petrocore.clamp(Math.floor(((logarithmic ? Math.log10(value) : value) - low) / width + 1e-6), 0, count - 1)
      ] += 100 / values.length;
    const decades = [-1, 0, 1, 2, 3],
      ticks = logarithmic ? { tickvals: decades, ticktext: decades.map((power) => String(10 ** power)) } : {};
    return {
      title: `Median ${brief(quantiles(values, 0.5)[0])}`,
      height: 220,
      bargap: 0.05,
      traces: [
        {
          type: "bar",
          x: shares.map((_, bin) => low + (bin + 0.5) * width),
          y: shares,
          marker: { color: "#6B93BF" },
          hoverinfo: "none",
        },
      ],
      xaxis: axis(label, { range: [low, high], ...ticks }),
      yaxis: axis("Samples, %"),
    };
  }

  function histograms(well, rows, pick) {
    const gamma = gammaRay(well, rows, pick),
      first = histogram(well, rows, gamma.name, gamma.label, gamma.range);
    return [
      first && { ...first, ...baselines(pick) },
      histogram(well, rows, "RHOB", "RHOB, g/cm³", [1.9, 2.9]),
      histogram(well, rows, "NPHI", "NPHI, v/v", [-0.05, 0.7]),
      histogram(well, rows, "RT", "RT, Ω·m", [-1, 3.5], true),
      histogram(well, rows, "DT", "DT, µs/ft", [40, 190]),
      histogram(well, rows, "VSH", "VSH, v/v", [0, 1]),
      histogram(well, rows, "PHIE", "PHIE, v/v", [0, 0.5]),
      histogram(well, rows, "SW", "SW, v/v", [0, 1]),
    ];
  }

  const CROSSPLOTS = [
    gammaPef,
    neutronDensity,
    pickett,
    againstMeasured("VP", "VP", "Vp, m/s"),
    againstMeasured("VS", "VS", "Vs, m/s"),
    againstMeasured("RHO", "RHOB", "Density, g/cm³"),
  ];

  /** `pick` is one zone's entry among the picks. Without one, the whole well is shown. */
  function showCrossplots(box, well, pick) {
    const zoneAt = (depth) => well.tops.find((zone) => zone.top <= depth && depth < zone.base)?.name;
    const named = pick && well.tops.some((zone) => zone.name === pick.zone) ? pick.zone : undefined;
    const rows = [...well.curves.MD.keys()].filter((row) => !pick || zoneAt(well.curves.MD[row]) === named);
    box.querySelectorAll(".js-plotly-plot").forEach((plot) => Plotly.purge(plot));
    const groups = [CROSSPLOTS.map((make) => make(well, rows, pick)), histograms(well, rows, pick)].map((figures) =>
      figures.filter(Boolean),
    );
    const targets = groups.map((figures) =>
      figures.map(({ height = 400 }) => element("div", { style: { height: `${height}px` } })),
    );
    box.replaceChildren(
      ...targets.map((group, place) => element("div", { className: place ? "plots small" : "plots" }, ...group)),
    );
    groups.forEach((figures, group) =>
      figures.forEach(({ title, traces, ...layout }, place) => {
        const legend = { orientation: "h", y: -0.17, yanchor: "top", itemsizing: "constant", font: { size: 10 } };
        const heading = { text: plain(title), font: { size: group ? 11 : 13 } };
        petrocore.draw(targets[group][place], traces, { title: heading, showlegend: !group, legend, ...layout });
      }),
    );
  }

  petrocore.showCrossplots = showCrossplots;
})();
