/* Draw tracks side by side. They all lie on one Plotly axis measured in pixels, which redraws far faster than an axis
for each curve, and their headings are HTML, as on a paper log. */
"use strict";

(() => {
  const { element, plain, shorten, clamp, known, binsOf, extremeRows, binMeans } = petrocore;
  const MARGIN = { l: 0, r: 0, t: 0, b: 1 };
  const DASHES = { dash: "4px,2px", dot: "1.5px,1.5px" };
  const ZONE_COLOURS = ["#DCE6F2", "#F1E9D8"];
  const PIXELS_PER_TICK = 55;

  /** Gives each track its place and size, in pixels. */
  function arrange(tracks, width) {
    const unit = (width - 1) / tracks.reduce((sum, track) => sum + track.width, 0);
    let reached = 0;
    return tracks.map((track) => {
      const start = Math.round(reached * unit);
      reached += track.width;
      return { curves: [], fills: [], lanes: [], ...track, start, size: Math.round(reached * unit) - start };
    });
  }

  /** From 0 at the scale's left end to 1 at its right. */
  function share({ left, right, logarithmic }, value) {
    return logarithmic ? Math.log(value / left) / Math.log(right / left) : (value - left) / (right - left);
  }

  const across = (track, part) => track.start + track.size * clamp(part, 0, 1);

  function roundStep(rough) {
    const power = 10 ** Math.floor(Math.log10(rough));
    return power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  }

  /** Gathers what is drawn into as few traces as there are styles, in layers from back to front. */
  class Drawing {
    constructor(top, base, height, fineness = 1) {
      Object.assign(this, { top, base, height, fineness, traces: new Map(), annotations: [] });
      this.step = roundStep(((base - top) * PIXELS_PER_TICK) / height);
    }

    add(layer, style, x, y) {
      const key = JSON.stringify([layer, style]);
      if (!this.traces.has(key)) this.traces.set(key, { layer, style, x: [], y: [] });
      const trace = this.traces.get(key);
      trace.x = trace.x.concat(x, null);
      trace.y = trace.y.concat(y, null);
    }

    line(layer, x, y, color, width, dash) {
      this.add(
        layer,
        { mode: "lines", line: { color, width: width / this.fineness, dash: DASHES[dash], simplify: false } },
        x,
        y,
      );
    }

    area(layer, x, y, fillcolor) {
      this.add(layer, { mode: "lines", fill: "toself", fillcolor, line: { width: 0, simplify: false } }, x, y);
    }

    label(x, y, text, more = {}) {
      const font = { size: 10.5 / Math.sqrt(this.fineness) - (this.fineness > 1), ...more.font };
      this.annotations.push({ x, y, text: plain(text), showarrow: false, borderpad: 0, ...more, font });
    }

    pixels(metres) {
      return (metres * this.height) / (this.base - this.top);
    }

    draw(target, width, config) {
      const layers = [...this.traces.values()].sort((a, b) => a.layer - b.layer);
      const traces = layers.map(({ style, x, y }) => ({ type: "scatter", hoverinfo: "skip", ...style, x, y }));
      const layout = {
        width,
        height: this.height + MARGIN.b,
        margin: MARGIN,
        hovermode: false,
        annotations: this.annotations,
        xaxis: { range: [-0.5, width - 0.5], fixedrange: true, visible: false, automargin: false },
        yaxis: { range: [this.base, this.top], visible: false, automargin: false },
      };
      return petrocore.draw(target, traces, layout, {
        responsive: false,
        displayModeBar: false,
        doubleClick: false,
        ...config,
      });
    }
  }

  function drawGrid(drawing, track, depthsOfTicks) {
    const { top, base } = drawing,
      end = track.start + track.size,
      scale = track.curves.at(-1) ?? track.plugs?.scale;
    drawing.line(5, [track.start, track.start, end, end, track.start], [top, base, base, top, top], "#333", 1);
    if (!scale) return;
    const upright = (part, colour) =>
      drawing.line(2, [across(track, part), across(track, part)], [top, base], colour, 0.7);
    if (scale.logarithmic) {
      for (let decade = 10 ** Math.floor(Math.log10(scale.left)); decade < scale.right; decade *= 10) {
        upright(share(scale, decade), "#0004");
        if (track.size > 110) for (let times = 2; times < 10; times++) upright(share(scale, times * decade), "#0001");
      }
    } else {
      const divisions = track.divisions ?? 5;
      for (let line = 1; line < divisions; line++) upright(line / divisions, "#0002");
    }
    for (const depth of depthsOfTicks) drawing.line(2, [track.start, end], [depth, depth], "#0002", 0.7);
  }

  /** Where a curve passes round values: pairs of the value and the depth drawn. */
  function ticksOf(drawing, values, depths) {
    const ticks = [],
      { step, top, base } = drawing;
    for (let row = 1; row < values.length; row++) {
      const [before, after] = [values[row - 1], values[row]];
      if (depths[row] < top || depths[row - 1] > base) continue;
      for (let count = Math.ceil(Math.min(before, after) / step); count * step < Math.max(before, after); count++) {
        const depth = depths[row - 1] + ((count * step - before) / (after - before)) * (depths[row] - depths[row - 1]);
        if (!ticks.length || drawing.pixels(depth - ticks.at(-1)[1]) > 14)
          ticks.push([+(count * step).toFixed(2), depth]);
      }
    }
    return ticks.filter(([, depth]) => drawing.pixels(Math.min(depth - top, base - depth)) > 5);
  }

  function drawCurve(drawing, track, curve, values, depths, bins) {
    const rows = extremeRows(values, bins),
      parts = rows.map((row) => (row < 0 ? NaN : share(curve, values[row])));
    const y = rows.map((row) => depths[row] ?? null),
      placed = (part) => (Number.isNaN(part) ? null : across(track, part));
    // Dashes and thick lines turn to blots where many rows share a pixel.
    const dense = bins.some(([first, end]) => end - first > 4);
    drawing.line(3, parts.map(placed), y, curve.colour, dense ? 0.55 : 0.95, dense ? null : curve.dash);
    if (curve.wraps && parts.some((part) => part < 0 || part > 1)) {
      for (const side of [-1, 1]) {
        const wrapped = parts.map((part) => part - side);
        const near = (at) => [-1, 0, 1].some((offset) => wrapped[at + offset] > 0 && wrapped[at + offset] < 1);
        drawing.line(
          3,
          wrapped.map((part, at) => (near(at) ? placed(part) : null)),
          y,
          `${curve.colour}70`,
          0.6,
        );
      }
    }
    if (curve.dots) {
      const alone = parts.map((part, at) => (known(parts[at - 1]) && known(parts[at + 1]) ? null : placed(part)));
      drawing.add(4, { mode: "markers", marker: { color: curve.colour, size: 4 } }, alone, y);
    }
  }

  function drawFill(drawing, track, fill, curves, depths, bins) {
    const edge = (name) => {
      if (typeof name === "number") return bins.map(() => across(track, name));
      const scale = track.curves.find((curve) => curve.name === name);
      return binMeans(curves[name], bins).map((value) => across(track, share(scale, value)));
    };
    const [from, to, middles] = [edge(fill.from), edge(fill.to), binMeans(depths, bins)],
      x = [],
      y = [];
    let run = [];
    for (let at = 0; at <= bins.length; at++) {
      const [gap, gapBefore] = [to[at] - from[at], to[at - 1] - from[at - 1]];
      if (gap > 0 !== gapBefore > 0 && !Number.isNaN(gap + gapBefore)) {
        // The shading ends just where the two curves cross.
        const between = (values) => values[at - 1] + (gapBefore / (gapBefore - gap)) * (values[at] - values[at - 1]);
        run.push([between(from), between(from), between(middles)]);
      }
      if (gap > 0) run.push([from[at], to[at], middles[at]]);
      else if (run.length) {
        const back = [...run].reverse();
        x.push(...run.map((point) => point[0]), ...back.map((point) => point[1]), null);
        y.push(...run.map((point) => point[2]), ...back.map((point) => point[2]), null);
        run = [];
      }
    }
    drawing.area(1, x, y, fill.colour);
  }

  /** A bin takes its commonest colour or, in a lane that `keeps` them, any colour at all before none. */
  function drawLane(drawing, lane, left, right, depths, bins) {
    const colours = bins.map(([first, end]) => {
      const counts = new Map();
      for (let row = first; row < end; row++) {
        const colour = lane.colour(row) ?? null;
        if (colour || !lane.keeps) counts.set(colour, (counts.get(colour) ?? 0) + 1);
      }
      return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
    });
    const edge = (row) => (depths[Math.max(row - 1, 0)] + depths[Math.min(row, depths.length - 1)]) / 2;
    const boxes = new Map();
    for (let first = 0, at = 1; at <= bins.length; at++) {
      if (at < bins.length && colours[at] === colours[first]) continue;
      if (colours[first]) {
        const [top, base] = [edge(bins[first][0]), edge(bins[at - 1][1])];
        if (!boxes.has(colours[first])) boxes.set(colours[first], [[], []]);
        boxes.get(colours[first])[0].push(left, right, right, left, null);
        boxes.get(colours[first])[1].push(top, top, base, base, null);
      }
      first = at;
    }
    for (const [colour, [x, y]] of boxes) drawing.area(1, x, y, colour);
  }

  function drawPlugs(drawing, track, core) {
    const { name, scale } = track.plugs;
    const x = core[name].map((value) => (known(value) ? across(track, share(scale, value)) : null));
    drawing.add(4, { mode: "markers", marker: { color: scale.colour, size: 4 / drawing.fineness } }, x, core.MD);
  }

  /** One well's tracks. `depths` is where each of its rows is drawn. */
  function drawTracks(drawing, well, tracks, depths) {
    const bins = binsOf(depths, drawing.top, drawing.base, Math.round(drawing.height * drawing.fineness));
    const ticks = ticksOf(drawing, well.curves.MD, depths).map(([, depth]) => depth);
    for (const track of tracks) {
      drawGrid(drawing, track, ticks);
      if (track.kind === "depth") {
        const font = { color: track.name === "MD" ? "#111" : "#667" };
        for (const [value, depth] of ticksOf(drawing, well.curves[track.name], depths))
          drawing.label(across(track, 0.5), depth, value, { font });
      }
      for (const fill of track.fills) drawFill(drawing, track, fill, well.curves, depths, bins);
      for (const curve of track.curves)
        if (curve.colour) drawCurve(drawing, track, curve, well.curves[curve.name], depths, bins);
      track.lanes.forEach((lane, place, { length }) =>
        drawLane(drawing, lane, across(track, place / length), across(track, (place + 1) / length), depths, bins),
      );
      if (track.plugs) drawPlugs(drawing, track, well.core);
    }
  }

  /** Zones, tops and contacts, on a plot in measured depth. */
  function drawMarkers(drawing, well, tracks) {
    const { top, base } = drawing,
      column = tracks.find((track) => track.kind === "zones");
    const [left, right] = [tracks.find((track) => !track.kind)?.start ?? 0, across(tracks.at(-1), 1)];
    well.tops.forEach((zone, place) => {
      const [from, to] = [Math.max(zone.top, top), Math.min(zone.base, base)],
        end = across(column, 1);
      if (from >= to) return;
      drawing.area(1, [0, end, end, 0], [from, from, to, to], ZONE_COLOURS[place % 2]);
      if (zone.top >= top) drawing.line(5, [0, end, null, left, right], [from, from, null, from, from], "#333", 1);
      const letters = Math.floor((drawing.pixels(to - from) * Math.sqrt(drawing.fineness)) / 6.5);
      if (letters >= 3) drawing.label(end / 2, (from + to) / 2, shorten(zone.name, letters), { textangle: -90 });
    });
    for (const { contact } of well.picks) {
      if (!contact || !(contact.md_m > top && contact.md_m < base)) continue;
      const where = known(contact.tvdss_m)
        ? `${contact.tvdss_m.toFixed(1)} m TVDSS`
        : `${contact.tvd_m.toFixed(1)} m TVD`;
      const text = `${contact.kind === "contact" ? "Contact at" : "Hydrocarbons down to"} ${where}`;
      drawing.line(5, [left, right], [contact.md_m, contact.md_m], "#0057B8", 1.4, "dash");
      drawing.label(right - 2, contact.md_m, text, {
        xanchor: "right",
        yanchor: "top",
        yshift: -2,
        bgcolor: "#fffd",
        font: { color: "#0057B8" },
      });
    }
  }

  function scaleHeading(curve, style) {
    const value = element("output");
    value.dataset.curve = curve.name;
    const ends = [curve.left, curve.unit, curve.right].map((text) => element("span", {}, String(text)));
    const rule = element("div", { className: "ends", style: { borderTopStyle: style } }, ...ends);
    return element("div", { className: "scale", style: { color: curve.colour } }, curve.label, value, rule);
  }

  function headings(tracks) {
    const upright = (text) => element("div", { className: "upright" }, text);
    const boxes = tracks.map((track, place) => {
      const box = element("div", {
        className: track.kind === "gap" ? "gap" : "",
        style: { width: `${track.size + !place}px` },
      });
      if (track.title) box.append(track.title);
      if (track.kind === "zones") box.append(upright("Zone"));
      if (track.kind === "depth") box.append(upright(`${track.name}, m`));
      if (track.lanes.length)
        box.append(
          element(
            "div",
            { className: track.lanes.length > 2 ? "lanes many" : "lanes" },
            ...track.lanes.map((lane) => upright(lane.label)),
          ),
        );
      if (track.plugs) box.append(scaleHeading({ ...track.plugs.scale, name: "", label: "● Core" }, "none"));
      for (const curve of track.curves)
        if (curve.colour) box.append(scaleHeading(curve, { dash: "dashed", dot: "dotted" }[curve.dash] ?? "solid"));
      return box;
    });
    return element("div", { className: "log-head" }, ...boxes);
  }

  Object.assign(petrocore, { Drawing, arrange, drawTracks, drawMarkers, headings });
})();
