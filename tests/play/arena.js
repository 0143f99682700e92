// Making an arena with real clicks, and winning it from its link, as a friend would.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { BINARY } from "./drivers.js";

/** The pixel of a point of the ground. */
const pixel = ({ origin, unit }, [x, y]) => [origin[0] + x * unit[0], origin[1] + y * unit[1]];

export function inTheEditor(game) {
  const clickGround = async (at) => game.clickAt(pixel(await game.frames(1), at));
  async function dragGround(from, to) {
    const status = await game.frames(1);
    return game.drag(pixel(status, from), pixel(status, to));
  }
  async function enter(field, text) {
    await game.clickOn(field);
    await game.type(text);
    await game.press("Enter");
    return game.frames(3);
  }
  return { clickGround, dragGround, enter };
}

async function build(game) {
  const { clickGround, dragGround, enter } = inTheEditor(game);
  await game.clickOn("Rectangle");
  await dragGround([-10, -6], [17, 6]);
  await game.clickOn("Brush");
  await game.clickOn("water");
  await dragGround([-2, 10], [6, 10]);
  await game.snap("editor-ground");

  await game.clickOn("Place");
  await game.clickOn("kind biter");
  await clickGround([-1, 3]);
  await clickGround([6, -4]);
  await game.snap("editor-place");

  await game.clickOn("Selected");
  await game.clickOn("Make a variant");
  await enter("Name", "Frost Biter");
  await game.clickOn("tint blue");
  await enter("Size", "1.2");
  await game.snap("editor-variant");

  await game.clickOn("Selected");
  await enter("How many", "2");
  await game.clickOn("When foes are beaten");
  const waiting = await game.frames(2);
  assert.ok(Object.keys(waiting.pixels).some((name) => name.startsWith("Not yet: a trigger names nothing")));
  await clickGround([-1, 3]);
  await game.press("Escape");
  await game.snap("editor-wave");

  await game.clickOn("Kit");
  await enter("Find", "armor");
  await game.clickOn("item log_armor");
  await game.snap("editor-kit");
  await game.clickOn("Goal");
  const { arena } = await game.clickOn("Beat foes");
  for (const written of ['when = { dead = ["biter_a"] }', "count = 2", '"log_armor"]', 'kill = ["invader"]', "~~~"]) {
    assert.ok(arena.includes(written), `${written} is not in\n${arena}`);
  }
  return arena;
}

async function tryAndAdjust(game, arena) {
  const { dragGround } = inTheEditor(game);
  await game.clickOn("Play");
  await game.until("the trial", (status) => status.screen === "playing" && status.tick > 20);
  await game.snap("editor-trial");
  await game.clickOn("Stop");
  const back = await game.until("the editor", (status) => status.pixels.Undo);
  assert.deepEqual([back.screen, back.tick, back.arena], ["editing", 0, arena]);

  const moved = await dragGround([-6, 1], [-4, 2]);
  assert.notEqual(moved.arena, arena);
  assert.equal((await game.clickOn("Undo")).arena, arena);
  assert.equal((await game.clickOn("Redo")).arena, moved.arena);
  await game.clickOn("Share");
  await game.clickOn("Let the bot try");
  await game.until("the bot to win", (status) => status.pixels["10 wins"]);
  await game.snap("editor-bot");
  return moved.arena;
}

export async function win(game) {
  await game.until("the arena", (status) => status.screen === "playing" && status.things.player);
  await game.hold("f", "a win", ({ menu }) => {
    assert.notEqual(menu, "defeat");
    return menu === "victory";
  });
  await game.clickOn("Edit a copy");
  await game.until("the copy", (status) => status.screen === "editing" && status.arena.includes("Frost Biter"));
}

/** In a browser it returns the link. A window plays that from its clipboard. */
export async function makeAnArena(game) {
  await game.clickOn("My arenas");
  await game.clickOn("New arena");
  const arena = await tryAndAdjust(game, await build(game));
  const { news, frame } = await game.clickOn("Copy link");
  assert.match(news.Ok, /^The link is copied/);
  if (!game.page) {
    await game.clickOn("Leave");
    await game.clickOn("My arenas");
    await game.snap("my-arenas");
    await game.clickOn("Play a link");
    return win(game);
  }
  const link = await game.page.evaluate(() => navigator.clipboard.readText());
  assert.ok(link.length < 2000);
  const run = execFileSync(BINARY, ["sim", link, "--autopilot", "--quiet", "--ticks", "3000"], { encoding: "utf8" });
  assert.equal(JSON.parse(run).outcome, "victory");

  await game.page.reload({ waitUntil: "commit" });
  await game.until("the draft", (status) => status.frame < frame && status.arena === arena);
  return link;
}
