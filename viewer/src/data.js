// What the page is given, and what the user has picked from it. The data is written by src/format/html.rs.

/**
 * @typedef {{title: string, verdict: string, instances: Instance[]}} Command
 * @typedef {{views: View[], states: Table[][], loop: number}} Instance Every state has the same tables.
 * @typedef {{kind: "sig" | "field" | "skolem", name: string, rows: string[][]}} Table
 * @typedef {{id: number, name: string, colour: string}} LegendEntry The id is that in `data-sig` or `data-relation`.
 * @typedef {{x: number, y: number, width: number, height: number}} Box
 */

/**
 * @typedef {object} View An instance, drawn under one projection.
 * @property {{sig: string, atoms: string[]}[]} axes The projected sigs.
 * @property {Box} box Holds every frame.
 * @property {LegendEntry[]} sigs
 * @property {LegendEntry[]} relations
 * @property {string[]} elements SVG markup, in which all names are escaped already.
 * @property {number[][]} frames Indices into `elements`. The state varies fastest, and then the first axis.
 * @property {string} [notice] Why all frames are empty, if the instance is too large to draw.
 */

/** What is shown. The projection and what is hidden go by name, so they last from one instance to the next. */
export class Choice {
  /** @param {Command[]} commands */
  constructor(commands) {
    this.commands = commands;
    this.commandIndex = Math.max(0, commands.findIndex((command) => command.instances.length > 0));
    this.instanceIndex = 0;
    this.state = 0;
    /** @type {string | undefined} Undefined stands for the theme's. */
    this.projection = undefined;
    /** @type {Map<string, string>} The atom of each projected sig. */
    this.atoms = new Map();
    /** @type {Set<string>} Sigs and relations. */
    this.hidden = new Set();
    this.showsTables = false;
  }

  /** @returns {Command | undefined} */
  get command() {
    return this.commands[this.commandIndex];
  }

  /** @returns {Instance | undefined} */
  get instance() {
    return this.command?.instances[this.instanceIndex];
  }

  /** @returns {View | undefined} */
  get view() {
    const views = this.instance?.views;
    return views?.find((view) => projectionName(view) === this.projection) ?? views?.[0];
  }

  /** @returns {string} The SVG of the current frame. */
  get markup() {
    const { view, instance } = this;
    if (!view || !instance) return "";
    const block = view.axes.reduceRight((index, axis) => index * axis.atoms.length + this.atomIndex(axis), 0);
    return view.frames[block * instance.states.length + this.state].map((index) => view.elements[index]).join("");
  }

  /**
   * @param {View["axes"][number]} axis
   * @returns {number}
   */
  atomIndex(axis) {
    return Math.max(0, axis.atoms.indexOf(this.atoms.get(axis.sig) ?? ""));
  }

  /** @param {number} index */
  pickCommand(index) {
    this.commandIndex = index;
    this.instanceIndex = this.state = 0;
  }

  /** @param {number} step */
  stepInstance(step) {
    if (!this.command?.instances[this.instanceIndex + step]) return;
    this.instanceIndex += step;
    this.state = 0;
  }

  /** @param {number} step Forwards, the last state leads to the start of the loop. */
  stepState(step) {
    const { states = [], loop = 0 } = this.instance ?? {};
    if (states.length <= 1) this.stepAtom(step);
    else this.state = this.state + step === states.length ? loop : Math.max(0, this.state + step);
  }

  /**
   * @param {number} step
   * @param {View["axes"][number]} [axis]
   */
  stepAtom(step, axis = this.view?.axes[0]) {
    const atom = axis?.atoms[this.atomIndex(axis) + step];
    if (axis && atom) this.atoms.set(axis.sig, atom);
  }
}

/**
 * @param {View} view
 * @returns {string} Empty if nothing is projected.
 */
export function projectionName(view) {
  return view.axes.map((axis) => axis.sig).join(", ");
}

/**
 * @param {Instance} instance
 * @param {number} state
 * @returns {(Table & {added: string[][], removed: string[][]})[]} The state's tables, compared with the state before.
 */
export function changesAt(instance, state) {
  const before = instance.states[Math.max(0, state - 1)];
  return instance.states[state].map((table, index) => ({
    ...table,
    added: without(table.rows, before[index].rows),
    removed: without(before[index].rows, table.rows),
  }));
}

/**
 * @param {string[][]} rows
 * @param {string[][]} others
 * @returns {string[][]}
 */
function without(rows, others) {
  const keys = new Set(others.map((row) => JSON.stringify(row)));
  return rows.filter((row) => !keys.has(JSON.stringify(row)));
}
