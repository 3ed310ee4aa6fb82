import { createButton, type GamepadButton } from '../web/gamepad-button.js';
import { createGamepad, type Gamepad, type GamepadIdentity } from '../web/gamepad.js';

interface Followed {
  readonly buttons: Float64Array;
  refresh(): void;
  snapshot(): Gamepad;
}

/** The object that events carry. Programs keep it, or one of its buttons, and expect it to follow the pad by itself. */
export function createLiveGamepad(identity: GamepadIdentity, pad: Followed): Gamepad {
  let buttons: readonly GamepadButton[] = [];
  const current = (): Gamepad => {
    pad.refresh();
    return pad.snapshot();
  };
  const liveButton = (index: number): GamepadButton =>
    createButton({
      get value() {
        pad.refresh();
        return pad.buttons[index] ?? 0;
      },
    });

  return createGamepad(identity, {
    get connected() {
      return current().connected;
    },
    get timestamp() {
      return current().timestamp;
    },
    get axes() {
      return current().axes;
    },
    get touches() {
      return current().touches;
    },
    get buttons() {
      if (buttons.length !== pad.buttons.length) {
        buttons = Object.freeze(Array.from(pad.buttons, (_, index) => buttons[index] ?? liveButton(index)));
      }
      return buttons;
    },
  });
}
