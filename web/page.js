// The page around the game: the loading bar, error messages, and what a browser needs before it will draw and sound.
// The game reports through `data-baked` and `data-error` on <html>.

const page = document.documentElement;
const progress = /** @type {HTMLProgressElement} */ (document.getElementById("progress"));
const message = /** @type {HTMLElement} */ (document.getElementById("message"));
const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("game"));

/** The share of the bar that the download takes. Baking the art takes the rest. */
const DOWNLOAD_SHARE = 0.7;

/** @param {string} cause */
function fail(cause) {
  page.dataset.error ??= cause;
}

function showReports() {
  if (page.dataset.baked) {
    progress.value = DOWNLOAD_SHARE + (1 - DOWNLOAD_SHARE) * Number(page.dataset.baked);
  }
  if (page.dataset.error) {
    message.textContent = `Lurelight cannot run: ${page.dataset.error}`;
  } else if (page.dataset.baked === "1") {
    canvas.focus();
  }
}

/** A browser keeps an AudioContext suspended until the page resumes it from a gesture. */
function resumeSoundOnFirstGesture() {
  window.AudioContext = new Proxy(window.AudioContext, {
    construct(Context, parameters) {
      /** @type {AudioContext} */
      const context = Reflect.construct(Context, parameters);
      for (const gesture of ["pointerdown", "pointerup", "keydown"]) {
        addEventListener(gesture, () => context.state === "suspended" && context.resume(), { capture: true });
      }
      return context;
    },
  });
}

/** Trunk calls this, and then calls back as the game downloads. */
export default function initializer() {
  new MutationObserver(showReports).observe(page, { attributeFilter: ["data-baked", "data-error"] });
  addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("webglcontextlost", () => fail("the browser took the graphics away. Reload the page."));
  resumeSoundOnFirstGesture();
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
