// A whole expedition, by someone who has only the picture, the goal line and the keyboard to go on.
// It prints each new goal and each death with its time, so that a stretch where a newcomer is lost stands out.

import { fightABoss } from "./bosses.js";
import { apart, followTheArrow, has, keyboardOf, steer } from "./keyboard.js";

const SECOND = 30;
const LONGEST_RUN = 3600 * SECOND;
const WORTH_TAKING = ["salve", "log_armor", "lantern_post_kit", "pickaxe", "shadow_scythe", "glow_berry", "offering"];
const BOSS_LINES = {
  Stitcher: "worm_boss",
  "Two-Minded": "centipede",
  Gatekeeper: "evolved_guard",
  Vigil: "guardian",
};

const isShut = (it) => ["invisible", "notarget", "noattack", "dead"].some((tag) => has(it, tag));
const isOpen = (it) => has(it, "hostile") && it.kind !== "dummy" && !isShut(it);

/** What the goal line, or the state of the tray, sends it to. */
function isWanted(it, { goal, tray, things }) {
  const says = (words) => goal.line.includes(words);
  const isRipe = it.kind === "glow_berry_plant" && has(it, "pickable");
  return (
    WORTH_TAKING.includes(it.kind) ||
    (it.kind === "red_lantern" && says("festival lanterns")) ||
    (isRipe && (!tray.includes("glow_berry") || (says("bait") && apart(goal.at, things.player.at) < 9))) ||
    (it.kind === "researcher" && it.state === "ready") ||
    (has(it, "gestaltcapturable") && says("cage in hand")) ||
    (/^(Pick up|Take the)/.test(goal.line) && apart(it.at, goal.at) < 0.1)
  );
}

/** Plans this turn's taps, and returns the keys to hold. */
function decide(status, keys, memory) {
  const { goal, sight, dangers, tray, tick, things } = status;
  const { at } = things.player;
  const near = (range, suits) => sight.find((it) => apart(it.at, at) < range && suits(it));
  const boss = Object.entries(BOSS_LINES).find(([word]) => goal.line.includes(word))?.[1];
  if (boss && apart(goal.at, at) < 22) {
    memory.arenas[boss] ??= goal.at;
    return fightABoss(boss, status, keys, memory.arenas[boss]);
  }
  const escapeKeys = keys.dodge();
  if (escapeKeys) return escapeKeys;
  const foe = near(8, isOpen);
  keys.lookAfterItself(goal.line.includes("cage in hand") && !foe ? "gestalt_cage" : "spear");
  if (goal.line.includes("equip it")) keys.use(goal.line.includes("spear") ? "spear" : "hand_lantern");
  if (!tray.slice(0, 15).includes(null)) for (const kind of ["red_lantern", "nugget", "cage"]) keys.use(kind, "q");
  if (foe) return apart(foe.at, at) < 4.5 ? ["f"] : steer(dangers, at, foe.at);
  if (near(7, (it) => has(it, "worm") && it.state !== "death")) return [];

  // It tries each thing for a few seconds, and comes back to one that it needs.
  const hasTriedLately = (it) => tick - memory.tried[it.id] > 3 * SECOND && tick - memory.tried[it.id] < 40 * SECOND;
  const thing = near(9, (it) => isWanted(it, status) && !hasTriedLately(it));
  if (thing && !(tick - memory.tried[thing.id] <= 3 * SECOND)) memory.tried[thing.id] = tick;
  const target = thing?.at ?? followTheArrow(status);
  const isThere = apart(target, at) < (thing && has(thing, "gestaltcapturable") ? 4.5 : 2);
  if (isThere && (thing || goal.line.includes("gap"))) keys.tap("Space", 25);
  return isThere ? [] : steer(dangers, at, target);
}

/** It cannot see water or brinks, so when walking gets it nowhere it tries another way, for longer each time. */
function getUnstuck(held, { tick, things }, memory) {
  const DETOURS = [["w"], ["s"], ["w", "a"], ["s", "a"], ["w", "d"], ["s", "d"], ["a"]];
  const { at } = things.player;
  if (tick < memory.detour?.until && tick >= memory.detour.from) return memory.detour.keys;
  if (held.length === 0 || held.includes("f") || !(apart(at, memory.last?.at ?? [1e9, 0]) < 2.5)) {
    memory.last = { at, tick };
  } else if (tick - memory.last.tick > 2 * SECOND) {
    const keys = DETOURS[memory.detours % DETOURS.length];
    memory.detour = { keys, from: tick, until: tick + SECOND * (1 + (memory.detours++ % 3) / 2) };
    memory.last = undefined;
  }
  return held;
}

/** Plays until a status is enough for `isDone`, and returns that. */
export async function playOn(game, isDone) {
  const keys = keyboardOf(game);
  const memory = { tried: {}, arenas: {}, detours: 0 };
  let [before, played] = [await keys.look(), 0];
  const tell = (words) => console.log(`${Math.round(played / SECOND)} s: ${words.replaceAll("\n", ": ")}`);
  for (let status = before; !isDone(status); [before, status] = [status, await keys.look()]) {
    played += Math.max(status.tick - before.tick, 0);
    if (played > LONGEST_RUN) throw new Error(`an hour was not enough: ${JSON.stringify(status.goal)}`);
    if (status.goal && status.goal.line !== before.goal?.line) tell(status.goal.line);
    const isPlaying = status.menu === "none" && status.goal && status.things.player.health > 0;
    await keys.act(isPlaying ? getUnstuck(decide(status, keys, memory), status, memory) : []);
    if (status.menu === "defeat") {
      tell("death");
      await game.press("Enter");
      await game.until("the waypost", (now) => now.menu === "none" && now.things.player.health > 0);
    }
  }
  await keys.act([]);
  return before;
}

export async function setOut(game) {
  await game.clickOn("Expedition");
  await game.clickOn("Set out");
}

export async function wholeRun(game) {
  await game.clickOn("Expedition");
  await game.clickOn("Seed");
  await game.type("3");
  await game.press("Enter");
  await game.frames(2);
  // Round to Gentle, since software rendering costs it a good part of each warning.
  for (const _ of ["Original", "Gentle"]) await game.clickOn("Difficulty");
  await game.clickOn("Set out");
  await game.until("the camp", (status) => status.goal);
  await game.resize?.(400, 225);
  await playOn(game, (status) => status.menu === "ending");
}
