// Each way to hear of a press on a node.
import { constants, openSync, readSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { installTools } from '../../support/tools.js';

const require = createRequire(import.meta.url);

export const peerPath = () => join(installTools('input-event@1'), 'input-event');

const ours = (driver) => (_, pressed) =>
  new (require('gamepad-node').GamepadManager)({ driver }).on('buttondown', pressed);

export const LISTENERS = {
  native: ours('native'),
  direct: ours('direct'),
  /** The least that a program can do: sleep on the descriptor, and read it. */
  bare(path, pressed) {
    const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const events = Buffer.alloc(24 * 64);
    globalThis.kept = require('koffi').node.poll(descriptor, { readable: true }, () => {
      const size = readSync(descriptor, events);
      for (let at = 0; at < size; at += 24) if (events.readInt32LE(at + 20) === 1) pressed();
    });
  },
  '@kmamal/sdl'(_, pressed) {
    const { joystick } = require('@kmamal/sdl');
    joystick.openDevice(joystick.devices[0]).on('buttonDown', pressed);
  },
  'input-event'(path, pressed) {
    const InputEvent = require(peerPath());
    new InputEvent.Keyboard(path).on('keypress', pressed);
  },
};
