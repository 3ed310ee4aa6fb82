import { createRequire } from 'node:module';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import * as lib from 'gamepad-node';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'webidl2';
import { attachPad } from '../../support/sdl-pads.js';

const idl = parse(readFileSync(createRequire(import.meta.url).resolve('@webref/idl/gamepad.idl'), 'utf8'));
const definition = (name) => idl.find((it) => it.name === name);
const interfaces = idl.filter(({ type, partial }) => type === 'interface' && !partial);

/** Members beyond the IDL. Each must be listed among the departures in the docs. */
const EXTRA_MEMBERS = { Gamepad: ['guid', 'hapticActuators'], GamepadHapticActuator: ['type', 'pulse'] };

let instances;
beforeAll(() => {
  lib.installNavigatorShim({ driver: 'direct' });
  attachPad({ triggerRumble: true });
  const [gamepad] = navigator.getGamepads();
  instances = {
    Gamepad: gamepad,
    GamepadButton: gamepad.buttons[0],
    GamepadHapticActuator: gamepad.vibrationActuator,
    GamepadEvent: new GamepadEvent('gamepadconnected', { gamepad }),
  };
});
afterAll(lib.uninstallNavigatorShim);

function conforms(value, { generic, idlType }) {
  if (generic === 'FrozenArray')
    return Array.isArray(value) && Object.isFrozen(value) && value.every((item) => conforms(item, idlType[0]));
  const named = definition(idlType);
  if (named?.type === 'enum') return named.values.some((choice) => choice.value === value);
  if (named) return value instanceof lib[idlType];
  return (
    { DOMString: typeof value === 'string', boolean: typeof value === 'boolean', long: Number.isInteger(value) }[
      idlType
    ] ?? Number.isFinite(value)
  );
}

it('covers every interface of the IDL', () => {
  expect(interfaces.map(({ name }) => name).sort()).toEqual(Object.keys(instances).sort());
});

describe.for(interfaces.map((it) => [it.name, it]))('%s', ([name, { members, inheritance }]) => {
  const { prototype } = lib[name];

  it('has the members of the IDL, and no others but the documented ones', () => {
    const extras = EXTRA_MEMBERS[name] ?? [];
    expect(Object.keys(prototype).sort()).toEqual(
      [...members.flatMap((member) => member.name || []), ...extras].sort(),
    );
    const docs = readFileSync('docs/browser-differences.md', 'utf8');
    for (const extra of extras) expect(docs).toContain(`${name}.${extra}`);
  });

  it('is shaped as an interface', () => {
    expect([globalThis[name], lib[name].name, Object.prototype.toString.call(instances[name])]).toEqual([
      lib[name],
      name,
      `[object ${name}]`,
    ]);
    expect(Object.getPrototypeOf(prototype)).toBe(globalThis[inheritance ?? 'Object'].prototype);
    expect(() => new lib[name]()).toThrow(TypeError);
    expect(inspect(instances[name])).toMatch(new RegExp(`^${name} \\{\\s+\\w+: `));
  });

  it('has read-only attributes of the right types, and operations of the right lengths', () => {
    for (const member of members) {
      const descriptor = Object.getOwnPropertyDescriptor(prototype, member.name ?? '');
      if (member.type === 'attribute') {
        expect(descriptor.set).toBeUndefined();
        expect(() => descriptor.get.call({})).toThrow(TypeError);
        expect(conforms(instances[name][member.name], member.idlType), member.name).toBe(true);
        expect(instances[name][member.name]).toBe(instances[name][member.name]);
      } else {
        const required = member.arguments.filter(({ optional }) => !optional).length;
        expect((member.type === 'constructor' ? lib[name] : descriptor.value).length).toBe(required);
      }
    }
  });
});

it('takes every effect type and reads every parameter of the IDL', async () => {
  const actuator = instances.GamepadHapticActuator;
  for (const { value } of definition('GamepadHapticEffectType').values)
    expect(await actuator.playEffect(value)).toBe('complete');
  for (const { name } of definition('GamepadEffectParameters').members) {
    await expect(actuator.playEffect('trigger-rumble', { [name]: 'much' })).rejects.toThrow(name);
  }
});

it('adds the members of Navigator and Window', () => {
  for (const { name } of definition('Navigator').members) expect(navigator[name]).toBeTypeOf('function');
  for (const { name } of definition('WindowEventHandlers').members) expect(window[name]).toBeNull();
});

it('checks the gamepad of an event', () => {
  expect(new GamepadEvent('gamepadconnected').gamepad).toBeNull();
  expect(() => new GamepadEvent('gamepadconnected', { gamepad: {} })).toThrow('gamepad must be a Gamepad');
});
