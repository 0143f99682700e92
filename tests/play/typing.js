// Copying and pasting with quick shortcuts, from a menu's field to the inspector's and back.

export async function pasteInEveryField(game) {
  async function press(...keys) {
    for (const key of keys) await game.press(key).then(() => game.frames(3));
  }

  await game.clickOn("Co-op");
  await game.clickOn("Address");
  await game.type("worm");
  await press("Control+a", "Control+c", "End", "Control+v", "Enter");
  await game.until("a pasted address", (status) => status.address === "wormworm");

  await game.clickOn("Back");
  await game.clickOn("Sandbox");
  await game.clickOn("Find");
  await press("Control+v");
  await game.type("s");
  await press("Control+a", "Control+x", "F1", "Escape");

  await game.clickOn("Title screen");
  await game.clickOn("Co-op");
  await game.clickOn("Address");
  await press("Control+v", "Enter");
  await game.until("what was cut from the inspector", (status) => status.address === "worms");
}
