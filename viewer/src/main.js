// Ties the parts of the page to one choice, and the buttons and keys to what they do.

import { Choice } from "./data.js";
import { byId, options } from "./dom.js";
import { Graph } from "./graph.js";
import { showSidebar } from "./sidebar.js";
import { showTables } from "./tables.js";
import { showTimeline } from "./timeline.js";

const ZOOM_STEP = 1.3;
const MOVE_STEP = 24;

const choice = new Choice(JSON.parse(byId("data").textContent ?? "[]"));
const graph = new Graph();
const commandList = /** @type {HTMLSelectElement} */ (byId("command"));
const help = /** @type {HTMLDialogElement} */ (byId("help"));

/** @type {{keys: string[], button?: string, act: () => void}[]} */
const ACTIONS = [
  { keys: ["ArrowLeft"], act: rendering(() => choice.stepState(-1)) },
  { keys: ["ArrowRight"], act: rendering(() => choice.stepState(1)) },
  { keys: [","], act: rendering(() => choice.stepAtom(-1)) },
  { keys: ["."], act: rendering(() => choice.stepAtom(1)) },
  { keys: ["p"], button: "previous-instance", act: rendering(() => choice.stepInstance(-1)) },
  { keys: ["n"], button: "next-instance", act: rendering(() => choice.stepInstance(1)) },
  { keys: ["g"], button: "show-graph", act: rendering(() => (choice.showsTables = false)) },
  { keys: ["t"], button: "show-tables", act: rendering(() => (choice.showsTables = true)) },
  { keys: ["+", "="], button: "zoom-in", act: () => graph.camera.zoom(ZOOM_STEP) },
  { keys: ["-"], button: "zoom-out", act: () => graph.camera.zoom(1 / ZOOM_STEP) },
  { keys: ["0"], button: "fit", act: () => graph.camera.fit() },
  { keys: ["d"], button: "dark", act: () => setDark(!document.documentElement.classList.contains("dark")) },
  { keys: ["?"], button: "show-help", act: () => help.showModal() },
];

/** @type {Record<string, [number, number] | undefined>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {() => unknown} change
 * @returns {() => void}
 */
function rendering(change) {
  return () => {
    change();
    render();
  };
}

function render() {
  const { command, instance, showsTables } = choice;
  showHeader();
  showSidebar(choice, render);
  showTimeline(choice, render);
  byId("graph-view").hidden = !instance || showsTables;
  byId("tables").hidden = !instance || !showsTables;
  if (showsTables) showTables(choice);
  else graph.show(choice);
  const isBlank = !showsTables && graph.nodes.size === 0;
  const whyBlank = choice.view?.notice ?? "There are no atoms to draw.";
  byId("message").textContent = instance ? (isBlank ? whyBlank : "") : (command?.verdict ?? "");
}

function showHeader() {
  const { command, instanceIndex, showsTables } = choice;
  const count = command?.instances.length ?? 0;
  byId("verdict").textContent = command?.verdict ?? "";
  byId("instances").hidden = count < 2;
  byId("instance").textContent = `${instanceIndex + 1} of ${count}`;
  byId("previous-instance").ariaDisabled = String(instanceIndex === 0);
  byId("next-instance").ariaDisabled = String(instanceIndex === count - 1);
  byId("show-graph").ariaPressed = String(!showsTables);
  byId("show-tables").ariaPressed = String(showsTables);
}

/** @param {boolean} isDark */
function setDark(isDark) {
  document.documentElement.classList.toggle("dark", isDark);
  byId("dark").ariaPressed = String(isDark);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || help.open) return;
  const direction = event.shiftKey ? DIRECTIONS[event.key] : undefined;
  const action = ACTIONS.find(({ keys }) => keys.includes(event.key));
  if (direction) graph.move(event.target, direction[0] * MOVE_STEP, direction[1] * MOVE_STEP);
  else action?.act();
  if (direction || action) event.preventDefault();
}

const systemScheme = matchMedia("(prefers-color-scheme: dark)");
systemScheme.addEventListener("change", () => setDark(systemScheme.matches));
setDark(systemScheme.matches);
document.addEventListener("keydown", onKey);
for (const { button, act } of ACTIONS) if (button) byId(button).addEventListener("click", act);
byId("title").textContent = document.title;
commandList.append(...options(choice.commands.map((command) => command.title), choice.commandIndex));
commandList.addEventListener("change", rendering(() => choice.pickCommand(commandList.selectedIndex)));
render();
