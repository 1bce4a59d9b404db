// Starts a panel for each formulation, and the chart that they share.

import { drawChart } from "./chart.js";
import { find } from "./dom.js";
import { Panel } from "./panel.js";

/** @import {Data} from "./relaxation.js" */

try {
  /** @type {Data} */
  const data = JSON.parse(find(document, "#data").textContent);
  const redraw = () => drawChart(find(document, "#chart"), data, relaxations);
  const panels = data.models.map(
    (model) => new Panel(find(document, `#panel-${model.name}`), data, model, redraw),
  );
  /** @type {Panel["relaxation"][]} */
  const relaxations = panels.map((panel) => panel.relaxation);
  for (const panel of panels) {
    panel.show(panel.ending() || "Click a shaded node to begin, or ask for a hint.");
  }
  find(document, "#trouble").hidden = true;
  find(document, "#explorer").hidden = false;
} catch (error) {
  find(document, "#trouble").textContent = `The explorer could not start: ${error}`;
  throw error;
}
