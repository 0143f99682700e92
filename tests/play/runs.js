// Each way in which an expedition could be lost: other runs, a second window, leaving without a word, and a misclick.

import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { withHands } from "./hands.js";
import { setOut } from "./newcomer.js";

const SECOND = 30;
const RELEASED = "tests/fixtures/released-data-folder";

const place = (status) => status.things.player.at;
const clock = (tick) => `${Math.floor(tick / SECOND / 60)}:${String(Math.floor(tick / SECOND) % 60).padStart(2, "0")}`;
const shows = (start) => (status) => Object.keys(status.pixels).some((name) => name.startsWith(start));
const isPlaying = (status) => status.screen === "playing" && status.menu === "none" && status.things.player;

async function pause(game) {
  await game.press("Escape");
  return game.until("a pause", (status) => status.menu === "pause");
}

async function walk(game, key) {
  const start = await game.until("play", isPlaying);
  await game.hold(key, "a few steps", (status) => Math.abs(place(status)[0] - place(start)[0]) > 1);
  return game.until("a rest", (status) => status.things.player.state === "idle");
}

async function leaveAnExpedition(game) {
  await setOut(game);
  await walk(game, "d");
  const left = await pause(game);
  await game.clickOn("Back to the waypost");
  await game.until("to be asked", (status) => status.menu === "question");
  await game.snap("runs-question");
  await game.answer("Cancel");
  const stayed = await game.until("the pause menu", (status) => status.menu === "pause");
  assert.equal(stayed.tick, left.tick);
  await game.clickOn("Title screen");
  return left;
}

async function playAnEncounter(game, expedition) {
  await game.clickOn("Encounters");
  await game.clickOn("Lure Grove");
  await game.until("the briefing", (status) => isPlaying(status) && status.things.worm);
  await game.press("e");
  await game.until("two autosaves", (status) => isPlaying(status) && status.tick > 21 * SECOND);
  await pause(game);
  await game.clickOn("Title screen");
  await game.until("the expedition's offer", shows(`The Lantern Road · The Camp · ${clock(expedition.tick)}`));
  await game.snap("runs-title");
}

/** A reload, or the system's request to end, in the middle of a walk. Returns the game as it is come back to. */
async function leaveSuddenly(game, expedition) {
  await setOut(game);
  await game.until("a longer run", (status) => isPlaying(status) && status.tick > expedition.tick + 4 * SECOND);
  await game.down("a");
  const last = await game.until("a walk", (status) => status.things.player.state === "run");
  await (game.page ? game.page.reload({ waitUntil: "commit" }) : game.quit());
  await game.up("a");
  const again = game.page ? game : withHands(await game.another());
  if (game.page) {
    const back = await again.until("its run, paused", (status) => status.menu === "pause");
    assert.ok(back.tick >= last.tick - SECOND, `left at tick ${last.tick}, and back at ${back.tick}`);
    await again.clickOn("Resume");
  } else {
    const isRecent = (status) =>
      [0, 1, -1].some((off) => status.pixels[`The Lantern Road · The Camp · ${clock(last.tick + off * SECOND)}`]);
    await again.until("the last second to be on offer", isRecent);
    await again.clickOn("Continue");
  }
  await again.until(
    "the held key to be let go",
    (status) => isPlaying(status) && status.things.player.state === "idle",
  );
  return again;
}

async function playInTwoPlaces(game) {
  await pause(game);
  // A real tab finishes writing as it is hidden, but Playwright hides none.
  await game.clickOn("Save");
  await game.until("the save to be written", shows("Saved."));
  // Two tabs share one software renderer, and the first would starve the second.
  const size = game.page?.viewportSize();
  await game.page?.setViewportSize({ width: 80, height: 45 });
  const other = withHands(await game.another());
  try {
    await other.clickOn("Continue");
    const { tick } = await walk(other, "d");
    // A tab that is closed may lose its last moments, and on a fast machine that is the whole walk.
    await other.until("more than a closed tab may lose", (status) => status.tick > tick + SECOND);
    assert.deepEqual(other.errors, []);
  } finally {
    await other.close();
  }
  await game.focus();
  await game.page?.setViewportSize(size);
  await game.frames(4);
  await game.clickOn("Resume");
  await walk(game, "a");
  await game.press("Escape");
  await game.until("to be told of the copy", shows("This run is also being played elsewhere"));
}

async function findTheFirst(game, expedition) {
  await game.clickOn("Load");
  await game.snap("runs-list");
  await game.clickOn("Lure Grove");
  await game.clickOn("Delete");
  await game.answer("Delete it");
  await game.until(
    "the list without it",
    (status) => status.pixels["The Lantern Road"] && !status.pixels["Lure Grove"],
  );
  await game.clickOn(`The Camp · ${clock(expedition.tick)}`);
  await game.snap("runs-one");
  await game.clickOn("Autosave");
  assert.deepEqual(place(await game.until("the first cave", isPlaying)), place(expedition));
}

export async function loseNoExpedition(first) {
  const expedition = await leaveAnExpedition(first);
  await playAnEncounter(first, expedition);
  const game = await leaveSuddenly(first, expedition);
  try {
    await playInTwoPlaces(game);
    await findTheFirst(game, expedition);
    assert.deepEqual(game.errors, []);
  } finally {
    if (game !== first) await game.close();
  }
}

/** A browser's storage as the first release left it. */
export async function releasedStorage() {
  const entry = async (name) => [`lurelight/${name}`, await readFile(`${RELEASED}/${name}`, "utf8")];
  return Object.fromEntries(await Promise.all((await readdir(RELEASED)).map(entry)));
}

export async function upgradeAndImport(game) {
  await game.until("the released expedition's offer", shows("The Lantern Road · "));
  await game.clickOn("Load");
  const [chooser] = await Promise.all([game.page.waitForEvent("filechooser"), game.clickOn("Import a save")]);
  await chooser.setFiles("tests/fixtures/save-version-1.json");
  await game.until("the imported world", (status) => status.things.beast || status.things.p);
  await game.page.reload({ waitUntil: "commit" });
  await game.until("the import, paused", (status) => status.menu === "pause" && status.things.p);
  await game.clickOn("Title screen");
  await game.clickOn("Continue");
  await game.until("the released expedition", (status) => isPlaying(status) && status.goal);
}
