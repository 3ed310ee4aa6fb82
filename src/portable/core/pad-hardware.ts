import { anInteger, orNull } from '../checks/arguments.js';
import type { GamepadHardware } from '../vocabulary/hardware.js';

const aChannel = anInteger(0, 255);

/** A device's features as one manager offers them: with checked arguments, and inert once the pad is gone. */
export function exposeHardware(
  { setLed, setPlayer, motion }: GamepadHardware,
  pad: { readonly connected: boolean; refresh(): void },
): GamepadHardware {
  let isSensing = false;
  return Object.freeze({
    ...(setLed && {
      setLed(red: number, green: number, blue: number): void {
        const color = [
          aChannel(red, 'setLed: red'),
          aChannel(green, 'setLed: green'),
          aChannel(blue, 'setLed: blue'),
        ] as const;
        if (pad.connected) setLed(...color);
      },
    }),
    ...(setPlayer && {
      setPlayer(player: number | null): void {
        orNull(anInteger(1, 255))(player, 'setPlayer: player');
        if (pad.connected) setPlayer(player);
      },
    }),
    ...(motion && {
      motion: {
        start(): void {
          if (isSensing || !pad.connected) return;
          isSensing = true;
          motion.start();
        },
        stop(): void {
          if (isSensing) motion.stop();
          isSensing = false;
        },
        read() {
          pad.refresh();
          return isSensing ? motion.read() : null;
        },
      },
    }),
  });
}
