// A state as tables, with the rows that came and went since the state before.

import { changesAt } from "./data.js";
import { byId, make } from "./dom.js";

/** @import {Choice} from "./data.js" */

const HEADINGS = { sig: "Sigs", field: "Fields", skolem: "Skolems" };
/** A longer table shows its other rows on request. */
const FIRST_ROWS = 200;

/** @param {Choice} choice */
export function showTables({ instance, state, hidden }) {
  const tables = instance ? changesAt(instance, state).filter((table) => !hidden.has(table.name)) : [];
  const sections = Object.entries(HEADINGS).flatMap(([kind, heading]) => {
    const members = tables.filter((table) => table.kind === kind).map(tableElement);
    return members.length > 0 ? [make("h2", {}, [heading]), ...members] : [];
  });
  byId("tables").replaceChildren(...sections);
}

/**
 * @param {ReturnType<typeof changesAt>[number]} table
 * @returns {HTMLTableElement}
 */
function tableElement({ name, rows, added, removed }) {
  const isNew = new Set(added);
  const entries = [
    ...rows.map((cells) => ({ cells, className: isNew.has(cells) ? "new" : "" })),
    ...removed.map((cells) => ({ cells, className: "gone" })),
  ];
  if (entries.length === 0) entries.push({ cells: ["none"], className: "none" });
  const row = (/** @type {(typeof entries)[number]} */ { cells, className }) =>
    make("tr", { className }, cells.map((cell) => make("td", {}, [cell])));
  const body = make("tbody", {}, entries.slice(0, FIRST_ROWS).map(row));
  if (entries.length > FIRST_ROWS) {
    const onclick = () => body.replaceWith(make("tbody", {}, entries.map(row)));
    const button = make("button", { onclick }, [`Show all ${entries.length}`]);
    body.append(make("tr", {}, [make("td", { colSpan: entries[0].cells.length }, [button])]));
  }
  return make("table", {}, [make("caption", {}, [name]), body]);
}
