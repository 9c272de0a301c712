/* Load and unpack a well's logs, which _packing.py packed, and thin them for drawing. */
"use strict";

(() => {
  const arrived = new Map();
  const loading = new Map();
  const VELOCITY_TIMES_SLOWNESS = 304800; // m/s by us/ft

  /** A page on disk may not fetch a file, but it may run one, and each file of logs calls `receive`. */
  function loadLogs(name, address) {
    if (!loading.has(name)) {
      const loaded = new Promise((resolve, reject) => {
        const onerror = () => reject(new Error(`${address} is missing. Copy the report's whole folder, or run again.`));
        document.head.append(petrocore.element("script", { src: address, onload: resolve, onerror }));
      });
      loading.set(
        name,
        loaded.then(() => unpack(name, arrived.get(name))),
      );
    }
    return loading.get(name);
  }

  async function unpack(name, { packed, ...notes }) {
    const deflated = Uint8Array.from(atob(packed.content), (letter) => letter.charCodeAt(0));
    const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
    const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
    const rows = packed.rows,
      curves = {},
      labels = {};
    packed.curves.forEach((curve, place) => {
      const values = new Float64Array(rows);
      for (let row = 0, at = 4 * rows * place, count = 0; row < rows; row++, at++) {
        const folded =
          bytes[at] | (bytes[at + rows] << 8) | (bytes[at + 2 * rows] << 16) | (bytes[at + 3 * rows] << 24);
        count += (folded >>> 1) ^ -(folded & 1);
        const value = count === packed.missing ? NaN : count * curve.step;
        values[row] = curve.logarithmic ? 10 ** value : curve.times ? value * curves[curve.times][row] : value;
      }
      curves[curve.name] = values;
      if (curve.labels) labels[curve.name] = curve.labels;
    });
    derive(curves, notes);
    return { name, rows, curves, labels, ...notes };
  }

  function derive(curves, notes) {
    const inverse = (value) => VELOCITY_TIMES_SLOWNESS / value;
    for (const [velocity, slowness] of [
      ["VP", "DT"],
      ["VS", "DTS"],
    ]) {
      if (curves[slowness]) curves[velocity] = curves[slowness].map(inverse);
      const model = curves[`${velocity}_MODEL`],
        measured = curves[slowness];
      if (model) curves[`${slowness}_FILL`] = model.map((value, row) => (measured?.[row] > 0 ? NaN : inverse(value)));
    }
    if (curves.TVD && notes.datum !== null) curves.TVDSS = curves.TVD.map((depth) => depth - notes.datum);
    if (curves.SW && curves.PHIE && curves.PHIT) {
      // Sw is a share of whichever porosity its zone's equation took.
      const effective = notes.picks.filter((zone) => zone.saturation_porosity === "PHIE");
      curves.PHI_WATER = curves.SW.map((saturation, row) => {
        const depth = curves.MD[row];
        const pores = effective.some((zone) => depth >= zone.top_m && depth <= zone.base_m) ? curves.PHIE : curves.PHIT;
        return Math.max(curves.PHIE[row] - pores[row] * (1 - saturation), 0);
      });
    }
  }

  /** The row nearest to a depth, among rising depths. */
  function rowAt(depths, depth) {
    let low = 0,
      high = depths.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (depths[middle] > depth) high = middle;
      else low = middle;
    }
    return depth - depths[low] <= depths[high] - depth ? low : high;
  }

  /** Runs of rows, as [first, beyond last], that share one of `count` slices of the depths shown. */
  function binsOf(depths, top, base, count) {
    const size = (base - top) / count,
      bins = [];
    const slice = (row) => petrocore.clamp(Math.floor((depths[row] - top) / size), -1, count);
    for (let first = 0, row = 1; row <= depths.length; row++) {
      if (row < depths.length && slice(row) === slice(first)) continue;
      if (slice(first) >= 0 && slice(first) < count) bins.push([first, row]);
      else {
        // Of the rows outside, only those that lead a line in or out.
        if (first > 0) bins.push([first, first + 1]);
        if (row < depths.length && (first === 0 || row - 1 > first)) bins.push([row - 1, row]);
      }
      first = row;
    }
    return bins;
  }

  /** The rows of the least and the greatest value in each bin, so that no spike is lost; -1 for a bin with none. */
  function extremeRows(values, bins) {
    const rows = [];
    for (const [first, end] of bins) {
      let least = -1,
        greatest = -1;
      for (let row = first; row < end; row++) {
        if (Number.isNaN(values[row])) continue;
        if (least < 0 || values[row] < values[least]) least = row;
        if (greatest < 0 || values[row] > values[greatest]) greatest = row;
      }
      if (least >= 0 || rows.at(-1) !== -1) rows.push(Math.min(least, greatest));
      if (least !== greatest) rows.push(Math.max(least, greatest));
    }
    return rows;
  }

  function binMeans(values, bins) {
    return bins.map(([first, end]) => {
      let sum = 0,
        count = 0;
      for (let row = first; row < end; row++) {
        if (Number.isNaN(values[row])) continue;
        sum += values[row];
        count++;
      }
      return sum / count;
    });
  }

  /** Shares from 0 to 1 of the known values. */
  function quantiles(values, ...shares) {
    const sorted = Float64Array.from(values)
      .filter((value) => !Number.isNaN(value))
      .sort();
    return shares.map((share) => sorted[Math.round(share * (sorted.length - 1))] ?? NaN);
  }

  Object.assign(petrocore, {
    receive: (name, logs) => arrived.set(name, logs),
    loadLogs,
    rowAt,
    binsOf,
    extremeRows,
    binMeans,
    quantiles,
  });
})();
