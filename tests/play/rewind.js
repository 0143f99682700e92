// The inspector's whole round: get bitten, rewind, read why, halve the bite, watch it again, and replay it all.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { BINARY } from "./drivers.js";

const isBite = (name) => name.endsWith(" loses 35 to a blow from worm");

export async function whyDidItBite(game) {
  await game.until("a bite", (status) => status.things.player.health < 150);
  await game.press("F1");
  const paused = await game.clickOn("Pause");

  const { pixels } = await game.until("the bite in the log", (status) => Object.keys(status.pixels).some(isBite));
  const [first] = Object.keys(pixels)
    .filter(isBite)
    .sort((one, other) => Number.parseInt(one, 10) - Number.parseInt(other, 10));
  const bitten = Number.parseInt(first, 10);
  await game.clickOn(first);
  await game.snap("why");
  await game.clickOn("Go to this tick");
  const rewound = await game.clickOn("-1 s");
  assert.deepEqual([rewound.tick, rewound.things.player.health], [bitten - 30, 150]);

  await game.clickOn("Tuning");
  await game.clickOn("Find");
  await game.type("worm fighter damage");
  await game.clickOn("worm.fighter.damage");
  await game.type("17.5");
  await game.press("Enter");
  await game.frames(3);
  await game.snap("tuning");
  const again = await game.clickOn("+1 s");
  assert.deepEqual([again.tick, again.things.player.health], [bitten, 132.5]);

  await game.clickOn("Things");
  await game.clickOn("row worm");
  await game.clickOn("State");
  await game.snap("state");
  await game.clickOn("Brain");
  await game.snap("brain");

  await game.clickOn("Files");
  // It is exported from the past, and must still hold the whole run, with every bite halved.
  const health = (150 + paused.things.player.health) / 2;
  await (game.page ? replayInTheBrowser : replayInSim)(game, paused.tick, health);
  await game.press("F1");
  await game.until("time to go on as the inspector closes", (status) => !status.inspector && !status.paused);
}

async function replayInSim(game, tick, health) {
  const { news } = await game.clickOn("Export the replay");
  const output = execFileSync(BINARY, ["sim", news.Ok.replace("Written to ", ""), "--quiet"], { encoding: "utf8" });
  const last = JSON.parse(output);
  assert.deepEqual([last.tick, last.entities.find((thing) => thing.id === "player").health], [tick, health]);
}

async function replayInTheBrowser(game, tick, health) {
  const [download] = await Promise.all([game.page.waitForEvent("download"), game.clickOn("Export the replay")]);
  const [chooser] = await Promise.all([game.page.waitForEvent("filechooser"), game.clickOn("Open a file…")]);
  await chooser.setFiles({
    name: "run.json",
    mimeType: "application/json",
    buffer: await readFile(await download.path()),
  });
  // Drawn in software it plays slowly, so its end is awaited by the tick and not by the clock.
  let end = await game.frames(1);
  while (!end.replay) {
    const before = end.tick;
    assert.ok(before <= tick, "the replay ran past its end with no verdict");
    end = await game.until("the replay to go on", (status) => status.replay || status.tick !== before);
  }
  assert.deepEqual([end.replay, end.things.player.health], [{ Ok: null }, health]);
}
