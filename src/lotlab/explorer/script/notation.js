// Inequalities, their violation and the steps taken, in words and symbols.

import { figure, html } from "./dom.js";
import { isViolated, LEVELS, violation } from "./inequalities.js";

/**
 * @import {Cut, Term} from "./inequalities.js"
 * @import {Data, Model, Step} from "./relaxation.js"
 */

/** By the number of levels. */
export const FAMILY = ["", "single-level", "two-level", "three-level"];

/**
 * A cut as Python prints it. Each term carries its value at the point.
 * @param {Data} data @param {Model} model @param {Cut} cut @param {number[]} point
 */
export function written({ facilities, periods }, { flows }, { terms, rhs }, point) {
  /** @param {number} value */
  const exact = (value) => `${Number(value.toPrecision(12))}`;
  /** @param {Term} term */
  const rank = ({ node }) => {
    const { facility } = flows[node.flow];
    return facilities[facility].level * facilities.length + facility;
  };
  const kept = terms.filter((term) => term.coefficient).sort((p, q) => rank(p) - rank(q));
  const parts = kept.flatMap(({ node, inS, column, coefficient }) => {
    const { facility, retailer } = flows[node.flow];
    const owners = inS || retailer === null ? [facility] : [facility, retailer];
    const names = [...owners.map((i) => facilities[i]), periods[node.period]];
    const factor = exact(coefficient) === "1" ? "" : `${exact(coefficient)} `;
    const text = `${factor}${inS ? "y" : "x"}[${names.map((name) => name.subscript)}]`;
    const value = figure(coefficient * point[column]);
    return [" + ", html("span", { class: inS ? "setup" : "order", "data-value": value }, text)];
  });
  return [...(parts.length ? parts.slice(1) : ["0"]), " ", html("b", {}, `>= ${exact(rhs)}`)];
}

/** @param {Model} model @param {Cut} cut @param {number[]} point */
export function verdict(model, cut, point) {
  const value = violation(cut, point);
  const [left, right] = [figure(cut.rhs - value), figure(cut.rhs)];
  const [judgement, reason] = isViolated(model, cut, point)
    ? [`Violated by ${figure(value)}.`, `The left side is only ${left}: a cut!`]
    : ["Not violated.", `The left side is ${left}, which covers ${right}.`];
  return [html("data", { value }, judgement), " ", html("span", {}, reason)];
}

/** A row of the list of steps. @param {Data} data @param {Model} model @param {Step} step @param {number} number */
export function stepRow(data, model, { cuts, point, pivots, bound }, number) {
  const counts = FAMILY.flatMap((family, levels) => {
    const count = cuts.filter((cut) => LEVELS[cut.frame.shape] === levels).length;
    return count ? [`${count} ${family}`] : [];
  });
  const summary = counts.join(", ") || "no cut: the plain LP";
  const added = cuts.length === 1 ? written(data, model, cuts[0], point) : [summary];
  const cells = [[`${number}`], added, [`${pivots}`], [figure(bound)]];
  return html("tr", {}, ...cells.map((content) => html("td", {}, ...content)));
}
