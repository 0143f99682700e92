// Fights each boss to its end with the keyboard alone. It takes a quarter of an hour, and may lose and try again.

const MOST_TRIES = 4;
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

const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const along = (from, way, distance) => [from[0] + way[0] * distance, from[1] + way[1] * distance];
const depth = (zones, at) => zones.reduce((sum, zone) => sum + Math.max(0, zone.radius - apart(zone.centre, at)), 0);
const has = (thing, tag) => thing.tags.includes(tag);

/** Whether a flare from here would send a head into a rock. */
function wouldTrip(head, at, sight) {
  const way = [0, 1].map((axis) => (head.at[axis] - at[axis]) / apart(head.at, at));
  const isInItsWay = (rock) => [2, 4, 6, 8].some((step) => apart(along(head.at, way, step), rock.at) < 2.2);
  return sight.some((rock) => ["basalt", "boulder", "ember_vent"].includes(rock.kind) && isInItsWay(rock));
}

/** For each boss: what to strike, with what, from how near, and when to flare. */
const PLANS = {
  worm_boss: ({ sight, things }, near) => {
    const head = sight.find((thing) => thing.kind === "worm_boss_head" && ["emerge", "dazed"].includes(thing.state));
    const worm = sight.find((thing) => has(thing, "worm") && thing.state === "dazed");
    const swelling = sight.find((thing) => ["swell", "rumble"].includes(thing.state));
    return {
      foe: head ?? worm,
      fetch: things.shovel,
      weapon: "shovel",
      flares: swelling?.state === "swell" && near(swelling, 8.5),
    };
  },
  centipede: ({ sight, things }, near, at) => {
    const pieces = sight.filter((thing) => has(thing, "shadowthrall") && !has(thing, "dead"));
    const lead = pieces.find((piece) => piece.id === things.centipede?.lead);
    const open = pieces.find((piece) => piece.state === "struggle_loop");
    const flares = !open && lead && near(lead, 8) && wouldTrip(lead, at, sight);
    return { foe: open, weapon: "spear", flares };
  },
  evolved_guard: ({ things: { guard } }, near) => {
    const isOpen = guard && !has(guard, "noattack");
    return {
      foe: isOpen ? guard : undefined,
      weapon: "spear",
      flares: isOpen && guard.state !== "dazed" && near(guard, 5),
    };
  },
  guardian: ({ sight, things: { guardian } }, near) => {
    const guards = sight.filter(
      (thing) => has(thing, "pseudoprojectile") && thing.state !== "dissolve" && near(thing, 8.5),
    );
    const isOpen = guardian && !has(guardian, "noattack") && guardian.state !== "death";
    return { foe: isOpen ? guardian : undefined, weapon: "spear", flares: guards.length > 3 };
  },
};

/** The keys that lead out of danger and, that settled, toward a goal. */
function steer({ zones, obstacles }, at, goal) {
  const cost = ({ way }) =>
    10 * (depth(zones, along(at, way, 1.5)) + depth(zones, along(at, way, 4))) +
    20 * depth(obstacles, along(at, way, 1)) +
    2 * Math.max(0, apart(along(at, way, 3), [0, 0]) - Math.max(12, apart(goal, [0, 0]) * (goal !== at))) +
    apart(along(at, way, 1), goal);
  return WAYS.reduce((best, next) => (cost(next) < cost(best) ? next : best)).keys;
}

/** Returns the keys to hold, and those to tap. */
function decide(name, status, readyAt) {
  const { things, dangers, tray, tick, fuel } = status;
  const { at, health } = things.player;
  const plan = PLANS[name](status, (thing, range) => apart(thing.at, at) < range, at);
  const taps = [];
  const tap = (key, rest, ...keys) => {
    if (tick < (readyAt[key] ?? 0)) return;
    readyAt[key] = tick + rest;
    taps.push(...keys, key);
  };
  const use = (kind) => tray.slice(0, 10).includes(kind) && tap("r", 30, String((tray.indexOf(kind) + 1) % 10));
  const isCaught = dangers.zones.some((zone) => zone.radius - apart(zone.centre, at) > 0.2 * (zone.due - tick - 8));
  if (plan.flares && fuel > 0.15) tap("c", 92);
  if (depth(dangers.zones, at) > 0) {
    if (isCaught && depth(dangers.zones, at) > 0.6) tap("Shift", 31);
    return { held: steer(dangers, at, at), taps };
  }
  if (health < 85 && tray.includes("salve")) tap("h", 45);
  else if (fuel < 0.45) use("glow_berry");
  else if (!tray.slice(15).includes("log_armor")) use("log_armor");
  if (tray.includes(plan.weapon) && !tray.slice(15).includes(plan.weapon)) tap("Tab", 10);
  if (plan.foe && apart(plan.foe.at, at) < 4.5) return { held: ["f"], taps };
  const isFuel = (thing) =>
    thing.kind === "glow_berry" || (thing.kind === "glow_berry_plant" && has(thing, "pickable"));
  const berry = !tray.includes("glow_berry") && fuel < 0.5 ? status.sight.find(isFuel) : undefined;
  const fetch = berry ?? (plan.foe ? undefined : plan.fetch);
  const goal = (fetch ?? plan.foe)?.at ?? [0, 0];
  if (fetch && apart(fetch.at, at) < 2) tap("Space", 40);
  return { held: apart(goal, at) < 2 ? [] : steer(dangers, at, goal), taps };
}

async function fight(game, name) {
  const readyAt = {};
  let [down, pace] = [[], ""];
  let status = await game.frames(3);
  await game.snap(`${name}-briefing`);
  await game.press("e");
  while (status.menu === "none") {
    const { held, taps } = status.things.player.health > 0 ? decide(name, status, readyAt) : { held: [], taps: [] };
    for (const key of down.filter((key) => !held.includes(key))) await game.up(key);
    for (const key of held.filter((key) => !down.includes(key))) await game.down(key);
    for (const key of taps) await game.press(key);
    down = held;
    const boss = Object.values(status.things).find((thing) => thing.kind === name && thing.variant);
    if (boss) pace = `${boss.variant}, with ${Math.round(boss.health)} left`;
    const { frame } = status;
    status = await game.until("a frame", (next) => next.frame > frame);
  }
  for (const key of down) await game.up(key);
  console.log(`${name}: ${status.menu} after ${Math.round(status.tick / 30)} s, against ${pace}`);
  return status.menu === "victory";
}

export const BOSSES = Object.keys(PLANS);

export async function beat(game, name) {
  await game.until(name, (status) => status.things.player);
  // Drawn in software, only a small window is quick enough to fight in.
  await game.resize?.(400, 225);
  for (let tries = 1; !(await fight(game, name)); tries++) {
    if (tries === MOST_TRIES) throw new Error(`${name} won ${MOST_TRIES} times running`);
    await game.press("Enter");
    await game.until("a retry", (status) => status.menu === "none" && status.tick === 0);
  }
}
