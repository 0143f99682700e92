// The first ten minutes of an expedition, by someone who has only the picture, the goal line and the hints to go on.
// It prints each new goal and each death with its time, so that a stretch where a newcomer is lost stands out.

import assert from "node:assert/strict";
import { apart, lightTheFirstWaypost } from "./expedition.js";

const TICKS_PER_SECOND = 30;
const PICTURE_EVERY = 15 * TICKS_PER_SECOND;
/** How much the picture foreshortens the ground. */
const DEPTH = 0.7;
const WORTH_TAKING = ["salve", "log_armor", "helmet", "lucky_nugget", "lantern_post_kit", "pickaxe", "shock_rod"];
const SLOT_KEYS = [..."1234567890"];
const SLOTS = 15;

const toward = ([x, y], [otherX, otherY]) => [otherX - x, otherY - y];
const has = (thing, tag) => thing.tags.includes(tag);
const me = (status) => status.things.player;
const near = (status, range, suits) => status.sight.find((it) => apart(it.at, me(status).at) < range && suits(it));

/** Holds down just these keys. */
async function keep(game, wanted) {
  for (const key of game.held.filter((key) => !wanted.includes(key))) await game.up(key);
  for (const key of wanted.filter((key) => !game.held.includes(key))) await game.down(key);
  game.held = wanted;
  return true;
}

function steer(game, [east, north]) {
  const least = Math.hypot(east, north) * 0.38;
  const ways = { d: east, a: -east, w: north, s: -north };
  const keys = Object.keys(ways).filter((key) => ways[key] > least);
  return keep(game, keys);
}

async function clickAndWait(game, thing) {
  await keep(game, []);
  const { sight } = await game.frames(3);
  const still = sight.find((it) => it.kind === thing.kind && apart(it.at, thing.at) < 1);
  if (!still) return true;
  const { tick } = await game.clickAt(still.pixel);
  return game.until(
    "a rest",
    (status) => me(status).state === "idle" || status.tick > tick + 60 || status.menu !== "none",
  );
}

async function use(game, status, kind) {
  const key = SLOT_KEYS[status.tray.findIndex((held) => held?.endsWith(kind))];
  if (!key) return false;
  await keep(game, []);
  for (const stroke of [key, "r"]) await game.press(stroke).then(() => game.frames(2));
  return game.frames(4);
}

function dodge(game, status) {
  const ring = near(status, 6, (it) => ["swell", "rumble"].includes(it.state));
  const danger = ring ?? near(status, 3.5, (it) => it.flowing && it.kind === "worm_boss_dirt");
  return danger && steer(game, toward(danger.at, me(status).at));
}

async function lookAfterItself(game, status) {
  const worn = status.tray.slice(SLOTS);
  if (me(status).health < 80 && (await use(game, status, "salve"))) return true;
  if (me(status).light < 3.5 && (await use(game, status, "glow_berry"))) return true;
  const gear = ["log_armor", "helmet", ...(status.goal.line.includes("pickaxe") ? ["pickaxe"] : [])];
  const unworn = gear.find((kind) => !worn.includes(kind) && status.tray.includes(kind));
  if (unworn) return use(game, status, unworn);
  return me(status).health < 140 && near(status, 3, (it) => has(it, "waypost") && has(it, "lamp")) && keep(game, []);
}

function fight(game, status) {
  const isFoe = (it) => has(it, "worm") || has(it, "struggling") || it.kind === "worm_boss_dirt";
  const isOpen = (it) => isFoe(it) && !it.flowing && !["invisible", "notarget", "dead"].some((tag) => has(it, tag));
  const isPlated = (it) => has(it, "shadowthrall") && !has(it, "dead") && status.tray.slice(SLOTS).includes("pickaxe");
  if (near(status, 7, (it) => isOpen(it) || isPlated(it))) return keep(game, ["f"]);
  return near(status, 9, (it) => isFoe(it) && !has(it, "dead") && !has(it, "notarget")) && keep(game, []);
}

function gather(game, status) {
  const { line, at } = status.goal;
  const hasRoom = status.tray.slice(0, SLOTS).includes(null);
  const wantsBerries =
    !me(status).items.includes("glow_berry") || (line.includes("bait") && apart(at, me(status).at) < 8);
  const isWanted = (it) =>
    WORTH_TAKING.includes(it.kind) ||
    (it.kind === "red_lantern" && line.includes("true lanterns")) ||
    (it.kind === "glow_berry_plant" && has(it, "pickable") && wantsBerries) ||
    (line.startsWith("Pick up") && apart(it.at, at) < 0.1);
  const thing = hasRoom && near(status, line.includes("true lanterns") ? 9 : 6, isWanted);
  return thing && clickAndWait(game, thing);
}

/** Whoever has made no headway for a second tries to one side for the next. */
async function followTheArrow(game, status) {
  const { goal, pixels, tick } = status;
  const away = apart(goal.at, me(status).at);
  if (away < 3) {
    await keep(game, []);
    return goal.line.includes("gap") && game.press("Space").then(() => game.frames(6));
  }
  const [right, down] = toward(pixels.feet, pixels.pointer);
  const [east, north] = away < 9 ? toward(me(status).at, goal.at) : [right, -down / DEPTH];
  if (!(Math.abs(tick - game.stride?.tick) < TICKS_PER_SECOND)) {
    const isStuck = game.stride && game.held.length > 0 && apart(game.stride.at, me(status).at) < 1;
    if (isStuck) game.tell("stuck", me(status).at);
    game.stride = { tick, at: me(status).at, aside: isStuck ? Math.sign(Math.random() - 0.5) : 0 };
  }
  const { aside } = game.stride;
  return steer(game, aside ? [-north * aside, east * aside] : [east, north]);
}

async function react(game, status) {
  if (me(status).health === 0 && status.menu === "none") return;
  if (status.menu === "defeat") {
    game.tell("death");
    await keep(game, []);
    await game.snap(`${game.clock()}-death`);
    await game.clickOn("Back to the waypost");
    return game.until("the waypost", (now) => now.menu === "none" && me(now).health > 0);
  }
  for (const urge of [dodge, lookAfterItself, fight, gather, followTheArrow]) if (await urge(game, status)) return;
}

/** Plays on until this many seconds have been played in all, lost ones included. */
export async function playOn(game, seconds) {
  game.held ??= [];
  game.played ??= (await game.frames(1)).tick;
  game.clock = () => String(Math.floor(game.played / TICKS_PER_SECOND)).padStart(3, "0");
  game.tell = (...words) => console.log(`${game.clock()} s`, ...words);
  let before = await game.frames(1);
  while (game.played < seconds * TICKS_PER_SECOND) {
    const status = await game.frames(1);
    const ticks = Math.max(status.tick - before.tick, 0);
    const isNew = status.goal.line !== before.goal.line;
    game.played += ticks;
    if (isNew) game.tell(status.goal.line.replace("\n", ": "));
    if (isNew || game.played % PICTURE_EVERY < ticks) await game.snap(game.clock());
    await react(game, status);
    before = status;
  }
  await keep(game, []);
  return before;
}

export async function firstTenMinutes(game) {
  await game.clickOn("Expedition");
  await lightTheFirstWaypost(game);
  const { goal } = await playOn(game, 600);
  assert.doesNotMatch(goal.line, /bait|lanterns|grove/, "ten minutes were not enough to get through the grove");
}
