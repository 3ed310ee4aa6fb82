/** Vitest's arguments for the part of `npm test` that runs on Windows too. */
export const ON_EVERY_SYSTEM = [
  'test/portable',
  'test/node/devices/contract',
  'test/node/manager',
  'test/node/database/ordinary',
];
