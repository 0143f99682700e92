// The later encounters, each as far as its own trick: a spirit caged, and each boss wounded.

const wounds = (foe, share) => async (game, start) => {
  const isHurt = ({ things }) => things[foe].health < start.things[foe].health * share;
  await game.hold("f", `a wound on the ${foe}`, (status) => isHurt(status) || status.menu === "defeat");
  await game.until(`the ${foe} to be hurt`, isHurt);
};

export const ENCOUNTERS = {
  async gestalt_hunt(game) {
    await game.press("e");
    await game.until("a caged spirit", async ({ things: { player } }) => {
      if (player.items.includes("filled_cage")) return true;
      if (player.state !== "idle") return false;
      await game.press("Space");
      if ((await game.frames(3)).things.player.state === "idle") await game.hold("d", "a step", () => game.frames(2));
    });
  },
  worm_boss: wounds("boss", 0.98),
  async guardian(game, start) {
    await game.hold("d", "the dais", (status) => status.things.player.at[0] > -7);
    await wounds("guardian", 0.9)(game, start);
  },
};
