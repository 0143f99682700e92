// What a player does, on top of either driver. Frames may be slow, so it waits on the game's state, never on the clock.

import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 90_000;

export function withHands(game) {
  async function until(what, holds) {
    let deadline = Date.now() + PATIENCE_MS;
    let frame;
    for (;;) {
      const status = await game.status();
      if (game.errors.length) throw new Error(`while waiting for ${what}: ${game.errors.join("\n")}`);
      if (status && (await holds(status))) return status;
      // Loading takes as long as the machine needs, so long as it is getting on.
      if (status?.screen === "loading" && status.frame !== frame) deadline = Date.now() + PATIENCE_MS;
      frame = status?.frame;
      if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}: ${JSON.stringify(status)}`);
      await sleep(30);
    }
  }

  async function frames(count) {
    const { frame } = await until("a frame", () => true);
    return until("more frames", (status) => status.frame >= frame + count);
  }

  async function clickAt(pixel, button) {
    await game.point(pixel);
    await frames(2);
    await game.click(button);
    return frames(2);
  }

  /** Clicks a button by its label, or a thing by its id. */
  async function clickOn(name, button) {
    await until(`${name} to be on screen`, (status) => status.pixels[name]);
    return clickAt((await frames(2)).pixels[name], button);
  }

  async function drag(from, to) {
    for (const [pixel, isDown] of [
      [from, true],
      [to, false],
    ]) {
      await game.point(pixel);
      await frames(2);
      await game.button(isDown);
      await frames(2);
    }
    return frames(1);
  }

  /** A question ignores the pointer at first, so that a double click cannot answer it. */
  async function answer(name) {
    await until("a question", (status) => status.menu === "question");
    await sleep(700);
    return clickOn(name);
  }

  async function hold(key, what, holds) {
    await game.down(key);
    const status = await until(what, holds);
    await game.up(key);
    return status;
  }

  async function type(text) {
    await game.write(text);
    return frames(3);
  }

  /** Keeps a picture, if PICTURES names a folder. */
  async function snap(name) {
    if (!process.env.PICTURES) return;
    await frames(3);
    await game.picture(`${process.env.PICTURES}/${name}.png`);
  }

  return { ...game, until, frames, clickAt, clickOn, drag, answer, hold, type, snap };
}
