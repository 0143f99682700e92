// The page around the game: the loading bar, storage, and what a browser needs before it will draw and sound.
// The game reports through `data-baked` and `data-error` on <html>, and failures.js shows an error.

const page = document.documentElement;
const progress = /** @type {HTMLProgressElement} */ (document.getElementById("progress"));
const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("game"));

/** The share of the bar that the download takes. Baking the art takes the rest. */
const DOWNLOAD_SHARE = 0.7;

/** @param {string} cause */
function fail(cause) {
  page.dataset.error ??= cause;
}

function showProgress() {
  if (page.dataset.baked) {
    progress.value = DOWNLOAD_SHARE + (1 - DOWNLOAD_SHARE) * Number(page.dataset.baked);
  }
  if (page.dataset.baked === "1") {
    canvas.focus();
  }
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
  const isAShortcut = (event.ctrlKey || event.metaKey) && ["r", "l"].includes(event.key.toLowerCase());
  if (isAShortcut || ["F5", "F11", "F12"].includes(event.key)) event.stopPropagation();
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

/** What src/client/editor/clipboard.rs calls. */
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
};

/** Trunk calls this, and then calls back as the game downloads. */
export default function initializer() {
  new MutationObserver(showProgress).observe(page, { attributeFilter: ["data-baked"] });
  addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("webglcontextlost", () => fail("the browser took the graphics away. Reload the page."));
  // A link to an arena differs from this address only after the #, for which a browser loads nothing.
  addEventListener("hashchange", () => location.reload());
  addEventListener("keydown", leaveToTheBrowser, { capture: true });
  playSoundOnlyWhileWatched();
  Object.assign(window, { lurelightSaves, lurelightLinks });
  if (!document.createElement("canvas").getContext("webgl2")) {
    fail("this browser has no WebGL2. Turn on hardware acceleration, or try a current Firefox, Chrome or Safari.");
  }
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
