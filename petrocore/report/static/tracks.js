/* Which curves share a track, on which scales and in which colours.

A track has a relative `width`, and any of:
  curves  lines, each on its own scale
  fills   shading between two curves or edges (0 is the left one, 1 the right), where `from` lies left of `to`
  plugs   core measurements, on the scale of one of the curves
  lanes   columns of solid colour, each with a function from a row to its colour
  kind    "depth" or "zones"
*/
"use strict";

(() => {
  const { quantiles, known } = petrocore;
  const ROCKS = {
    sand: "#F0E442",
    "shaly sand": "#E69F00",
    shale: "#8C8C8C",
    marl: "#009E73",
    limestone: "#56B4E9",
    dolomite: "#0072B2",
    coal: "#000000",
    anhydrite: "#CC79A7",
    halite: "#F5D7E8",
    igneous: "#882255",
    other: "#D55E00",
  };
  const INK = "#111111",
    GREEN = "#007A3D",
    RED = "#C8102E",
    BLUE = "#0057B8",
    PURPLE = "#8E3B96",
    GREY = "#777777";
  const PREDICTED = "#D97B00",
    BAND = "#F9DDB0",
    OIL = "#009E73",
    WATER = "#BFE0F5",
    NET = "#F0E442";
  const QUALITY = { masked: "#B3261E", doubtful: "#F2B134", filled: "#56B4E9" };
  const CHECKED = ["GR", "RT", "RHOB", "NPHI", "PEF", "DT", "DTS"];

  const curve = (name, unit, left, right, colour, more = {}) => ({
    name,
    label: name,
    unit,
    left,
    right,
    colour,
    ...more,
  });
  const resistivity = (name, colour, more) => curve(name, "Ω·m", 0.2, 2000, colour, { logarithmic: true, ...more });
  const roundUp = (value, step) => Math.ceil(value / step) * step;

  /** A scale in round steps that holds nearly all of the curves. */
  function fitted(well, names, step) {
    const ends = names
      .filter((name) => well.curves[name])
      .flatMap((name) => quantiles(well.curves[name], 0.003, 0.997));
    const low = -roundUp(-Math.min(...ends), step);
    return [low, Math.max(roundUp(Math.max(...ends), step), low + step)];
  }

  function gamma(well, name = "GR") {
    const [high] = quantiles(well.curves[name] ?? [], 0.97);
    const right = high > 300 ? roundUp(high, 10 ** Math.floor(Math.log10(high))) : high > 160 ? roundUp(high, 50) : 150;
    return curve(name, name === "GR" ? well.gammaUnit : "API", 0, right, GREEN, { wraps: true, label: "GR" });
  }

  function measured(well) {
    const [wide] = quantiles(well.curves.CALI ?? well.curves.BS ?? [], 0.9);
    const [narrow] = quantiles(well.curves.CALI ?? well.curves.BS ?? [], 0.05);
    const hole = [narrow < 6 ? 2 : 6, (narrow < 6 ? 2 : 6) + (wide > 15 ? 20 : 10)];
    const [slow] = quantiles(well.curves.DTS ?? well.curves.DTS_FILL ?? [], 0.9);
    const shear = [slow > 340 ? 540 : slow > 240 ? 340 : 240, 40];
    // In sandstone units, the neutron overlies the density of a wet sand on another scale.
    const density = well.neutronMatrix === "sandstone" ? [1.9, 2.9] : [1.95, 2.95];
    return {
      GR: gamma(well),
      SP: curve("SP", "mV", ...fitted(well, ["SP"], 20), BLUE),
      CALI: curve("CALI", "in", ...hole, INK, { dash: "dash" }),
      BS: curve("BS", "in", ...hole, GREY),
      RT: resistivity("RT", INK),
      RMED: resistivity("RMED", BLUE, { dash: "dash" }),
      RXO: resistivity("RXO", RED, { dash: "dot" }),
      RHOB: curve("RHOB", "g/cm³", ...density, RED, { digits: 3 }),
      NPHI: curve("NPHI", `v/v ${well.neutronMatrix.slice(0, 4)}`, 0.45, -0.15, BLUE, { dash: "dash", digits: 3 }),
      PEF: curve("PEF", "b/e", 0, 10, PURPLE, { digits: 2 }),
      DRHO: curve("DRHO", "g/cm³", -0.25, 0.25, GREY, { digits: 3 }),
      DT: curve("DT", "µs/ft", 140, 40, INK, { wraps: true }),
      DTS: curve("DTS", "µs/ft", ...shear, BLUE),
    };
  }

  function quality(well, name) {
    const flags = well.curves[`${name}_FLAG`],
      values = well.curves[name],
      removed = well.curves[`${name}_REMOVED`];
    const colour = (row) => {
      if (removed && !Number.isNaN(removed[row])) return QUALITY.masked;
      if (!values || !flags[row] || Number.isNaN(values[row])) return null;
      return flags[row] & well.flags.filled ? QUALITY.filled : QUALITY.doubtful;
    };
    return flags && (values || removed) && { label: name, colour, keeps: true, legend: QUALITY };
  }

  /** Each facies takes its rock's colour, in a shade of its own where several share one rock. */
  function faciesColours(well) {
    const { FACIES, LITHOLOGY } = well.curves,
      uses = new Map();
    return (well.labels.FACIES ?? []).map((_, code) => {
      const colour = ROCKS[well.labels.LITHOLOGY?.[LITHOLOGY[FACIES.indexOf(code)]]] ?? ROCKS.other;
      const earlier = uses.get(colour) ?? 0;
      uses.set(colour, earlier + 1);
      const towards = earlier % 2 ? 255 : 0,
        share = 1 - 0.6 ** Math.ceil(earlier / 2);
      const parts = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
      return `rgb(${parts.map((part) => Math.round(part + (towards - part) * share))})`;
    });
  }

  function faciesLane(well) {
    const colours = faciesColours(well);
    return well.curves.FACIES && { label: "Facies", colour: (row) => colours[well.curves.FACIES[row]] };
  }

  function flagLane(well, name, label, colour) {
    return (
      well.curves[name] && {
        label,
        keeps: name !== "NET",
        colour: (row) => (well.curves[name][row] === 1 ? colour : null),
      }
    );
  }

  /** Leaves out the curves that the well lacks, and the tracks that are then empty. */
  function present(well, tracks) {
    const has = (name) => typeof name === "number" || well.curves[name];
    return tracks
      .map((track) => ({
        ...track,
        curves: (track.curves ?? []).filter((each) => has(each.name)),
        fills: (track.fills ?? []).filter((fill) => has(fill.from) && has(fill.to)),
        plugs: track.plugs && well.core[track.plugs.name]?.some(known) ? track.plugs : null,
        lanes: (track.lanes ?? []).filter(Boolean),
      }))
      .filter((track) => track.kind || track.lanes.length || track.plugs || track.curves.length);
  }

  function frame(well, logs) {
    return [
      ...(well.tops.length ? [{ kind: "zones", width: 0.17 }] : []),
      { kind: "depth", name: "MD", width: 0.32 },
      ...(well.curves.TVD ? [{ kind: "depth", name: well.curves.TVDSS ? "TVDSS" : "TVD", width: 0.32 }] : []),
      {
        width: 1.1,
        curves: [logs.BS, logs.CALI, logs.SP, logs.GR],
        fills: [{ from: "BS", to: "CALI", colour: "#E4E4E4", legend: "hole over gauge" }],
      },
    ];
  }

  function composite(well) {
    const logs = measured(well),
      predicted = { colour: PREDICTED, legend: "predicted" };
    const porosity = (name, colour, more) => curve(name, "v/v", 0.5, 0, colour, { digits: 3, ...more });
    const permeability = curve("PERM", "mD", 0.01, 10000, INK, { logarithmic: true });
    const given = well.curves.REF_PHIE ? "REF_PHIE" : "REF_PHIT";
    return present(well, [
      ...frame(well, logs),
      { width: 1.1, curves: [logs.RXO, logs.RMED, logs.RT] },
      {
        width: 1.35,
        divisions: 10,
        curves: [logs.PEF, logs.NPHI, logs.RHOB],
        fills: [
          { from: "RHOB", to: "NPHI", colour: "#FBEE7A", legend: "density-neutron crossover" },
          { from: "NPHI", to: "RHOB", colour: "#DDE3DA" },
        ],
      },
      {
        width: 1.05,
        curves: [
          { ...logs.DTS, ...predicted, name: "DTS_FILL", label: "DTS pred.", dash: "dot" },
          { ...logs.DT, ...predicted, name: "DT_FILL", label: "DT pred." },
          logs.DTS,
          logs.DT,
        ],
      },
      { width: 0.6, title: "QC", lanes: CHECKED.map((name) => quality(well, name)) },
      { width: 0.24, lanes: [faciesLane(well)] },
      {
        width: 0.6,
        curves: [curve("VSH", "v/v", 0, 1, INK, { digits: 2 })],
        fills: [{ from: 0, to: "VSH", colour: "#B9B9B0" }],
      },
      {
        width: 1.05,
        curves: [
          porosity(given, PURPLE, { label: `file's ${given.slice(4)}`, dash: "dot" }),
          porosity("PHI_WATER", null),
          porosity("PHIT", GREY),
          porosity("PHIE", INK),
        ],
        fills: [
          { from: "PHIE", to: 1, colour: WATER, legend: well.curves.SW ? "water" : "pores" },
          { from: "PHIE", to: "PHI_WATER", colour: "#5FC4A2", legend: "hydrocarbon" },
        ],
        plugs: { name: "POROSITY", scale: porosity("Core", RED) },
      },
      {
        width: 0.75,
        curves: [
          curve("REF_SW", "v/v", 1, 0, PURPLE, { label: "file's SW", dash: "dot", digits: 2 }),
          curve("SW", "v/v", 1, 0, BLUE, { digits: 2 }),
        ],
        fills: [{ from: 0, to: "SW", colour: "#BFE6D9" }],
      },
      {
        width: 0.95,
        curves: [permeability],
        plugs: { name: "PERMEABILITY", scale: { ...permeability, label: "Core", colour: RED } },
      },
      { width: 0.26, lanes: [flagLane(well, "NET", "Net", NET), flagLane(well, "PAY", "Pay", OIL)] },
    ]);
  }

  function predictions(well) {
    const track = (stem, name, label, unit, step, digits) => {
      const ends = fitted(well, [name, `${stem}_LOW`, `${stem}_HIGH`], step).map((end) => +end.toFixed(2));
      const line = (of, colour, more) => curve(of, unit, ...ends, colour, { digits, ...more });
      return {
        width: 2,
        curves: [
          line(`${stem}_LOW`, null),
          line(`${stem}_HIGH`, null),
          line(`${stem}_MODEL`, PREDICTED, {
            label: `${label} predicted`,
            legend: "predicted, without the measured log",
          }),
          line(name, INK, { label: `${label} measured` }),
        ],
        fills: [
          { from: `${stem}_LOW`, to: `${stem}_HIGH`, colour: BAND, legend: "low to high: 10th to 90th percentile" },
        ],
      };
    };
    if (!["VP", "VS", "RHO"].some((stem) => well.curves[`${stem}_MODEL`])) return null;
    return present(well, [
      ...frame(well, measured(well)),
      { width: 0.24, lanes: [faciesLane(well)] },
      track("VP", "VP", "Vp", "m/s", 500, 0),
      track("VS", "VS", "Vs", "m/s", 500, 0),
      track("RHO", "RHOB", "Density", "g/cm³", 0.1, 3),
    ]);
  }

  /** Each curve alone, with what QC took out of it. */
  function cleaning(well) {
    if (!well.checked) return null;
    const logs = measured(well);
    const pairs = Object.values(logs).flatMap((each) => {
      const removed = {
        ...each,
        name: `${each.name}_REMOVED`,
        label: "masked",
        colour: QUALITY.masked,
        dash: null,
        dots: true,
      };
      const lane = quality(well, each.name);
      return lane
        ? [
            { width: 1, curves: [removed, { ...each, colour: INK, dash: null }] },
            { width: 0.1, lanes: [{ ...lane, label: "" }] },
          ]
        : [];
    });
    return present(well, [
      ...frame(well, logs).slice(0, -1),
      ...pairs,
      { width: 0.15, lanes: [flagLane(well, "BAD_HOLE", "Bad hole", GREY)] },
    ]);
  }

  /** One well of the correlation panel. */
  function strip(well) {
    const logs = measured(well),
      ray = gamma(well, well.curves.GR_NORMALISED ? "GR_NORMALISED" : "GR");
    if (ray.unit === "API") ray.right = 150; // wells are compared on one scale
    const rock = well.curves.LITHOLOGY && {
      label: "Rock",
      colour: (row) => ROCKS[well.labels.LITHOLOGY[well.curves.LITHOLOGY[row]]],
    };
    const tracks = present(well, [
      { width: 1, divisions: 3, curves: [well.curves[ray.name] ? ray : logs.SP] },
      { width: 0.2, lanes: [rock] },
      { width: 1.2, curves: [well.curves.RT ? logs.RT : logs.RMED] },
      { width: 0.16, lanes: [flagLane(well, "PAY", "Pay", OIL)] },
    ]);
    return [{ kind: "depth", name: "MD", width: 0.55 }, ...tracks];
  }

  /** Names and colours of all that the headings do not explain. */
  function legendOf(well, tracks) {
    const marks = tracks.flatMap((track) => [...track.fills, ...track.curves]).filter((each) => each.legend);
    const lanes = tracks.flatMap((track) => track.lanes),
      colours = faciesColours(well);
    return new Map([
      ...(lanes.some((lane) => lane.label === "Facies")
        ? well.labels.FACIES.map((name, code) => [name, colours[code]])
        : []),
      ...marks.map((each) => [each.legend, each.colour]),
      ...(lanes.some((lane) => lane.legend === QUALITY)
        ? Object.entries(QUALITY).map(([name, colour]) => [`QC: ${name}`, colour])
        : []),
    ]);
  }

  function legendItems(entries) {
    const { element } = petrocore;
    return [...entries].map(([name, background]) => element("span", {}, element("i", { style: { background } }), name));
  }

  Object.assign(petrocore, {
    ROCKS,
    CHECKED,
    views: { Composite: composite, Predictions: predictions, Quality: cleaning },
    strip,
    legendOf,
    legendItems,
  });
})();
