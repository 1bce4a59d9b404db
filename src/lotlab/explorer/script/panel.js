// One formulation's workbench: the inequality being built, and what the buttons do.

import { choose } from "./choice.js";
import { counted, figure, find, html, radio } from "./dom.js";
import { inequality, isViolated, LEVELS, separate, shapesOf } from "./inequalities.js";
import { NetworkPicture } from "./network.js";
import { FAMILY, stepRow, verdict, written } from "./notation.js";
import { Relaxation } from "./relaxation.js";

/**
 * @import {Cut, Frame, Shape} from "./inequalities.js"
 * @import {Data, Model} from "./relaxation.js"
 */

export class Panel {
  /** @param {HTMLElement} root @param {Data} data @param {Model} model @param {() => void} onChange */
  constructor(root, data, model, onChange) {
    this.root = root;
    this.data = data;
    this.model = model;
    this.onChange = onChange;
    this.relaxation = new Relaxation(model);
    const top = model.flows.findIndex((flow) => flow.parent < 0);
    /** @type {Frame} */
    this.frame = { shape: "single", top, l: Math.min(3, data.periods.length), a: 1, c: 2 };
    /** The y columns of the nodes in S. @type {Set<number>} */
    this.S = new Set();
    this.hinted = "";
    this.network = new NetworkPicture(find(root, ".network"), data, model, (column) =>
      this.toggle(column),
    );

    for (const { parent, retailer } of model.flows) {
      if (parent >= 0 || retailer === null) continue;
      const { name } = data.facilities[retailer];
      const choice = html("label", {}, radio("retailer", retailer, name), html("span", {}, name));
      find(root, ".retailers").append(choice);
    }
    root.onchange = ({ target }) => {
      if (!(target instanceof HTMLInputElement)) return;
      this.frame = choose(model, this.frame, target.name, target.value);
      this.show();
    };
    root.onsubmit = (event) => event.preventDefault();
    for (const action of /** @type {const} */ (["add", "hint", "undo", "restart", "round"])) {
      find(root, `.${action}`).onclick = () => this.show(this[action]());
    }
  }

  get cut() {
    return inequality(this.model, this.frame, (node) => this.S.has(node.y));
  }

  /** @param {number} column */
  toggle(column) {
    if (!this.cut.terms.some(({ node }) => node.y === column)) {
      this.show("Only a shaded node can join S. The choices of step 1 shade other nodes.");
      return;
    }
    if (!this.S.delete(column)) this.S.add(column);
    this.show();
  }

  add() {
    return this.resolve([this.cut]);
  }

  round() {
    const levels = Number(/** @type {HTMLSelectElement} */ (find(this.root, "select")).value);
    const cuts = separate(this.model, this.relaxation.last.point, levels);
    if (cuts.length) return this.resolve(cuts);
    return this.ending() || "No cut of these families is violated, but one with more levels is.";
  }

  undo() {
    const { steps, last } = this.relaxation;
    if (steps.length === 1) return "There is no cut to take out.";
    steps.pop();
    return `Took out ${counted(last.cuts.length, "cut")}.`;
  }

  restart() {
    this.relaxation.steps.length = 1;
    this.S.clear();
    return "Back to the LP without cuts.";
  }

  /** The first hint gives all but S, and the second gives S. */
  hint() {
    const cuts = separate(this.model, this.relaxation.last.point, 3);
    if (!cuts.length) return this.ending();
    const levels = LEVELS[this.frame.shape];
    const best = cuts.find((cut) => LEVELS[cut.frame.shape] === levels) ?? cuts[0];
    /** @param {Cut} cut */
    const outline = ({ frame, terms }) => `${frame.shape} ${terms.map(({ node }) => node.x)}`;
    const family = FAMILY[LEVELS[best.frame.shape]];
    const shaded = outline(best) === outline(this.cut);
    if (shaded && this.hinted === outline(best)) {
      this.S = new Set(best.terms.filter((term) => term.inS).map((term) => term.column));
      return `Each node now takes its smaller term. No ${family} cut is violated by more. Add it.`;
    }
    this.hinted = outline(best);
    this.frame = best.frame;
    if (!shaded) this.S.clear();
    const lead = family === FAMILY[levels] ? "" : `No ${FAMILY[levels]} cut is violated. `;
    return `${lead}The nodes now shaded hold a violated ${family} cut. Find its S: click the nodes
      where D y is less than x (point at one to see both). Another hint gives S.`;
  }

  /** @param {Cut[]} cuts */
  resolve(cuts) {
    const before = this.relaxation.last.bound;
    if (!this.relaxation.add(cuts)) return "Rounding errors spoilt the LP, so nothing was added.";
    const { bound, pivots } = this.relaxation.last;
    this.hinted = "";
    if (!pivots) return "The point already satisfies it, so there was no pivot and nothing moved.";
    const rise =
      bound - before > 1e-9 * Math.abs(bound)
        ? `The bound rose by ${figure(bound - before)} to ${figure(bound)}.`
        : "The old point is gone, but another costs the same, so the bound stays.";
    const work = `Added ${counted(cuts.length, "cut")} and re-solved in ${counted(pivots, "pivot")}.`;
    return `${work} ${rise} ${this.ending()}`;
  }

  /** What to say once no cut is left to find. */
  ending() {
    const { last, fractional } = this.relaxation;
    if (!fractional) {
      return "Every y is 0 or 1: this point is a plan, and the bound proves it optimal.";
    }
    if (last.bound >= this.data.best.cost * (1 - 1e-9)) {
      return "The bound has reached the cost of a plan, so no cut can raise it further.";
    }
    if (separate(this.model, last.point, 3).length) return "";
    return `No cut of the three families is violated: this is the bound of ${this.model.name}+.
      Some y are still fractional, and it takes other cuts or branching to go on.`;
  }

  show(message = "") {
    const { root, data, model, cut } = this;
    const { steps, last, fractional } = this.relaxation;
    this.network.show(last.point, cut);
    for (const input of find(root, ".choices").querySelectorAll("input")) {
      const chosen = input.name === "shape" ? cut.frame.shape : model.flows[cut.frame.top].retailer;
      input.checked = input.value === `${chosen}`;
    }
    for (const input of find(root, ".shapes").querySelectorAll("input")) {
      const shape = /** @type {Shape} */ (input.value);
      input.disabled = !model.flows.some((_, top) => shapesOf(model, top).includes(shape));
    }

    for (const part of root.querySelectorAll("[data-shape]")) {
      part.toggleAttribute("hidden", part.getAttribute("data-shape") !== cut.frame.shape);
    }

    root.classList.toggle("violated", isViolated(model, cut, last.point));
    find(root, ".inequality").replaceChildren(...written(data, model, cut, last.point));
    find(root, ".verdict").replaceChildren(...verdict(model, cut, last.point));
    find(root, ".count").textContent = counted(fractional, "fractional setup");
    find(root, ".message").textContent = message;
    const rows = steps.map((step, number) => stepRow(data, model, step, number));
    find(root, "tbody").replaceChildren(...rows.reverse());
    this.onChange();
  }
}
