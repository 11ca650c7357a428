// The curve of an edge whose node has been moved.

/** @typedef {{x: number, y: number}} Point */
/** @typedef {(t: number) => Point} Curve */

const CURVE_STEPS = 48;

/**
 * The curve that `Curve::bent` in src/picture/geometry.rs makes.
 * @param {Point} start
 * @param {Point} end
 * @param {number} bend
 * @returns {Curve}
 */
export function bent(start, end, bend) {
  const [dx, dy] = [end.x - start.x, end.y - start.y];
  const length = Math.hypot(dx, dy) || 1;
  return (t) => {
    const along = 3 * t * (1 - t) * (0.25 + t / 2) + t ** 3;
    const aside = (3 * t * (1 - t) * bend) / length;
    return { x: start.x + dx * along - dy * aside, y: start.y + dy * along + dx * aside };
  };
}

/**
 * @param {Curve} curve
 * @param {(point: Point) => boolean} isInStart
 * @param {(point: Point) => boolean} isInEnd
 * @returns {string} The path data of what lies between two shapes.
 */
export function pathBetween(curve, isInStart, isInEnd) {
  const [from, to] = [crossing(curve, isInStart, 0, 1), crossing(curve, isInEnd, 1, 0)];
  const points = parameters().map((t) => curve(from + (to - from) * t));
  return `M${points.map(({ x, y }) => `${x.toFixed(2)} ${y.toFixed(2)}`).join("L")}`;
}

/**
 * @param {Curve} curve
 * @param {Point} point
 * @returns {number} The parameter at which the curve comes nearest to the point.
 */
export function nearest(curve, point) {
  const distance = (/** @type {number} */ t) => Math.hypot(curve(t).x - point.x, curve(t).y - point.y);
  return parameters().reduce((best, t) => (distance(t) < distance(best) ? t : best));
}

/** @returns {number[]} */
function parameters() {
  return Array.from({ length: CURVE_STEPS + 1 }, (_, step) => step / CURVE_STEPS);
}

/**
 * @param {Curve} curve
 * @param {(point: Point) => boolean} isInside
 * @param {number} inside
 * @param {number} outside
 * @returns {number}
 */
function crossing(curve, isInside, inside, outside) {
  while (Math.abs(outside - inside) > 1e-4) {
    const middle = (inside + outside) / 2;
    if (isInside(curve(middle))) inside = middle;
    else outside = middle;
  }
  return outside;
}
