/* The log viewer, and the composite log that it prints. */
"use strict";

(() => {
  const {
    element,
    byId,
    clamp,
    fixed,
    known,
    rowAt,
    Drawing,
    arrange,
    drawTracks,
    drawMarkers,
    headings,
    legendOf,
    legendItems,
  } = petrocore;
  const LEAST_SPAN_M = 2,
    MOST_TRACK_WIDTH = 200;
  const HINT =
    "Drag over depths to zoom. The wheel scrolls, and zooms with Ctrl. Double-click for the whole well. Point at the log to read its values.";
  // A sheet fits A4 and Letter. A CSS pixel is 1/96 in, so a 200 mm log is true to scale when printed at 100 %.
  const SHEET = { width: 716, millimetres: 200, height: (200 / 25.4) * 96, fineness: 1.6 };

  class Viewer {
    constructor(well, box) {
      const depths = well.curves.MD;
      Object.assign(this, { well, box, limits: [depths[0], Math.max(depths.at(-1), depths[0] + LEAST_SPAN_M)] });
      [this.top, this.base] = this.limits;
      this.plot = element("div");
      this.cursor = element("div", { className: "cursor", hidden: true });
      this.body = element("div", { className: "log" }, this.plot, this.cursor);
      this.body.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
      this.body.addEventListener("mousemove", (event) => this.read(this.depthAt(event)));
      this.body.addEventListener("mouseleave", () => this.read(null));
      box.addEventListener("keydown", (event) => this.key(event));
      addEventListener(
        "resize",
        () => this.box.clientWidth && this.box.clientWidth !== this.room && this.setTracks(this.view),
      );
      addEventListener("beforeprint", () => this.makeSheets());
    }

    setTracks(view) {
      const widest = Math.round(MOST_TRACK_WIDTH * view.reduce((sum, track) => sum + track.width, 0));
      Object.assign(this, { view, room: this.box.clientWidth, width: Math.min(this.box.clientWidth, widest) });
      this.body.style.width = `${this.width}px`;
      this.tracks = arrange(view, this.width);
      const head = headings(this.tracks);
      this.box.replaceChildren(head, this.body);
      this.height = Math.max(innerHeight - head.offsetHeight - 190, 420);
      byId("legend").replaceChildren(...legendItems(legendOf(this.well, view)));
      this.read(null);
      this.show(this.top, this.base);
    }

    /** Draws once for each frame, however many events ask. */
    show(top, base) {
      const [first, last] = this.limits,
        span = clamp(base - top, LEAST_SPAN_M, last - first);
      this.top = clamp((top + base - span) / 2, first, last - span);
      this.base = this.top + span;
      [byId("top").value, byId("base").value] = [fixed(this.top), fixed(this.base)];
      this.frame ??= requestAnimationFrame(() => this.redraw());
    }

    redraw() {
      this.frame = null;
      this.drawing(this.tracks, this.top, this.base, this.height).draw(this.plot, this.width);
      if (this.listening) return;
      this.listening = true;
      this.plot.on(
        "plotly_relayout",
        (change) => "yaxis.range[0]" in change && this.show(change["yaxis.range[1]"], change["yaxis.range[0]"]),
      );
      this.plot.on("plotly_doubleclick", () => this.show(...this.limits));
    }

    drawing(tracks, top, base, height, fineness) {
      const drawing = new Drawing(top, base, height, fineness);
      drawTracks(drawing, this.well, tracks, this.well.curves.MD);
      drawMarkers(drawing, this.well, tracks);
      return drawing;
    }

    zoom(factor, about = (this.top + this.base) / 2) {
      this.show(about + (this.top - about) * factor, about + (this.base - about) * factor);
    }

    /** Returns whether there was room to move. */
    scroll(shareOfView) {
      const before = this.top,
        metres = shareOfView * (this.base - this.top);
      this.show(this.top + metres, this.base + metres);
      return Math.abs(this.top - before) > 1e-6;
    }

    depthAt(event) {
      return (
        this.top + ((event.clientY - this.body.getBoundingClientRect().top) / this.height) * (this.base - this.top)
      );
    }

    /** At the end of the well, the wheel moves the page again. */
    wheel(event) {
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1),
        zooms = event.ctrlKey || event.metaKey;
      if (zooms) this.zoom(Math.exp(clamp(pixels / 300, -0.5, 0.5)), this.depthAt(event));
      if (zooms || this.scroll(pixels / this.height)) event.preventDefault();
      this.read(this.depthAt(event));
    }

    key(event) {
      const move = { ArrowDown: 0.1, ArrowUp: -0.1, PageDown: 0.9, PageUp: -0.9 }[event.key];
      const factor = { "+": 0.5, "=": 0.5, "-": 2 }[event.key];
      if (factor && !event.ctrlKey && !event.metaKey) this.zoom(factor);
      if (move && this.scroll(move)) event.preventDefault();
    }

    /** Shows the stored values at a depth, not the thinned ones. */
    read(depth) {
      const { curves } = this.well,
        row = depth === null ? -1 : rowAt(curves.MD, depth);
      const scales = this.tracks.flatMap((track) => track.curves);
      for (const output of this.box.querySelectorAll("output")) {
        const scale = scales.find((curve) => curve.name === output.dataset.curve),
          value = curves[scale?.name]?.[row];
        output.value = !known(value) ? "" : scale.logarithmic ? +value.toPrecision(3) : fixed(value, scale.digits);
      }
      this.cursor.hidden = row < 0;
      this.cursor.style.top = `${clamp((curves.MD[row] - this.top) / (this.base - this.top), 0, 1) * this.height}px`;
      byId("readout").textContent =
        row < 0 ? (this.well.checked ? "" : "These curves are as read: QC did not finish. ") + HINT : this.words(row);
    }

    words(row) {
      const { curves, labels, tops, flags } = this.well,
        depth = curves.MD[row];
      const figure = (name, unit) =>
        known(curves[name]?.[row]) && `${name} ${fixed(curves[name][row], unit === "m" ? 2 : 1)} ${unit}`;
      const label = (name, before) =>
        known(curves[name]?.[row]) && before + labels[name][curves[name][row]].replaceAll("_", " ");
      const flagged = petrocore.CHECKED.map((name) => {
        const raised = Object.keys(flags).filter(
          (flag) => curves[`${name}_FLAG`]?.[row] & flags[flag] && flag !== "not logged",
        );
        return raised.length && `${name}: ${raised.join(", ")}`;
      });
      return [
        figure("MD", "m"),
        figure("TVD", "m"),
        figure("TVDSS", "m"),
        figure("TWT", "ms"),
        tops.find((zone) => zone.top <= depth && depth < zone.base)?.name,
        label("FACIES", ""),
        curves.PAY?.[row] === 1 ? "pay" : curves.NET?.[row] === 1 && "net",
        label("PHIT_METHOD", "porosity: "),
        label("VP_SOURCE", "Vp: "),
        label("VS_SOURCE", "Vs: "),
        ...flagged,
      ]
        .filter(Boolean)
        .join(" · ");
    }

    makeSheets() {
      const scale = +byId("scale").value,
        span = scale ? (scale * SHEET.millimetres) / 1000 : this.base - this.top;
      const start = scale ? Math.floor(this.top / (span / 10)) * (span / 10) : this.top;
      const count = Math.ceil((this.base - start) / span - 1e-9),
        tracks = arrange(this.view, SHEET.width),
        sheets = byId("sheets");
      sheets.querySelectorAll(".js-plotly-plot").forEach((plot) => Plotly.purge(plot));
      sheets.replaceChildren();
      sheets.style.display = "block"; // Plotly cannot measure text that is hidden
      for (let page = 0; page < count; page++) {
        const [top, base] = [start + page * span, start + (page + 1) * span],
          plot = element("div");
        const ratio = Math.round((1000 * span) / SHEET.millimetres);
        const title = `${this.well.name} · ${fixed(top)} to ${fixed(base)} m MD · 1:${ratio} · sheet ${page + 1} of ${count}`;
        const legend = element("p", { className: "legend" }, ...legendItems(legendOf(this.well, this.view)));
        sheets.append(
          element("div", { className: "sheet log" }, element("h3", {}, title), headings(tracks), plot, legend),
        );
        this.drawing(tracks, top, base, SHEET.height, SHEET.fineness).draw(plot, SHEET.width, { staticPlot: true });
      }
      sheets.style.display = "";
    }
  }

  petrocore.Viewer = Viewer;
})();
