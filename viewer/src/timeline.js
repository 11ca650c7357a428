// The states of a trace in a row, with its loop and with what each step changes.

import { changesAt } from "./data.js";
import { byId, keepingFocus, make } from "./dom.js";

/** @import {Choice, Instance} from "./data.js" */

/**
 * @param {Choice} choice
 * @param {() => void} changed Is called when the user has changed the choice.
 */
export function showTimeline(choice, changed) {
  const { instance, state } = choice;
  byId("trace").hidden = !instance || instance.states.length === 1;
  if (!instance || instance.states.length === 1) return;
  const buttons = instance.states.map((_, index) => {
    const onclick = () => {
      choice.state = index;
      changed();
    };
    const properties = { id: `state-${index}`, title: `State ${index}`, ariaCurrent: String(index === state), onclick };
    return make("button", properties, [String(index), make("small", {}, [tally(instance, index)])]);
  });
  const loop = make("div", { className: "loop" }, [...buttons.slice(instance.loop), make("span", {}, ["loop"])]);
  const timeline = byId("timeline");
  keepingFocus(timeline, () => timeline.replaceChildren(...buttons.slice(0, instance.loop), loop));
  buttons[state].scrollIntoView({ block: "nearest", inline: "nearest" });
  byId("changes").textContent = byId("changes").title = summary(instance, state);
}

/**
 * @param {Instance} instance
 * @param {number} state
 * @returns {string} How many tuples came and went, as in `+2 −1`.
 */
function tally(instance, state) {
  if (state === 0) return "start";
  const tables = changesAt(instance, state);
  const [added, removed] = [tables.flatMap((it) => it.added).length, tables.flatMap((it) => it.removed).length];
  return [added && `+${added}`, removed && `−${removed}`].filter(Boolean).join(" ") || "same";
}

/**
 * @param {Instance} instance
 * @param {number} state
 * @returns {string}
 */
function summary(instance, state) {
  const changes = changesAt(instance, state).flatMap(({ name, added, removed }) => {
    const rows = [...added.map((row) => `+${row.join("→")}`), ...removed.map((row) => `−${row.join("→")}`)];
    return rows.length > 0 ? [`${name} ${rows.join(" ")}`] : [];
  });
  const next = state === instance.states.length - 1 ? `, followed by state ${instance.loop}` : "";
  return `State ${state}${next}: ${state === 0 ? "the start" : changes.join("; ") || "nothing changes"}`;
}
