// The graph: showing a frame, hiding parts of it, and panning, zooming and dragging.

import { Camera } from "./camera.js";
import { bent, nearest, pathBetween } from "./curves.js";
import { byId, keepingFocus } from "./dom.js";

/** @import {Choice, LegendEntry, View} from "./data.js" */
/** @import {Point} from "./curves.js" */
/** @typedef {{element: SVGGElement, home: Point}} PlacedNode `home` is where the layout put it. */

export class Graph {
  constructor() {
    this.svg = byId("graph");
    this.content = byId("camera");
    this.camera = new Camera(this.svg, this.content);
    /** @type {View | undefined} */
    this.view = undefined;
    /** @type {Map<string, PlacedNode>} The nodes of the frame, by id. */
    this.nodes = new Map();
    /** @type {Map<string, Point>} Where the user has moved nodes to. It holds for all frames of a view. */
    this.moved = new Map();
    this.listen();
  }

  /** @param {Choice} choice */
  show(choice) {
    if (choice.view !== this.view) {
      this.view = choice.view;
      this.moved.clear();
      this.camera.fit(this.view?.box);
    }
    keepingFocus(this.content, () => {
      this.content.innerHTML = choice.markup;
      this.nodes = new Map(this.all(".node").map((element) => [element.dataset.node ?? "", placed(element)]));
    });
    this.moved.forEach((centre, id) => this.place(id, centre));
    this.hide(choice.hidden);
  }

  /**
   * @param {string} selector
   * @returns {SVGGElement[]}
   */
  all(selector) {
    return /** @type {SVGGElement[]} */ ([...this.content.querySelectorAll(selector)]);
  }

  /**
   * @param {string} id
   * @returns {SVGGElement[]} The edges and labels at a node.
   */
  edgesAt(id) {
    return this.all(`[data-from="${id}"], [data-to="${id}"]`);
  }

  /** @param {Set<string>} names */
  hide(names) {
    const ids = (/** @type {LegendEntry[]} */ legend = []) => legend.filter((it) => names.has(it.name)).map((it) => it.id);
    const nodes = ids(this.view?.sigs).flatMap((id) => this.all(`[data-sig="${id}"]`));
    const edges = nodes.flatMap((node) => this.edgesAt(node.dataset.node ?? ""));
    const relations = ids(this.view?.relations).flatMap((id) => this.all(`[data-relation="${id}"]`));
    for (const element of [...nodes, ...edges, ...relations]) element.classList.add("hidden");
  }

  /** @param {string | undefined} id The node whose edges stand out, if any. */
  spotlight(id) {
    for (const edge of this.all("[data-from]")) {
      const isLit = edge.dataset.from === id || edge.dataset.to === id;
      edge.classList.toggle("lit", isLit);
      edge.classList.toggle("dimmed", id !== undefined && !isLit);
    }
  }

  /**
   * Moves the node that `target` belongs to, or else the whole graph.
   * @param {EventTarget | null} target
   * @param {number} dx In pixels of the screen.
   * @param {number} dy
   */
  move(target, dx, dy) {
    const id = nodeId(target);
    const centre = id === undefined ? undefined : (this.moved.get(id) ?? this.nodes.get(id)?.home);
    if (id === undefined || !centre) return this.camera.pan(dx, dy);
    const next = { x: centre.x + dx / this.camera.scale, y: centre.y + dy / this.camera.scale };
    this.moved.set(id, next);
    this.place(id, next);
  }

  /**
   * @param {string} id
   * @param {Point} centre
   */
  place(id, centre) {
    this.nodes.get(id)?.element.setAttribute("transform", `translate(${centre.x} ${centre.y})`);
    for (const edge of this.edgesAt(id)) this.reroute(edge);
  }

  /** @param {SVGGElement} edge An edge or its label. */
  reroute(edge) {
    const [from, to] = [edge.dataset.from ?? "", edge.dataset.to ?? ""].map((id) => {
      const node = /** @type {PlacedNode} */ (this.nodes.get(id));
      return { ...node, centre: this.moved.get(id) ?? node.home };
    });
    const bend = Number(edge.dataset.bend);
    const [before, now] = [bent(from.home, to.home, bend), bent(from.centre, to.centre, bend)];
    const isLoop = from.element === to.element;
    if (isLoop || edge.classList.contains("label")) {
      const { x, y, width, height } = edge.getBBox();
      const t = isLoop ? 0 : nearest(before, { x: x + width / 2, y: y + height / 2 });
      edge.setAttribute("transform", `translate(${now(t).x - before(t).x} ${now(t).y - before(t).y})`);
    } else {
      const path = pathBetween(now, covers(from.element, from.centre), covers(to.element, to.centre));
      edge.querySelectorAll("path").forEach((line) => line.setAttribute("d", path));
    }
  }

  listen() {
    /** @type {Map<number, Point & {target: EventTarget | null}>} The pointers that are down. */
    const pointers = new Map();
    this.svg.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      pointers.set(event.pointerId, { x: event.clientX, y: event.clientY, target: event.target });
      this.svg.setPointerCapture(event.pointerId);
    });
    this.svg.addEventListener("pointermove", (event) => {
      const last = pointers.get(event.pointerId);
      if (!last) return;
      const now = { ...last, x: event.clientX, y: event.clientY };
      const other = [...pointers.values()].find((pointer) => pointer !== last);
      pointers.set(event.pointerId, now);
      if (other) this.camera.zoom(distance(now, other) / distance(last, other) || 1, other);
      else this.move(last.target, now.x - last.x, now.y - last.y);
    });
    this.svg.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
    this.svg.addEventListener("wheel", (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * 30;
      this.camera.zoom(Math.exp(-pixels / 400), { x: event.clientX, y: event.clientY });
    });
    this.svg.addEventListener("pointerover", (event) => this.spotlight(nodeId(event.target)));
    this.svg.addEventListener("pointerleave", () => this.spotlight(undefined));
    // On the parent, since listening for focus would make the SVG itself a stop for Tab.
    byId("graph-view").addEventListener("focusin", ({ target }) => {
      if (!(target instanceof SVGElement) || !target.matches(":focus-visible")) return;
      this.spotlight(nodeId(target));
      this.camera.reveal(target);
    });
    byId("graph-view").addEventListener("focusout", () => this.spotlight(undefined));
  }
}

/**
 * Makes a node reachable by keyboard, and notes its place.
 * @param {SVGGElement} element
 * @returns {PlacedNode}
 */
function placed(element) {
  Object.assign(element, { id: `node-${element.dataset.node}`, tabIndex: 0, role: "img" });
  const { e: x, f: y } = element.transform.baseVal.getItem(0).matrix;
  return { element, home: { x, y } };
}

/**
 * @param {EventTarget | null} target
 * @returns {string | undefined} The id of the node that the target is part of.
 */
function nodeId(target) {
  return (target instanceof Element && target.closest(".node")?.getAttribute("data-node")) || undefined;
}

/**
 * @param {SVGGElement} node
 * @param {Point} centre
 * @returns {(point: Point) => boolean}
 */
function covers(node, centre) {
  const shape = /** @type {SVGGeometryElement} */ (node.querySelector(".shape"));
  const local = /** @type {SVGSVGElement} */ (node.ownerSVGElement).createSVGPoint();
  return (point) => shape.isPointInFill(Object.assign(local, { x: point.x - centre.x, y: point.y - centre.y }));
}

/**
 * @param {Point} a
 * @param {Point} b
 * @returns {number}
 */
function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
