// A window and Chromium play together: node tests/play/together.js
// First on a server of its own, and then with the window as the host.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { BINARY, openBrowser, openWindow } from "./drivers.js";
import { withHands } from "./hands.js";
import { setOut } from "./newcomer.js";

const PASSWORD = "moth";
const notice = (status, start) => Object.keys(status.pixels).find((name) => name.startsWith(start));

async function serve(folder) {
  // Two software renderers on one machine dodge badly.
  const tuning = join(folder, "sturdy.toml");
  await writeFile(tuning, "[player]\nhealth = 5000\n");
  const flags = ["--listen", "0", "--password", PASSWORD, "--tuning", tuning, "--save", join(folder, "server.json")];
  const server = spawn(BINARY, ["serve", "worm_boss", ...flags], { stdio: ["ignore", "pipe", "inherit"] });
  for await (const line of createInterface({ input: server.stdout })) {
    if (line.startsWith("Listening on ")) return { server, address: line.split(" ")[2] };
  }
  throw new Error("the server did not start");
}

async function fillIn(game, field, text) {
  await game.clickOn(field);
  await game.type(text);
  await game.press("Enter");
  await game.frames(2);
}

async function fight(desk, web) {
  const spear = (status, name) => status.players[name].wear_left?.spear;
  const start = await web.until("both players", (status) => status.players.Ash && status.players.Bo);
  await Promise.all([desk.down("f"), web.down("f")]);
  const haveBothStruck = (status) => ["Ash", "Bo"].every((name) => spear(status, name) < spear(start, name));
  for (const game of [desk, web]) await game.until("both to have struck", haveBothStruck);
  await Promise.all([desk.snap("together-window"), web.snap("together-browser")]);
  await Promise.all([desk.up("f"), web.up("f")]);
  for (const game of [desk, web]) {
    await game.until("a wounded boss", (status) => status.things.boss?.health < status.things.boss?.max_health);
  }
}

async function onAServer(desk, web, server) {
  await web.until("a refusal", (status) => status.menu === "coop");
  await fillIn(web, "Password", PASSWORD);
  await web.snap("together-join");
  await desk.until("a refusal", (status) => status.menu === "coop");
  await fillIn(desk, "Password", PASSWORD);
  await Promise.all([web.clickOn("Join"), desk.clickOn("Join")]);
  await fight(desk, web);

  await desk.press("F1");
  await desk.until("a read-only inspector", (status) => status.inspector && !status.pixels.Spawn);
  await desk.snap("together-inspector");
  await desk.press("F1");

  server.kill("SIGTERM");
  const isTold = (status) => status.screen === "title" && notice(status, "The server has stopped");
  const [[code]] = await Promise.all([once(server, "exit"), ...[desk, web].map((it) => it.until("the title", isTold))]);
  assert.equal(code, 0);
}

async function hostTheCamp(desk, port) {
  await desk.clickOn("Co-op");
  await desk.clickOn("Host a game");
  await fillIn(desk, "Port", port);
  await desk.snap("together-host");
  await setOut(desk);
  return desk.until("the camp", (status) => notice(status, "Others on this machine"));
}

async function withAHost(desk, web) {
  const hosting = await hostTheCamp(desk, "0");
  const [address, port] = notice(hosting, "Others on this machine").match(/127[\d.]+:(\d+)/);

  await web.clickOn("Co-op");
  await fillIn(web, "Address", address);
  await web.clickOn("Join");
  const start = await web.until("the camp", (status) => status.goal && status.players.Bo);
  const hasWalked = (status) => status.players.Bo?.at[0] > start.players.Bo.at[0] + 2;
  await web.hold("d", "a few steps", hasWalked);
  await desk.until("the guest's steps", hasWalked);
  await Promise.all([desk.snap("camp-window"), web.snap("camp-browser")]);

  const { frame } = await web.frames(1);
  await web.page.reload({ waitUntil: "commit" });
  // It dials the same host by itself, but a password is never kept.
  const isAsked = (status) => status.frame < frame && notice(status, "This server needs a password");
  await web.until("the reloaded page to dial again", isAsked);
  await fillIn(web, "Password", PASSWORD);
  await web.clickOn("Join");
  await web.until("the guest to be back", (status) => status.menu === "none" && hasWalked(status));

  await web.press("Escape");
  await web.snap("together-pause");
  await web.clickOn("Leave");
  await desk.until("the guest to leave", (status) => !status.players.Bo);
  await web.clickOn("Co-op");
  await web.clickOn("Join");
  const back = await web.until("the guest to have their place", hasWalked);
  assert.equal(back.players.Bo.id, start.players.Bo.id);

  await desk.press("Escape");
  await desk.clickOn("Title screen");
  await web.until("the end", (status) => status.screen === "title" && notice(status, "The host has ended"));
  await web.until("the offer to rejoin", (status) => status.pixels.Rejoin);
  await web.snap("together-cut-off");
  const left = await web.clickOn(notice(await web.frames(1), "The host has ended"));
  assert.equal(notice(left, "The host has ended"), undefined, "the message was not dismissed");

  await hostTheCamp(desk, port);
  await web.clickOn("Rejoin");
  await web.until("the guest to rejoin", (status) => status.goal && status.players.Bo);
}

const folder = await mkdtemp(join(tmpdir(), "lurelight-"));
const { server, address } = await serve(folder);
const games = [];
try {
  games.push(withHands(await openWindow(["join", address, "--name", "Ash"])));
  games.push(withHands(await openBrowser({ query: `?join=${address}&name=Bo` })));
  await onAServer(...games, server);
  await withAHost(...games);
  for (const game of games) assert.deepEqual(game.errors, []);
} finally {
  server.kill();
  for (const game of games) await game.close();
  await rm(folder, { recursive: true });
}
console.log("Played together.");
