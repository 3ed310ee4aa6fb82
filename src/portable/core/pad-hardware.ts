import { anInteger, orNull } from '../checks/arguments.js';
import type { GamepadHardware } from '../vocabulary/hardware.js';
import type { MotionFeed, MotionSensors, TimedSample } from '../vocabulary/motion.js';
import { OwnedForces } from './owned-forces.js';
import type { Pad, PadFeatures } from './pad.js';

const aChannel = anInteger(0, 255);

/** Two seconds of the fastest pads, for a program that never calls `readAll`. */
const MAX_SAMPLES = 2048;

function exposeMotion(feed: MotionFeed, pad: Pad): MotionSensors {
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
function expose(pad: Pad, owned: OwnedForces): GamepadHardware {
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
        if (pad.connected) setPlayer(player);
      },
    }),
    ...(motion && { motion: exposeMotion(motion, pad) }),
    ...(setTrigger && { setTrigger: owned.setTrigger }),
    ...(forces && {
      forces: { types: Object.freeze([...forces.types]), play: owned.play, stop: owned.stop },
    }),
  };
}

class PadHardware implements PadFeatures {
  readonly forces: OwnedForces;
  exposed: GamepadHardware;
  readonly #pad: Pad;

  constructor(pad: Pad) {
    this.#pad = pad;
    this.forces = new OwnedForces(() => pad.device.hardware);
    this.exposed = Object.freeze(expose(pad, this.forces));
    this.mutedChanged();
  }

  mutedChanged(): void {
    this.forces.setEnabled(!this.#pad.isMuted);
  }

  detailsChanged(): void {
    this.exposed = Object.freeze({ ...expose(this.#pad, this.forces), ...this.exposed });
  }

  disconnected(): void {
    this.exposed.motion?.stop();
  }
}

const featuresOf = (pad: Pad): PadHardware => (pad.features ??= new PadHardware(pad)) as PadHardware;

export const hardwareOf = (pad: Pad): GamepadHardware => featuresOf(pad).exposed;
export const forcesOf = (pad: Pad): OwnedForces => featuresOf(pad).forces;
