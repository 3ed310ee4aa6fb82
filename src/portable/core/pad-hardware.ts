import { aForce, aTriggerEffect } from '../outputs/force-checks.js';
import type { OutputOwner } from '../outputs/owner.js';
import { anInteger, oneOf, orNull } from '../util/arguments.js';
import { SIDES } from '../vocabulary/forces.js';
import type { GamepadHardware } from '../vocabulary/hardware.js';
import type { MotionFeed, MotionSensors, TimedSample } from '../vocabulary/motion.js';
import type { Device } from './device.js';

interface PadHandle {
  readonly device: Device;
  readonly outputs: OutputOwner;
  readonly connected: boolean;
  hasChosenPlayer: boolean;
  refresh(): void;
}

const aChannel = anInteger(0, 255);

/** Two seconds of the fastest pads, for a program that never calls `readAll`. */
const MAX_SAMPLES = 2048;

function exposeMotion(feed: MotionFeed, pad: PadHandle): MotionSensors {
  let stopListening: (() => void) | null = null;
  let samples: TimedSample[] = [];
  const refresh = (): void => {
    pad.refresh();
    if (stopListening) feed.pull();
  };
  return {
    start(): void {
      if (stopListening || !pad.connected) return;
      stopListening = feed.listen((sample) => {
        if (samples.push(sample) === 2 * MAX_SAMPLES) samples = samples.slice(-MAX_SAMPLES);
      });
    },
    stop(): void {
      stopListening?.();
      stopListening = null;
      samples = [];
    },
    read() {
      refresh();
      return stopListening && feed.latest;
    },
    readAll() {
      refresh();
      return samples.splice(0).slice(-MAX_SAMPLES);
    },
  };
}

/** A device's features as one manager offers them: with checked arguments, and inert once the pad is gone. */
export function exposeHardware(pad: PadHandle): GamepadHardware {
  const { outputs } = pad;
  const { setLed, setPlayer, motion, setTrigger, forces } = pad.device.hardware;
  return {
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
        pad.hasChosenPlayer = true;
        if (pad.connected) setPlayer(player);
      },
    }),
    ...(motion && { motion: exposeMotion(motion, pad) }),
    ...(setTrigger && {
      setTrigger: (side, effect) =>
        outputs.setTrigger(oneOf(SIDES)(side, 'setTrigger: side'), aTriggerEffect(effect, 'setTrigger: effect')),
    }),
    ...(forces && {
      forces: {
        types: Object.freeze([...forces.types]),
        play(given) {
          const force = aForce(given, 'forces.play: force');
          oneOf(forces.types)(force.type, 'forces.play: force.type');
          return outputs.playForce(force);
        },
        stop(type) {
          const types = type === undefined ? forces.types : [oneOf(forces.types)(type, 'forces.stop: type')];
          for (const each of types) outputs.release(each);
        },
      },
    }),
  };
}
