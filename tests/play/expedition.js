// The camp as a newcomer meets it, following only the goal line; and the settings.

import assert from "node:assert/strict";
import { apart } from "./keyboard.js";
import { playOn } from "./newcomer.js";

const isAt = (words) => (status) => status.goal.line.includes(words);

/** Clicks toward the goal's pointer, a few steps at a time, until it is this near or the goal has changed. */
async function walkToTheGoal(game, within) {
  const { line } = (await game.frames(1)).goal;
  for (;;) {
    const { pixels, goal, things } = await game.until("a rest", (status) => status.things.player.state === "idle");
    const away = apart(goal.at, things.player.at);
    if (away <= within || goal.line !== line) return game.frames(6);
    const share = Math.min(away - within * 0.6, 5) / away;
    await game.clickAt(pixels.feet.map((from, axis) => from + (pixels.goal[axis] - from) * share));
  }
}

async function takeAndEquip(game, kind, next) {
  await walkToTheGoal(game, 4);
  const { pixels } = await game.frames(4);
  await game.clickAt([pixels.goal[0], pixels.goal[1] - 5]);
  await game.until(`the ${kind}`, (status) => status.things.player.items.includes(kind));
  await game.frames(3);
  if (next) await game.hold("r", `the ${kind} to be equipped`, isAt(next));
}

async function lightTheFirstWaypost(game) {
  await game.until("the camp", (status) => status.goal);
  await game.snap("camp");
  await takeAndEquip(game, "hand_lantern", "spear");
  await takeAndEquip(game, "spear", "berry");
  await walkToTheGoal(game, 1.5);
  await game.until("a berry", async (status) => {
    if (!isAt("berry")(status)) return true;
    if (status.things.player.state === "idle") await game.press("Space").then(() => game.frames(3));
  });
  // It stops before it can put on its reward, so that it holds just what the waypost saves.
  await playOn(game, isAt("festival"));
  await game.until("the waypost's save", (status) => status.pixels["Saved at the waypost."]);
}

export async function lightTheCamp(game) {
  const reward = () => game.until("the camp's reward", (status) => status.things.player.items.includes("log_armor"));
  await lightTheFirstWaypost(game);
  const lit = await reward();
  await game.snap("lit");

  await game.press("m");
  await game.until("the map", (status) => status.menu === "map");
  await game.snap("map");
  await game.clickOn("Back");
  await game.press("Escape");
  await game.clickOn("Back to the waypost");
  await game.answer("Go back");
  await game.until("the waypost", (status) => status.menu === "none");
  const back = await reward();
  assert.deepEqual(back.things.player.items, lit.things.player.items);
  assert.equal(back.things.player.health, back.things.player.max_health);

  const { pixel } = (await game.frames(4)).sight.find((thing) => thing.kind === "offering");
  await game.point(pixel);
  await game.snap("offering");
  await game.clickAt(pixel);
  await game.until(
    "a prize",
    (status) => status.pixels.charm || status.things.player.items.length > back.things.player.items.length,
  );
}

export async function rebindTheMap(game) {
  await game.press("Escape");
  await game.clickOn("Settings");
  await game.clickOn("Brightness");
  await game.snap("settings");
  await game.clickOn("Controls");
  await game.clickOn("Map");
  await game.press("n");
  await game.frames(3);
  await game.snap("controls");
  for (const menu of ["settings", "pause", "none"]) {
    await game.press("Escape");
    await game.until(menu, (status) => status.menu === menu);
  }
  await openTheMapWithN(game);
}

export async function openTheMapWithN(game) {
  for (const menu of ["map", "none"]) {
    await game.frames(2);
    await game.press("n");
    await game.until(menu, (status) => status.menu === menu);
  }
}
