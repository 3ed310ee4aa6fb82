// Cheap pads, encoders, wheels and radios, by their real descriptors on the kernel's own drivers.
import { test } from 'node:test';
import { PLAIN_PADS } from '../captured-devices.js';
import { checkPlainPad } from '../plain-pads.js';
import { openManager, shipped } from '../rig.js';

for (const recording of PLAIN_PADS)
  test(`plain: ${recording.label}`, (t) => checkPlainPad(t, recording, () => openManager(t, {}, shipped())));
