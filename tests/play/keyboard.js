// Playing with the keyboard alone: which keys lead somewhere, and keeping alive on the way.

const WAYS = [
  [[1, 0], ["d"]],
  [
    [1, 1],
    ["d", "w"],
  ],
  [[0, 1], ["w"]],
  [
    [-1, 1],
    ["a", "w"],
  ],
  [[-1, 0], ["a"]],
  [
    [-1, -1],
    ["a", "s"],
  ],
  [[0, -1], ["s"]],
  [
    [1, -1],
    ["d", "s"],
  ],
].map(([[x, y], keys]) => ({ way: [x / Math.hypot(x, y), y / Math.hypot(x, y)], keys }));

export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const along = (from, way, distance) => [from[0] + way[0] * distance, from[1] + way[1] * distance];
export const depth = (zones, at) =>
  zones.reduce((sum, zone) => sum + Math.max(0, zone.radius - apart(zone.centre, at)), 0);
export const has = (thing, tag) => thing.tags.includes(tag);

const SLOTS = 15;

/** The keys that lead out of danger and, that settled, toward a goal, without straying far from a centre. */
export function steer({ zones, obstacles }, at, goal, centre = at) {
  const cost = ({ way }) =>
    10 * (depth(zones, along(at, way, 1.5)) + depth(zones, along(at, way, 4))) +
    20 * depth(obstacles, along(at, way, 1)) +
    2 * Math.max(0, apart(along(at, way, 3), centre) - Math.max(12, apart(goal, centre) * (goal !== at))) +
    apart(along(at, way, 1), goal);
  return WAYS.reduce((best, next) => (cost(next) < cost(best) ? next : best)).keys;
}

/** What the arrow at the picture's edge points to or, from near by, the goal itself. */
export function followTheArrow({ goal, pixels, things }) {
  const DEPTH = 0.7;
  const { at } = things.player;
  if (apart(goal.at, at) < 9) return goal.at;
  const way = [pixels.pointer[0] - pixels.feet[0], (pixels.feet[1] - pixels.pointer[1]) / DEPTH];
  return along(at, way, 6 / Math.hypot(...way));
}

/** Two hands. Each turn, `look` at the status, plan some taps, and `act` with the keys to hold. */
export function keyboardOf(game) {
  const readyAt = {};
  let [down, taps, status] = [[], [], undefined];

  /** Not again until it has rested for so many ticks. */
  function tap(key, rest, ...before) {
    if (Math.abs(status.tick - readyAt[key]) < rest) return;
    readyAt[key] = status.tick;
    taps.push(...before, key);
  }

  function use(kind, key = "r") {
    const slot = status.tray.slice(0, SLOTS).findIndex((held) => held?.endsWith(kind));
    const further = Array(Math.max(slot - 9, 0)).fill("]");
    if (slot >= 0) tap(key, 30, String((Math.min(slot, 9) + 1) % 10), ...further);
  }

  const wears = (kind) => status.tray.slice(SLOTS).includes(kind);

  /** Returns the keys that lead out of a warning, if it stands in one. */
  function dodge(centre) {
    const { dangers, tick, things } = status;
    const { at } = things.player;
    if (depth(dangers.zones, at) === 0) return undefined;
    const isCaught = dangers.zones.some((zone) => zone.radius - apart(zone.centre, at) > 0.2 * (zone.due - tick - 8));
    if (isCaught && depth(dangers.zones, at) > 0.6) tap("Shift", 31);
    return steer(dangers, at, at, centre);
  }

  function lookAfterItself(weapon) {
    const { things, tray, fuel } = status;
    if (things.player.health < 85 && tray.includes("salve")) tap("h", 45);
    else if (fuel < 0.45) use("glow_berry");
    if (!tray[SLOTS + 1]) use("_armor");
    if (!tray[SLOTS + 2]) use("helmet");
    if (tray.includes(weapon) && !wears(weapon)) tap("Tab", 10);
  }

  async function act(held) {
    for (const key of down.filter((key) => !held.includes(key))) await game.up(key);
    for (const key of held.filter((key) => !down.includes(key))) await game.down(key);
    for (const key of taps) await game.press(key);
    [down, taps] = [held, []];
  }

  async function look() {
    const frame = status?.frame ?? -1;
    status = await game.until("a frame", (next) => next.frame > frame);
    return status;
  }

  return { look, act, tap, use, dodge, lookAfterItself };
}
