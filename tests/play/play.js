// Plays the game with real keys and clicks: node tests/play/play.js window|browser [--whole|--newcomer|--runs|--workshop|--arena|--typing|--phone [NAME]|--bosses [NAME]]
// With --whole it also plays the grove to a death and to a win, and samples the later encounters.
// With --newcomer it plays a whole expedition instead. With --runs, --workshop, --arena, --typing or --phone it
// plays only that file. With --bosses it fights each boss, or the one named, to its end.

import assert from "node:assert/strict";
import { makeAnArena, win } from "./arena.js";
import { BOSSES, beat } from "./bosses.js";
import { openBrowser, openWindow } from "./drivers.js";
import { ENCOUNTERS } from "./encounters.js";
import { lightTheCamp, openTheMapWithN, rebindTheMap } from "./expedition.js";
import { withHands } from "./hands.js";
import { wholeRun } from "./newcomer.js";
import { onAPhone, PHONES } from "./phone.js";
import { whyDidItBite } from "./rewind.js";
import { loseNoExpedition, releasedStorage, upgradeAndImport } from "./runs.js";
import { pasteInEveryField } from "./typing.js";
import { makeARedWorm } from "./workshop.js";

const x = (status) => status.things.player.at[0];

async function firstMinute(game) {
  await game.until("the title", (status) => status.pixels.Encounters);
  await game.snap("title");
  await game.clickOn("Encounters");
  await game.snap("encounters");
  await game.clickOn("Lure Grove");
  const start = await game.until("the grove", (status) => status.screen === "playing" && status.things.player);

  assert.equal((await game.frames(5)).tick, 0, "time did not wait for the briefing");
  await game.snap("briefing");
  await game.hold("d", "the player to walk east", (status) => x(status) > x(start) + 1);
  const stopped = await game.until("the player to stop", (status) => status.things.player.state === "idle");
  const [column, row] = stopped.pixels.player;
  await game.clickAt([column * 0.6, row * 1.1]);
  await game.until("the player to walk west", (status) => x(status) < x(stopped) - 1);

  await game.press("2");
  await game.frames(2);
  await game.press("r");
  await game.until("the mushroom to be eaten", (status) => !status.things.player.items.includes("mushroom_cap"));

  await game.press("F1");
  await game.until("the inspector", (status) => status.inspector);
  const before = await game.clickOn("Pause");
  assert.ok(before.paused);
  const stepped = await game.clickOn("+1 tick");
  assert.equal(stepped.tick, before.tick + 1);
  await game.clickOn("Play");
  await game.clickOn("Find");
  const typing = await game.hold("d", "a second", (status) => status.tick > stepped.tick + 60);
  assert.equal(x(typing), x(before), "clicks and keys in the inspector moved the player");
  await game.press("F1");
  await game.until("the inspector to close", (status) => !status.inspector);
  await game.frames(3);

  await game.hold("d", "a step east", (status) => x(status) > x(typing));
  const rested = await game.until("the player to stop", (status) => status.things.player.state === "idle");
  await game.press("Shift");
  await game.until("a dash", (status) => x(status) > x(rested) + 1 && status.things.player.state === "idle");

  await retry(game);
}

async function saveAndLoad(game) {
  await game.hold("d", "a few steps", (status) => x(status) > -20);
  await game.until("the player to stop", (status) => status.things.player.state === "idle");
  await game.press("Escape");
  const saved = await game.clickOn("Save");
  const isAsSaved = (status) => status.screen === "playing" && status.menu === "none" && x(status) === x(saved);
  await game.clickOn("Title screen");
  await game.clickOn("Continue");
  await game.until("the saved game", isAsSaved);
  if (!game.page) return;

  await game.page.reload({ waitUntil: "commit" });
  await game.until("the reloaded page to go on", (status) => status.frame < saved.frame && status.menu === "pause");
  await game.clickOn("Resume");
  await game.until("the saved game", isAsSaved);
}

async function springTheLure(game) {
  await game.hold("d", "the middle of the grove", (status) => x(status) > 0);
  await game.until("the camera to settle", (status) => status.things.player.state === "idle");
  await game.frames(20);
  await game.clickOn("worm");
  await game.until("the ambush", (status) => status.things.worm.state === "attack");
}

async function retry(game) {
  await game.press("Escape");
  if ((await game.clickOn("Try again")).menu === "question") await game.answer("Start again");
  await game.until("a fresh grove", (status) => status.menu === "none" && x(status) < -21);
}

async function inspect(game) {
  await retry(game);
  await springTheLure(game);
  await game.page?.setViewportSize({ width: 1280, height: 720 });
  await whyDidItBite(game);
}

async function wholeGrove(game) {
  await retry(game);
  await springTheLure(game);
  await game.until("a death", (status) => status.menu === "defeat");
  await game.press("Enter");
  await game.until("a retry", (status) => status.things.player.health === 150);

  await springTheLure(game);
  await game.hold("f", "a win", async ({ menu, things: { player, worm } }) => {
    if (player.health < 90 && worm?.tags.includes("invisible")) await game.press("r");
    assert.notEqual(menu, "defeat");
    return menu === "victory";
  });
}

async function refusals() {
  for (const [options, expected] of [
    [{ flags: ["--disable-webgl2"] }, "no WebGL2"],
    [{ query: "#play=1.H4sIAAAA" }, "the link: it is cut short"],
    [{ query: "?scenario=lure_grov" }, "did you mean `lure_grove`?"],
  ]) {
    const { page, close } = await openBrowser(options);
    await page.getByText(expected).waitFor().finally(close);
  }
  const { page, close } = await openBrowser({ query: "?scenario=nothing" });
  await page.route("**/lurelight-*.js", (route) => route.abort());
  await page.reload({ waitUntil: "commit" });
  await page.getByText("its script did not arrive").waitFor().finally(close);
}

async function sitting(opening, play) {
  const game = withHands(await opening);
  try {
    const outcome = await play(game);
    assert.deepEqual(game.errors, []);
    return outcome;
  } finally {
    await game.close();
  }
}

async function keepRuns() {
  await sitting(isBrowser ? openBrowser() : openWindow(), loseNoExpedition);
  if (isBrowser) await sitting(openBrowser({ storage: await releasedStorage() }), upgradeAndImport);
}

async function shareAnArena() {
  if (!isBrowser) return sitting(openWindow(), makeAnArena);
  const options = { permissions: ["clipboard-read", "clipboard-write"], viewport: { width: 960, height: 600 } };
  const link = await sitting(openBrowser(options), makeAnArena);
  await sitting(openBrowser({ query: new URL(link).hash }), win);
}

async function playByTouch(phones) {
  for (const phone of phones) await sitting(openBrowser(phone), onAPhone);
}

async function tour(isWhole) {
  await sitting(isBrowser ? openBrowser() : openWindow(), async (game) => {
    await firstMinute(game);
    await saveAndLoad(game);
    await inspect(game);
    if (isWhole) await wholeGrove(game);
  });
  await sitting(open("expedition"), async (game) => {
    await lightTheCamp(game);
    await rebindTheMap(game);
    if (!isBrowser) return;
    const { frame } = await game.frames(5);
    await game.page.reload({ waitUntil: "commit" });
    await game.until("the reloaded cave", (status) => status.frame < frame && status.menu === "pause");
    await game.clickOn("Resume");
    await openTheMapWithN(game);
  });
  await sitting(open("sandbox"), makeARedWorm);
  await sitting(isBrowser ? openBrowser() : openWindow(), pasteInEveryField);
  await shareAnArena();
  await keepRuns();
  for (const [name, play] of isWhole ? Object.entries(ENCOUNTERS) : []) {
    await sitting(open(name), async (game) => play(game, await game.until(name, (status) => status.things.player)));
  }
  if (isBrowser) {
    await playByTouch([PHONES.small]);
    await refusals();
  }
}

const [where, flag, only] = process.argv.slice(2);
const isBrowser = where === "browser";
const open = (name) => (isBrowser ? openBrowser({ query: `?scenario=${name}` }) : openWindow(["play", name]));
if (flag === "--newcomer") await sitting(isBrowser ? openBrowser() : openWindow(), wholeRun);
else if (flag === "--runs") await keepRuns();
else if (flag === "--workshop") await sitting(open("sandbox"), makeARedWorm);
else if (flag === "--phone") await playByTouch((only ? [only] : ["upright", "sideways"]).map((name) => PHONES[name]));
else if (flag === "--typing") await sitting(isBrowser ? openBrowser() : openWindow(), pasteInEveryField);
else if (flag === "--arena") await shareAnArena();
else if (flag === "--bosses")
  for (const name of only ? [only] : BOSSES) await sitting(open(name), (game) => beat(game, name));
else await tour(flag === "--whole");
console.log(`Played in the ${where}.`);
