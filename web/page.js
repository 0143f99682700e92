// The page around the game: the loading bar, storage, and what a browser needs before it will draw and sound.
// The game reports through `data-ready` and `data-error` on <html>, and failures.js shows an error.

const page = document.documentElement;
const progress = /** @type {HTMLProgressElement} */ (document.getElementById("progress"));
const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("game"));

/** The share of the bar that the download takes. Starting the game takes the rest. */
const DOWNLOAD_SHARE = 0.9;

/** @param {string} cause */
function fail(cause) {
  page.dataset.error ??= cause;
}

/** The canvas may have no more pixels to a side than a texture can. */
function limitTheCanvas() {
  const graphics = document.createElement("canvas").getContext("webgl2");
  if (!graphics) {
    fail("this browser has no WebGL2. Turn on hardware acceleration, or try a current Firefox, Chrome or Safari.");
    return;
  }
  const largest = graphics.getParameter(graphics.MAX_TEXTURE_SIZE);
  const limit = () => page.style.setProperty("--largest-side", `${Math.floor(largest / devicePixelRatio) - 1}px`);
  addEventListener("resize", limit);
  limit();
}

/** A browser keeps sound off until a gesture, Safari interrupts it for a call, and a hidden tab should have none. */
function playSoundOnlyWhileWatched() {
  window.AudioContext = new Proxy(window.AudioContext, {
    construct(Context, parameters) {
      /** @type {AudioContext} */
      const context = Reflect.construct(Context, parameters);
      for (const gesture of ["pointerdown", "pointerup", "keydown"]) {
        addEventListener(gesture, () => context.state !== "running" && context.resume(), { capture: true });
      }
      document.addEventListener("visibilitychange", () => (document.hidden ? context.suspend() : context.resume()));
      return context;
    },
  });
}

/**
 * The game's window swallows every key that reaches it, those that reload the page or fill the screen too.
 * @param {KeyboardEvent} event
 */
function leaveToTheBrowser(event) {
  const shortcut = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
  if (["r", "l"].includes(shortcut) || ["F5", "F11", "F12"].includes(event.key)) event.stopPropagation();
  // Both need this one: the browser gives up the clipboard only by pasting it.
  if (shortcut === "v") event.preventDefault = () => {};
}

const STORAGE_PREFIX = "lurelight/";

/**
 * Storage may be full, or forbidden altogether. The game is given the cause as text.
 * @template T
 * @param {() => T} use
 */
function withStorage(use) {
  try {
    return use();
  } catch (error) {
    throw error instanceof Error ? error.name : String(error);
  }
}

/** @type {string | undefined} */
let chosenFile;

/** What src/client/saves/browser.rs calls. */
const lurelightSaves = {
  /** @param {string} name */
  get: (name) => withStorage(() => localStorage.getItem(STORAGE_PREFIX + name)),
  /** @param {string} name @param {string} text */
  put: (name, text) => withStorage(() => localStorage.setItem(STORAGE_PREFIX + name, text)),
  /** @param {string} name */
  remove: (name) => withStorage(() => localStorage.removeItem(STORAGE_PREFIX + name)),
  names: () =>
    withStorage(() => Object.keys(localStorage))
      .filter((key) => key.startsWith(STORAGE_PREFIX))
      .map((key) => key.slice(STORAGE_PREFIX.length)),
  now: () => Date.now(),

  /**
   * A hidden page draws no frame and may be discarded without a word, so the game saves within the event.
   * @param {() => void} save
   */
  onLeaving(save) {
    document.addEventListener("visibilitychange", () => document.hidden && save());
    addEventListener("beforeunload", () => save());
    addEventListener("pagehide", () => save());
  },

  /** @param {string} name @param {string} text */
  download(name, text) {
    const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  },
  chooseFile() {
    const input = Object.assign(document.createElement("input"), { type: "file" });
    input.addEventListener("change", async () => {
      chosenFile = await input.files?.[0]?.text();
      canvas.focus();
    });
    input.click();
  },
  takeChosenFile() {
    const text = chosenFile;
    chosenFile = undefined;
    return text;
  },

  // The history entry outlives a reload, and belongs to this tab and this address alone.
  /** @param {string} key @param {string | undefined} id */
  note(key, id) {
    if (history.state?.[key] !== id) history.replaceState({ ...history.state, [key]: id }, "");
  },
  /** @param {string} key */
  noted: (key) => history.state?.[key],
};

/** @type {string | undefined} */
let pasted;

/** What src/client/clipboard.rs calls. */
const lurelightLinks = {
  page: () => location.href.split(/[?#]/)[0],
  /**
   * A page that is not on https has no clipboard, and a browser may refuse it.
   * @param {string} link
   */
  async copy(link) {
    try {
      await navigator.clipboard.writeText(link);
    } catch {
      prompt("Copy this link:", link);
    }
  },
  ask: () => prompt("Paste the link:") ?? undefined,
  pasted: () => pasted,
};

const typing = /** @type {HTMLDialogElement} */ (document.getElementById("typing"));
const field = /** @type {HTMLInputElement} */ (typing.querySelector("input"));

/** What is waiting for the game to take it. @type {{text?: string, keyLabels?: string}} */
const waiting = {};

/** @param {keyof typeof waiting} name */
function take(name) {
  const value = waiting[name];
  delete waiting[name];
  return value;
}

/** What src/client/page.rs calls. */
const lurelightPage = {
  isOnHttps: () => location.protocol === "https:",
  isATouchScreen: () => matchMedia("(pointer: coarse)").matches,
  hasNoFullScreen: () => !document.fullscreenEnabled,
  isFullScreen: () => Boolean(document.fullscreenElement),
  // If it is refused, the switch stays as it is.
  flipFullScreen: () =>
    (document.fullscreenElement ? document.exitFullscreen() : page.requestFullscreen()).catch(() => {}),
  takeKeyLabels: () => take("keyLabels"),
  /** @param {string} label @param {string} value @param {number} maxLength @param {boolean} isSecret */
  askForText(label, value, maxLength, isSecret) {
    typing.querySelector("span")?.replaceChildren(label);
    Object.assign(field, { value, maxLength, type: isSecret ? "password" : "text" });
    typing.showModal();
    field.select();
  },
  takeText: () => take("text"),
};

/** Only Chromium tells them, and not within another site's frame. */
async function readKeyLabels() {
  const { keyboard } = /** @type {{keyboard?: {getLayoutMap(): Promise<Map<string, string>>}}} */ (navigator);
  const labels = await keyboard?.getLayoutMap().catch(() => undefined);
  if (labels) waiting.keyLabels = JSON.stringify([...labels].filter(([, sign]) => sign.length === 1));
}

/** Trunk calls this, and then calls back as the game downloads. */
export default function initializer() {
  new MutationObserver(() => canvas.focus()).observe(page, { attributeFilter: ["data-ready"] });
  addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("webglcontextlost", () => fail("the browser took the graphics away. Reload the page."));
  // A link to an arena differs from this address only after the #, for which a browser loads nothing.
  addEventListener("hashchange", () => location.reload());
  addEventListener("keydown", leaveToTheBrowser, { capture: true });
  addEventListener("paste", (event) => {
    pasted = event.clipboardData?.getData("text");
  });
  typing.addEventListener("close", () => {
    waiting.text = field.value;
    canvas.focus();
  });
  readKeyLabels();
  playSoundOnlyWhileWatched();
  Object.assign(window, { lurelightSaves, lurelightLinks, lurelightPage });
  limitTheCanvas();
  return {
    /** @param {{current: number, total: number}} download */
    onProgress({ current, total }) {
      progress.value = total ? DOWNLOAD_SHARE * Math.min(1, current / total) : 0;
    },
    /** @param {unknown} error */
    onFailure(error) {
      // The window's event loop leaves `main` by throwing, which is no failure.
      if (!String(error).includes("control flow")) {
        fail(`it did not load (${error}).`);
      }
    },
  };
}
