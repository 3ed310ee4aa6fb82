import { anInteger, orNull } from '../checks/arguments.js';
import type { DeviceHardware, GamepadHardware } from '../vocabulary/hardware.js';
import type { MotionFeed, MotionSensors, TimedSample } from '../vocabulary/motion.js';
import type { OwnedForces } from './owned-forces.js';

const aChannel = anInteger(0, 255);

/** Two seconds of the fastest pads, for a program that never calls `readAll`. */
const MAX_SAMPLES = 2048;

interface Owner {
  readonly connected: boolean;
  refresh(): void;
  ownForces(): OwnedForces;
}

function exposeMotion(feed: MotionFeed, pad: Owner): MotionSensors {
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
export function exposeHardware(
  { setLed, setPlayer, motion, setTrigger, forces }: DeviceHardware,
  pad: Owner,
): GamepadHardware {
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
        if (pad.connected) setPlayer(player);
      },
    }),
    ...(motion && { motion: exposeMotion(motion, pad) }),
    ...(setTrigger && { setTrigger: pad.ownForces().setTrigger }),
    ...(forces && {
      forces: { types: Object.freeze([...forces.types]), play: pad.ownForces().play, stop: pad.ownForces().stop },
    }),
  };
}
