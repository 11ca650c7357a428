// The controls for what the graph shows: the projection, and the sigs and relations.

import { projectionName } from "./data.js";
import { byId, keepingFocus, make, options } from "./dom.js";

/** @import {Choice, LegendEntry, View} from "./data.js" */

/**
 * @param {Choice} choice
 * @param {() => void} changed Is called when the user has changed the choice.
 */
export function showSidebar(choice, changed) {
  const { instance, view } = choice;
  byId("sidebar").hidden = !instance?.views.some((it) => it.sigs.length + it.relations.length > 0);
  if (!instance || !view) return;
  const names = instance.views.map(projectionName).sort();
  const projection = /** @type {HTMLSelectElement} */ (byId("projection"));
  byId("projecting").hidden = names.length === 1 || choice.showsTables;
  projection.replaceChildren(...options(names.map((name) => name || "None"), names.indexOf(projectionName(view))));
  projection.onchange = () => {
    choice.projection = names[projection.selectedIndex];
    changed();
  };
  keepingFocus(byId("sidebar"), () => {
    byId("axes").replaceChildren(...view.axes.map((axis) => atomStepper(choice, axis, changed)));
    byId("sigs").replaceChildren(...view.sigs.map((entry) => visibilityBox(choice, entry, changed)));
    byId("relations").replaceChildren(...view.relations.map((entry) => visibilityBox(choice, entry, changed)));
  });
}

/**
 * @param {Choice} choice
 * @param {View["axes"][number]} axis
 * @param {() => void} changed
 * @returns {HTMLElement}
 */
function atomStepper(choice, axis, changed) {
  const current = choice.atomIndex(axis);
  const stepBy = (/** @type {number} */ step) => {
    choice.stepAtom(step, axis);
    changed();
  };
  const [previous, next] = [-1, 1].map((step) => {
    const [ariaLabel, arrow] = step < 0 ? [`Previous ${axis.sig}`, "‹"] : [`Next ${axis.sig}`, "›"];
    const ariaDisabled = String(!axis.atoms[current + step]);
    return make("button", { id: ariaLabel, ariaLabel, ariaDisabled, onclick: () => stepBy(step) }, [arrow]);
  });
  const select = make("select", { id: `atom-${axis.sig}`, ariaLabel: axis.sig }, options(axis.atoms, current));
  select.onchange = () => stepBy(select.selectedIndex - current);
  return make("div", { className: "stepper" }, [previous, select, next]);
}

/**
 * @param {Choice} choice
 * @param {LegendEntry} entry
 * @param {() => void} changed
 * @returns {HTMLElement}
 */
function visibilityBox({ hidden }, { name, colour }, changed) {
  const box = make("input", { id: `show:${name}`, type: "checkbox", checked: !hidden.has(name) });
  box.style.accentColor = colour;
  box.onchange = () => {
    if (box.checked) hidden.delete(name);
    else hidden.add(name);
    changed();
  };
  return make("label", {}, [box, name]);
}
