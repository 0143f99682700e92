// Two ways to sit at the game with the same hands: a window driven by xdotool, and Chromium driven by Playwright.
// Both read what is on screen from the game's status line (src/client/status.rs).

import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { chromium } from "playwright-core";

// Never blocking, or the status that is read next would be stale.
const run = promisify(execFile);
const X_KEYS = {
  Space: "space",
  Enter: "Return",
  ArrowDown: "Down",
  ArrowUp: "Up",
  Shift: "shift",
  ".": "period",
  "]": "bracketright",
};

export const BINARY = `${process.env.CARGO_TARGET_DIR ?? "target"}/debug/lurelight`;

export async function openWindow(parameters = []) {
  // A data folder of its own, so that it neither finds nor overwrites anybody's saves.
  const data = await mkdtemp(join(tmpdir(), "lurelight-"));
  const game = await windowOn(data, parameters);
  return { ...game, quit: game.close, close: () => game.close().then(() => rm(data, { recursive: true })) };
}

async function windowOn(data, parameters = []) {
  const game = spawn(BINARY, parameters, {
    env: {
      XDG_RUNTIME_DIR: tmpdir(),
      ...process.env,
      RUST_LOG: "error,lurelight::status=info",
      XDG_DATA_HOME: data,
      NO_COLOR: "1",
      WAYLAND_DISPLAY: "",
    },
    stdio: ["ignore", "inherit", "pipe"],
  });
  const errors = [];
  let status;
  createInterface({ input: game.stderr }).on("line", (line) => {
    if (line.includes("lurelight::status")) status = JSON.parse(line.slice(line.indexOf("{")));
    else if (/ERROR|panicked|^error/.test(line)) errors.push(line);
  });
  const xdotool = (...words) => run("xdotool", words.map(String), { timeout: 120_000 });
  // There is no window manager to hand over the focus.
  const itsWindow = ["search", "--sync", "--all", "--onlyvisible", "--pid", game.pid, "--name", "^Lurelight$"];
  const focus = () => xdotool(...itsWindow, "windowmove", 0, 0, "windowraise", "windowfocus");
  await focus();
  return {
    errors,
    status: async () => status,
    down: async (key) => xdotool("keydown", X_KEYS[key] ?? key),
    up: async (key) => xdotool("keyup", X_KEYS[key] ?? key),
    press: async (key) => xdotool("key", X_KEYS[key] ?? key.replace("Control+", "ctrl+")),
    write: async (text) => xdotool("type", text),
    point: async ([x, y]) => xdotool("mousemove", Math.round(x), Math.round(y)),
    click: async (button = "left") => xdotool("click", button === "left" ? 1 : 3),
    button: async (isDown) => xdotool(isDown ? "mousedown" : "mouseup", 1),
    picture: async (path) => run("import", ["-window", "root", path]),
    resize: (width, height) => xdotool(...itsWindow, "windowsize", width, height),
    focus,
    /** Another window, on the same saves. */
    another: () => windowOn(data),
    close: async () => {
      if (game.kill()) await once(game, "exit");
    },
  };
}

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
};
const SUB_PATH = "/games/lurelight/";

async function serveDist() {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, "http://localhost").pathname;
    const file = path.slice(SUB_PATH.length) || "index.html";
    const body = path.startsWith(SUB_PATH) && (await readFile(`dist/${file}`).catch(() => false));
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(file)] ?? "text/plain" }).end(body || "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

export async function openBrowser({
  query = "",
  viewport = { width: 800, height: 450 },
  flags = [],
  storage = {},
  ...options
} = {}) {
  const server = await serveDist();
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: [
      ...["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic", "--no-first-run"],
      ...["--disable-background-networking", "--disable-component-update", "--disable-sync", ...flags],
    ],
  });
  const origin = `http://127.0.0.1:${server.address().port}`;
  const localStorage = Object.entries(storage).map(([name, value]) => ({ name, value }));
  const storageState = { cookies: [], origins: [{ origin, localStorage }] };
  const game = await tabOf(await browser.newContext({ viewport, storageState, ...options }), origin + SUB_PATH + query);
  return { ...game, close: () => browser.close().then(() => server.close()) };
}

async function tabOf(context, url) {
  const page = await context.newPage();
  page.setDefaultTimeout(120_000);
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(String(error)));
  await page.goto(url, { waitUntil: "commit" });
  return {
    errors,
    page,
    status: async () => JSON.parse((await page.getAttribute("html", "data-status")) ?? "null"),
    down: (key) => page.keyboard.down(key),
    up: (key) => page.keyboard.up(key),
    press: (key) => page.keyboard.press(key),
    write: (text) => page.keyboard.type(text),
    point: ([x, y]) => page.mouse.move(x, y),
    click: async (button = "left") => {
      await page.mouse.down({ button });
      await page.mouse.up({ button });
    },
    button: (isDown) => (isDown ? page.mouse.down() : page.mouse.up()),
    picture: (path) => page.screenshot({ path }),
    focus: () => page.bringToFront(),
    /** Another tab, on the same saves. */
    another: () => tabOf(context, url),
    /** As its own button closes it. */
    close: () => Promise.all([page.waitForEvent("close"), page.close({ runBeforeUnload: true })]),
  };
}
