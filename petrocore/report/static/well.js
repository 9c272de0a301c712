/* Wire up a well's page. */
"use strict";

(() => {
  const { element, byId } = petrocore;
  const CONTEXT = 0.12;

  function wireViewer(well, richest) {
    const viewer = new petrocore.Viewer(well, byId("viewer"));
    const showZone = (top, base) => viewer.show(top - CONTEXT * (base - top), base + CONTEXT * (base - top));
    for (const [name, make] of Object.entries(petrocore.views)) {
      const tracks = make(well);
      const onclick = ({ target }) => {
        for (const button of byId("views").children) button.setAttribute("aria-pressed", button === target);
        viewer.setTracks(tracks);
      };
      if (tracks) byId("views").append(element("button", { onclick }, name));
    }
    byId("views").firstChild.click();
    const logged = well.tops.filter((zone) => zone.base > viewer.limits[0] && zone.top < viewer.limits[1]);
    byId("go-to").append(element("option", {}, "a zone…"), ...logged.map((zone) => element("option", {}, zone.name)));
    byId("go-to").parentElement.hidden = !logged.length;
    byId("go-to").onchange = ({ target }) => {
      const zone = logged[target.selectedIndex - 1];
      target.selectedIndex = 0;
      showZone(zone.top, zone.base);
    };
    byId("top").onchange = byId("base").onchange = ({ target }) => {
      const [top, base, span] = [byId("top").valueAsNumber, byId("base").valueAsNumber, viewer.base - viewer.top];
      if (Number.isNaN(top + base)) viewer.show(viewer.top, viewer.base);
      else if (top < base) viewer.show(top, base);
      else if (target.id === "top") viewer.show(top, Math.min(top + span, viewer.limits[1]));
      else viewer.show(Math.max(base - span, viewer.limits[0]), base);
    };
    byId("zoom-in").onclick = () => viewer.zoom(0.5);
    byId("zoom-out").onclick = () => viewer.zoom(2);
    byId("whole").onclick = () => viewer.show(...viewer.limits);
    byId("print").onclick = () => print();
    for (const link of document.querySelectorAll("a[data-top]"))
      link.onclick = () => showZone(+link.dataset.top, +link.dataset.base);
    if (richest) showZone(richest.top_m, richest.base_m);
  }

  function wireCrossplots(well, richest) {
    const choice = byId("plot-zone"),
      picks = well.picks.filter((pick) => pick.base_m > pick.top_m);
    const longest = picks.reduce(
      (best, pick) => (pick.base_m - pick.top_m > best.base_m - best.top_m ? pick : best),
      picks[0],
    );
    choice.append(...picks.map((pick) => element("option", {}, pick.zone)));
    if (picks.length !== 1) choice.append(element("option", {}, "All depths, without picks"));
    choice.selectedIndex = Math.max(picks.indexOf(picks.find((pick) => pick.zone === richest?.ZONE) ?? longest), 0);
    choice.onchange = () => petrocore.showCrossplots(byId("plots"), well, picks[choice.selectedIndex]);
    petrocore.whenIdle(choice.onchange);
  }

  /** The page opens on the zone with most pay. */
  petrocore.showWell = async (address) => {
    const { name, zones } = petrocore.pageData();
    const [richest] = zones
      .filter((zone) => zone.pay_vertical_m > 0)
      .sort((a, b) => b.pay_vertical_m - a.pay_vertical_m);
    try {
      const well = await petrocore.loadLogs(name, address);
      wireViewer(well, richest);
      wireCrossplots(well, richest);
    } catch (error) {
      byId("viewer").append(element("p", { className: "fault" }, `The logs cannot be shown: ${error.message}`));
      throw error;
    }
  };
})();
