// A designer's round: make a red worm beside a usual one, break on its bite, and find it unchanged in a save and an export.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { BINARY } from "./drivers.js";

const KEYS = [
  'name = "Red Worm"',
  "scale = 0.7",
  'tint = "#ff6a5a"',
  'loot = ["bone_shard"]',
  "pace.attack = 1.25",
  "numbers.worm.speed = 9",
];

async function enter(game, field, text) {
  await game.clickOn(field);
  await game.type(text);
  await game.press("Enter");
  return game.frames(3);
}

async function design(game) {
  await game.clickOn("Design");
  await enter(game, "Name", "Red Worm");
  await game.clickOn("tint red");
  await enter(game, "Scale", "0.7");
  await game.clickOn("loot monster_meat");
  await game.clickOn("loot glow_berry");
  await enter(game, "Add loot…", "bone");
  await enter(game, "Pace a state…", "attack");
  await enter(game, "pace attack", "1.25");
  await game.clickOn("Find a number");
  await game.type("worm.speed");
  await enter(game, "worm.speed", "9");
  const { news } = await game.clickOn("Make a variant");
  assert.deepEqual(news, { Ok: "`red_worm` is now under Spawn." });
}

async function exported(game) {
  await game.clickOn("Files");
  if (game.page) {
    const [download] = await Promise.all([game.page.waitForEvent("download"), game.clickOn("Export a scenario")]);
    return download.path();
  }
  return (await game.clickOn("Export a scenario")).news.Ok.replace("Written to ", "");
}

async function checkTheExport(game) {
  const path = await exported(game);
  const variant = (await readFile(path, "utf8")).split("[variants.red_worm]")[1].split("\n\n")[0];
  assert.deepEqual(variant.trim().split("\n"), ['base = "worm"', ...KEYS]);
  const { entities } = JSON.parse(execFileSync(BINARY, ["sim", path, "--quiet", "--ticks", "0"], { encoding: "utf8" }));
  assert.equal(entities.filter((thing) => thing.variant === "red_worm").length, 1);
}

export async function makeARedWorm(game) {
  await game.until("the sandbox", (status) => status.inspector && status.pixels.feet);
  await game.clickOn("Pause");
  await game.page?.setViewportSize({ width: 1280, height: 720 });
  await game.frames(4);
  await game.clickOn("Spawn");
  const { pixels } = await game.clickOn("kind worm");
  const [column, row] = pixels.feet;
  await game.clickAt([column - 150, row + 60]);
  await game.clickAt([column + 90, row + 30]);
  await game.clickOn("Things");
  await game.clickAt([column + 90, row + 25]);
  await design(game);
  const { selected } = await game.clickOn("State");
  await game.clickOn("state attack");
  await game.clickOn("to this one");
  await game.clickOn("Poke");
  await game.clickOn("Target the player");
  await game.clickOn("Play");
  const stopped = await game.until("the breakpoint", (status) => status.paused);
  assert.match(stopped.news.Ok, new RegExp(`red_worm ${selected} enters attack`));
  for (let step = 0; step < 2; step++) await game.press(".");
  await game.clickOn("Design");
  await game.snap("design");
  await checkTheExport(game);

  await game.press("Escape");
  await game.clickOn("Save");
  await game.clickOn("Title screen");
  await game.clickOn("Continue");
  await game.until("the loaded sandbox", (status) => status.screen === "playing" && status.tick >= stopped.tick);
  if (!(await game.frames(3)).inspector) await game.press("F1");
  await checkTheExport(game);
}
