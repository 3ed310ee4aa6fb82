import { afterEach, describe, expect, it } from 'vitest';
import { openManager } from '../../support/managers.js';
import { attachPad, detachAll, RAW } from '../../support/sdl-pads.js';
import { BACKEND_CONTRACT } from './backend-contract.js';

function plug() {
  const pad = attachPad();
  return {
    south(isDown) {
      pad.button(RAW.south, isDown);
      pad.report();
    },
    stick: (x, y) => pad.axes({ [RAW.leftX]: Math.round(x * 32767), [RAW.leftY]: Math.round(y * 32767) }),
    isRumbling: () => pad.commands.at(-1)?.[1] > 0,
    unplug: pad.detach,
  };
}

afterEach(detachAll);

describe("SDL's backend", () => {
  const open = (options) => openManager({ driver: 'direct', ...options });
  for (const [name, run] of Object.entries(BACKEND_CONTRACT))
    it(name, () => expect(run({ open, plug })).resolves.toBeUndefined());
});
