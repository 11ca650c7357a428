// Which part of the graph is seen, and how large.

/** @import {Box} from "./data.js" */
/** @import {Point} from "./curves.js" */

/** The room left around a fitted graph, which keeps it clear of the zoom buttons. */
const MARGIN = { x: 80, y: 24 };
/** A small graph is enlarged to fit, but only so far. */
const LARGEST_FIT = 1.5;
const LARGEST_SCALE = 8;

export class Camera {
  /**
   * @param {Element} window The element that the graph is seen through.
   * @param {Element} content
   */
  constructor(window, content) {
    this.window = window;
    this.content = content;
    /** @type {Box} */
    this.box = { x: 0, y: 0, width: 1, height: 1 };
    this.x = this.y = 0;
    this.scale = this.fittingScale = 1;
    /** Until the user moves it, the camera follows the size of the window. */
    this.isFitted = true;
    new ResizeObserver(() => this.isFitted && this.fit()).observe(window);
  }

  /** @param {Box} [box] */
  fit(box = this.box) {
    const { width, height } = this.window.getBoundingClientRect();
    const scale = Math.min((width - MARGIN.x) / box.width, (height - MARGIN.y) / box.height, LARGEST_FIT);
    this.box = box;
    this.scale = this.fittingScale = scale > 0 ? scale : 1;
    this.x = width / 2 - (box.x + box.width / 2) * this.scale;
    this.y = height / 2 - (box.y + box.height / 2) * this.scale;
    this.pan(0, 0);
    this.isFitted = true;
  }

  /**
   * @param {number} dx In pixels of the screen.
   * @param {number} dy
   */
  pan(dx, dy) {
    this.x += dx;
    this.y += dy;
    this.isFitted = false;
    this.content.setAttribute("transform", `translate(${this.x} ${this.y}) scale(${this.scale})`);
  }

  /**
   * @param {number} factor
   * @param {Point} [fixed] The point of the screen that stays put; by default the middle of the window.
   */
  zoom(factor, fixed) {
    const { left, top, width, height } = this.window.getBoundingClientRect();
    const [x, y] = fixed ? [fixed.x - left, fixed.y - top] : [width / 2, height / 2];
    const scale = Math.min(Math.max(this.scale * factor, this.fittingScale / 4), LARGEST_SCALE);
    const growth = scale / this.scale - 1;
    this.scale = scale;
    this.pan((this.x - x) * growth, (this.y - y) * growth);
  }

  /** @param {Element} element Is brought to the middle if it is out of sight. */
  reveal(element) {
    const [inner, outer] = [element.getBoundingClientRect(), this.window.getBoundingClientRect()];
    if (inner.right > outer.left && inner.left < outer.right && inner.bottom > outer.top && inner.top < outer.bottom) return;
    this.pan(outer.x + outer.width / 2 - inner.x, outer.y + outer.height / 2 - inner.y);
  }
}
