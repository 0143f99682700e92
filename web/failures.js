// Says why the game has stopped, for the failures that page.js cannot see. It is part of the page itself, so it runs even
// when no other script arrives.

(() => {
  const page = document.documentElement;

  new MutationObserver(() => {
    const message = document.getElementById("message");
    if (message) message.textContent = `Lurelight cannot run: ${page.dataset.error}`;
  }).observe(page, { attributeFilter: ["data-error"] });

  /** @param {unknown} error */
  function noteACrash(error) {
    if (error instanceof WebAssembly.RuntimeError) {
      page.dataset.error ??= `it has crashed (${error.message}). Reload the page to go on from your last save.`;
    }
  }

  addEventListener("unhandledrejection", (event) => noteACrash(event.reason));
  addEventListener(
    "error",
    (event) => {
      if (event.target instanceof HTMLScriptElement) {
        page.dataset.error ??= "its script did not arrive. Check the connection, and reload the page.";
      }
      noteACrash(event.error);
    },
    { capture: true },
  );
})();
