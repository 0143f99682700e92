// Fights each boss to its end with the keyboard alone. It takes a quarter of an hour, and may lose and try again.

import { along, apart, has, keyboardOf, steer } from "./keyboard.js";

const MOST_TRIES = 4;

/** Whether a flare from here would send a head into a rock. */
function wouldTrip(head, at, sight) {
  const way = [0, 1].map((axis) => (head.at[axis] - at[axis]) / apart(head.at, at));
  const isInItsWay = (rock) => [2, 4, 6, 8].some((step) => apart(along(head.at, way, step), rock.at) < 2.2);
  return sight.some((rock) => ["basalt", "boulder", "ember_vent"].includes(rock.kind) && isInItsWay(rock));
}

/** For each boss: what to strike, with what, from how near, and when to flare. */
const PLANS = {
  worm_boss: ({ sight }, near) => {
    const head = sight.find((thing) => thing.kind === "worm_boss_head" && ["emerge", "dazed"].includes(thing.state));
    const worm = sight.find((thing) => has(thing, "worm") && thing.state === "dazed");
    const swelling = sight.find((thing) => ["swell", "rumble"].includes(thing.state));
    return {
      foe: head ?? worm,
      fetch: sight.find((thing) => thing.kind === "shovel"),
      weapon: "shovel",
      flares: swelling?.state === "swell" && near(swelling, 8.5),
    };
  },
  centipede: ({ sight }, near, at) => {
    const pieces = sight.filter((thing) => has(thing, "shadowthrall") && !has(thing, "dead"));
    const lead = pieces.find((piece) => piece.kind === "centipede_head");
    const open = pieces.find((piece) => piece.state === "struggle_loop");
    const flares = !open && lead && near(lead, 8) && wouldTrip(lead, at, sight);
    return { foe: open, weapon: "spear", flares };
  },
  evolved_guard: ({ sight }, near) => {
    const guard = sight.find((thing) => thing.kind === "evolved_guard" && has(thing, "epic"));
    const isOpen = guard && !has(guard, "noattack");
    return {
      foe: isOpen ? guard : undefined,
      weapon: "spear",
      flares: isOpen && guard.state !== "dazed" && near(guard, 5),
    };
  },
  guardian: ({ sight }, near) => {
    const guardian = sight.find((thing) => ["guardian", "prism"].includes(thing.kind));
    const guards = sight.filter(
      (thing) => has(thing, "pseudoprojectile") && thing.state !== "dissolve" && near(thing, 8.5),
    );
    const isOpen = guardian && !has(guardian, "noattack") && guardian.state !== "death";
    return { foe: isOpen ? guardian : undefined, weapon: "spear", flares: guards.length > 3 };
  },
};

/** Plans this turn's taps, and returns the keys to hold. */
export function fightABoss(name, status, keys, centre) {
  const { things, dangers, tray, fuel } = status;
  const { at } = things.player;
  const plan = PLANS[name](status, (thing, range) => apart(thing.at, at) < range, at);
  if (plan.flares && fuel > 0.15) keys.tap("c", 92);
  const escapeKeys = keys.dodge(centre);
  if (escapeKeys) return escapeKeys;
  keys.lookAfterItself(plan.weapon);
  if (plan.foe && apart(plan.foe.at, at) < 4.5) return ["f"];
  const isFuel = (thing) =>
    thing.kind === "glow_berry" || (thing.kind === "glow_berry_plant" && has(thing, "pickable"));
  const berry = !tray.includes("glow_berry") && fuel < 0.5 ? status.sight.find(isFuel) : undefined;
  const fetch = berry ?? (plan.foe ? undefined : plan.fetch);
  const goal = (fetch ?? plan.foe)?.at ?? centre;
  if (fetch && apart(fetch.at, at) < 2) keys.tap("Space", 40);
  return apart(goal, at) < 2 ? [] : steer(dangers, at, goal, centre);
}

async function fight(game, name) {
  const keys = keyboardOf(game);
  await game.frames(3);
  await game.snap(`${name}-briefing`);
  await game.press("e");
  let [status, pace] = [await keys.look(), ""];
  while (status.menu === "none") {
    await keys.act(status.things.player.health > 0 ? fightABoss(name, status, keys, [0, 0]) : []);
    const boss = Object.values(status.things).find((thing) => thing.kind === name && thing.variant);
    if (boss) pace = `${boss.variant}, with ${Math.round(boss.health)} left`;
    status = await keys.look();
  }
  await keys.act([]);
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
