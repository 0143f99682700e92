// A phone with a notch, and nothing but fingers: the menus, typing a seed, and the camp up to its waypost.

import assert from "node:assert/strict";
import { apart } from "./keyboard.js";
import { playOn } from "./newcomer.js";

const NOTCH = 47;

// Playwright's ratio alone does not reach the size that a browser reports for a canvas.
const phone = (width, height, ratio) => ({
  viewport: { width, height },
  deviceScaleFactor: ratio,
  flags: [`--force-device-scale-factor=${ratio}`],
  hasTouch: true,
  isMobile: true,
});

/** A software renderer takes seconds over each frame of the first two. */
export const PHONES = { upright: phone(390, 844, 3.5), sideways: phone(844, 390, 3.5), small: phone(360, 640, 1) };

const STICK = { w: [0, -1], a: [-1, 0], s: [0, 1], d: [1, 0] };
const BUTTONS = { Shift: "move-dash", h: "move-heal", Tab: "move-swap", Space: "touch-prompt", q: "touch-drop" };

/** Fingers, and for scripts that were written for keys, the fingers that do what each key would. */
async function withFingers(game) {
  const browser = await game.page.context().newCDPSession(game.page);
  const { width, height } = game.page.viewportSize();
  const [left, top] = width > height ? [NOTCH, 0] : [0, NOTCH];
  await browser.send("Emulation.setSafeAreaInsetsOverride", { insets: { left, right: left, top, bottom: 21 } });
  const fingers = new Map();
  const held = new Set();
  let slot = 0;

  /** Puts a finger down, moves it, or with no pixel lifts it. */
  async function touch(id, pixel) {
    const was = fingers.get(id);
    if (pixel) fingers.set(id, { id, x: pixel[0] + left, y: pixel[1] + top });
    else if (!fingers.delete(id)) return;
    const [type, touchPoints] = pixel ? [was ? "touchMove" : "touchStart", [...fingers.values()]] : ["touchEnd", [was]];
    await browser.send("Input.dispatchTouchEvent", { type, touchPoints });
  }

  async function tapAt(pixel) {
    await touch(2, pixel);
    await touch(2);
    return game.frames(2);
  }

  /** Scrolls to it first, if need be. */
  async function tap(name) {
    await game.until(name, (status) => status.pixels[name]);
    const room = height - top - 21;
    for (;;) {
      const [x, y] = (await game.frames(2)).pixels[name];
      if (y > 10 && y < room - 10) return tapAt([x, y]);
      for (const share of y > 10 ? [0.8, 0.5, 0.2] : [0.2, 0.5, 0.8]) await touch(2, [x, room * share]);
      await game.frames(1);
      await touch(2);
    }
  }

  async function hold() {
    const { pixels } = await game.status();
    const lean = [...held].map((key) => STICK[key]).filter(Boolean);
    const thumb = lean.reduce((at, way) => at.map((it, axis) => it + 40 * way[axis]), pixels["touch-stick"]);
    await touch(0, lean.length ? thumb : undefined);
    await touch(1, held.has("f") ? pixels["move-attack"] : undefined);
  }

  async function press(key) {
    // It would walk a long way in the frames that a tap takes.
    await touch(0);
    const { pixels } = await game.frames(1);
    if (/^\d$/.test(key)) slot = (Number(key) + 9) % 10;
    else if (key === "]") slot += 1;
    else if (key === "Enter") await tap("Back to the waypost");
    else if (key === "r") {
      // A tap selects a place, and a tap on the selected place uses what is in it.
      if ((await game.status()).slot !== slot) await tap(`slot-${slot}`);
      await tap(`slot-${slot}`);
    } else if (pixels[BUTTONS[key]]) await tapAt(pixels[BUTTONS[key]]);
    await hold();
  }

  const down = (key) => hold(held.add(key));
  const up = (key) => hold(held.delete(key));
  return { ...game, tap, tapAt, down, up, press, name: `${width}x${height}` };
}

async function look(game, what) {
  const { smallest } = await game.frames(2);
  assert.ok(smallest.text >= 14 && smallest.target >= 44, `${what} has ${JSON.stringify(smallest)}`);
  await game.snap(`${game.name}-${what}`);
  return game.status();
}

async function setOut(game) {
  await game.until("the title", (status) => status.pixels.Expedition);
  await look(game, "title");
  for (const page of ["Encounters", "Settings"]) {
    await game.tap(page);
    await look(game, page);
    await game.tap("Back");
  }
  await game.tap("Expedition");
  await game.tap("Seed");
  await game.page.getByLabel("Seed").fill("3");
  await game.snap(`${game.name}-typing`);
  await game.page.getByRole("button", { name: "Done" }).tap();
  await look(game, "set-out");
  await game.tap("Set out");
}

export async function onAPhone(desk) {
  const game = await withFingers(desk);
  await setOut(game);
  const start = await game.until("the camp", (status) => status.goal);
  await look(game, "camp");
  await game.tapAt([start.pixels.feet[0] - 60, start.pixels.feet[1] - 10]);
  await game.until("a walk", (status) => apart(status.things.player.at, start.things.player.at) > 1);
  await playOn(game, (status) => status.goal?.line.includes("festival"));
  await game.until("the camp's reward", (status) => status.things.player.items.includes("log_armor"));
  const lit = await look(game, "lit");

  await game.tap(`slot-${lit.tray.findIndex((kind, slot) => kind && slot !== lit.slot)}`);
  await game.tap("touch-drop");
  const held = (status) => status.tray.filter(Boolean).length;
  await game.until("a drop", (status) => held(status) < held(lit));
  await game.tap("move-dash");
  await game.until("a dash", (status) => apart(status.things.player.at, lit.things.player.at) > 1);
  await game.down("w");
  await game.tap("touch-map");
  await game.until("the map, with a thumb still on the stick", (status) => status.menu === "map");
  await game.up("w");
  await look(game, "map");
  await game.tap("Back");
  await game.tap("touch-pause");
  await game.until("a pause", (status) => status.menu === "pause");
  await look(game, "pause");
}
