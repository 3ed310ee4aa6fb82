// Against the upstream data, which is never committed: see db/sources.ts.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Catalog } from '../../src/node/database/catalog.ts';
import { chooseMapping } from '../../src/portable/mapping/choose.ts';
import { parseMappings } from '../../src/node/database/mapping-file.ts';
import { corpusFolder, hasCorpus } from '../support/environment.js';
import { scoreGuess } from '../support/guess-score.js';
import { openManager } from '../support/managers.js';
import { runCli } from '../support/processes.js';
import { choose, controlsFor, evdevDevice, OWN_LAYOUT } from '../support/profiles.js';
import { seededRandom } from '../support/random.js';
import { attachPad, rawSdl } from '../support/sdl-pads.js';

const read = (file) => readFileSync(join(corpusFolder, file), 'utf8');
const linuxLines = () =>
  read('gamecontrollerdb.txt')
    .split(/\r?\n/)
    .filter((line) => line.includes('platform:Linux'));

/** Read without the parser under test. */
function readEntries() {
  const attributes = (tag) =>
    Object.fromEntries(
      [...tag.matchAll(/(\w+)="([^"]*)"/g)].map(([, key, value]) => [key, value.replaceAll('&amp;', '&')]),
    );
  const text = (read('batocera_es_input.cfg') + read('knulli_es_input.cfg')).replace(/<!--.*?-->/gs, '');
  return [...text.matchAll(/<inputConfig ([^>]*)>.*?<\/inputConfig>/gs)]
    .map(([xml, tag]) => ({
      xml,
      ...attributes(tag),
      inputs: [...xml.matchAll(/<input ([^>]*)>/g)].map(([, input]) => attributes(input)),
    }))
    .filter(({ type }) => type === 'joystick');
}

describe.skipIf(!hasCorpus)('the upstream data', () => {
  it('loads whole', () => {
    for (const [file, pattern] of [
      ['gamecontrollerdb.txt', /^\w+,/gm],
      ['batocera_es_input.cfg', /<inputConfig type="joystick"/g],
      ['knulli_es_input.cfg', /<inputConfig type="joystick"/g],
    ]) {
      const { mappings, problems } = parseMappings(read(file));
      expect([mappings.length, problems]).toEqual([
        read(file)
          .replace(/<!--.*?-->/gs, '')
          .match(pattern).length,
        [],
      ]);
    }
  });

  it("gives what SDL's controller API gives, for every Linux line", { timeout: 120_000 }, () => {
    const SDL_NAMES = {
      south: 'a',
      east: 'b',
      west: 'x',
      north: 'y',
      select: 'back',
      home: 'guide',
      share: 'misc1',
      dpadUp: 'dpup',
      dpadDown: 'dpdown',
      dpadLeft: 'dpleft',
      dpadRight: 'dpright',
    };
    const size = { buttons: 64, axes: 16, hats: 4 };
    const sdl = rawSdl();
    const manager = openManager({ driver: 'direct' }).on('warning', () => {});
    const pad = attachPad({ known: false, rumble: false, ...size });
    const { guid } = manager.describe(0);
    const random = seededRandom(7);
    const differences = new Set();
    let comparisons = 0;

    for (const original of linuxLines()) {
      const line = original.replace(/^\w+/, guid);
      sdl.GameControllerAddMapping(line);
      manager.addMappings(line);
      const controller = sdl.GameControllerOpen(pad.deviceIndex());
      // Opening a controller moves its triggers with no event, and SDL3's virtual joysticks do not report them again.
      for (let axis = 0; axis < size.axes; axis++) pad.axis(axis, 12345);
      manager.getGamepads();
      const controls = [...manager.describe(0).buttons, ...manager.describe(0).axes].map((ourName) => {
        const name = SDL_NAMES[ourName] ?? ourName.toLowerCase();
        const [axis, button] = [sdl.GameControllerGetAxisFromString(name), sdl.GameControllerGetButtonFromString(name)];
        if (axis === -1 && button === -1 && !/^(misc[2-6]|extra\d+|extraaxis\d+)$/.test(name)) differences.add(name);
        return { name, axis, button };
      });

      for (let round = 0; round < 40; round++) {
        const axes = Array.from(
          { length: size.axes },
          () => [-32768, 0, 32767, random(65536) - 32768, random(65536) - 32768][random(5)],
        );
        axes.forEach((value, axis) => pad.axis(axis, value));
        for (let button = 0; button < size.buttons; button++) pad.button(button, random(2));
        for (let hat = 0; hat < size.hats; hat++) pad.hat(hat, random(16));
        const [gamepad] = manager.getGamepads();

        [...gamepad.buttons.map(({ value }) => value), ...gamepad.axes].forEach((ours, at) => {
          const { name, axis, button } = controls[at];
          if (axis === -1 && button === -1) return;
          const theirs =
            axis === -1
              ? sdl.GameControllerGetButton(controller, button)
              : sdl.GameControllerGetAxis(controller, axis) / 32767;
          comparisons++;
          if (Math.abs(ours - theirs) < 1e-4) return;
          // The differences that docs/internals/mapping.md explains.
          const [, sign, index] = new RegExp(`,${name}:([+-]?)a(\\d+)`).exec(line) ?? [];
          const isAtThreshold = axis === -1 && Math.abs(Math.abs(axes[index]) - (sign ? 16384 : 0)) <= 1;
          if (!isAtThreshold) differences.add(`${original.slice(0, 60)} ${name}`);
        });
      }
      sdl.GameControllerClose(controller);
    }
    pad.detach();
    expect([...differences]).toEqual([]);
    expect(comparisons).toBeGreaterThan(linuxLines().length * 40 * 20);
  });

  describe('for a device built from the codes of each entry', () => {
    const POSITIONS = {
      b: 'south',
      a: 'east',
      y: 'west',
      x: 'north',
      pageup: 'leftShoulder',
      pagedown: 'rightShoulder',
      l2: 'leftTrigger',
      r2: 'rightTrigger',
      select: 'select',
      start: 'start',
      l3: 'leftStick',
      r3: 'rightStick',
      up: 'dpadUp',
      down: 'dpadDown',
      left: 'dpadLeft',
      right: 'dpadRight',
      hotkey: 'home',
      joystick1left: 'leftX',
      joystick1up: 'leftY',
      joystick2left: 'rightX',
      joystick2up: 'rightY',
    };
    const end = (value) => (value < 0 ? -32768 : 32767);
    const entriesWithCodes = () =>
      readEntries().filter(
        ({ deviceName, inputs }) =>
          !OWN_LAYOUT.test(deviceName) && inputs.every(({ type, code }) => type === 'hat' || code),
      );

    function deviceFor({ deviceName, deviceGUID, inputs }) {
      const codes = (kind) => inputs.filter(({ type }) => type === kind).map(({ code }) => Number(code));
      const ownsAxis = (input) =>
        /^[lr]2$/.test(input.name) &&
        input.type === 'axis' &&
        codes('axis').filter((code) => code === Number(input.code)).length === 1;
      const rest = Object.fromEntries(inputs.filter(ownsAxis).map(({ code, value }) => [code, end(-value)]));
      // An entry leaves out such axes as a clutch, and its ids tell how many come before each of its own.
      const axes = new Set(codes('axis'));
      for (const { id, code } of inputs.filter(ownsAxis).sort((one, other) => one.code - other.code))
        for (let spare = 0; spare < code && [...axes].filter((it) => it < code).length < id; spare++) axes.add(spare);
      // The two added keys move every number, so that only codes can give the right answer.
      return evdevDevice({
        name: deviceName,
        guid: deviceGUID,
        // That wheel's entry was made under a driver that turns its pedals round.
        kernelDriver: deviceName.includes('G923 Racing Wheel for Xbox') ? 'logitech-dd' : 'hid-generic',
        keys: [114, 288, ...codes('button')],
        axes: [...axes, 16, 17],
        rest,
      });
    }

    it('puts each control in its standard place', () => {
      const entries = entriesWithCodes();
      expect(entries.length).toBeGreaterThan(500);
      for (const entry of entries) {
        const device = deviceFor(entry);
        const { tier, bindings } = choose(device, { database: [entry.xml] });
        expect([entry.deviceName, tier, controlsFor(bindings, device.state)]).toEqual([
          entry.deviceName,
          'emulationstation',
          {},
        ]);

        const inputs = entry.inputs.filter(({ type }) => type !== 'key');
        for (const { type, code, value } of inputs) {
          const active = controlsFor(bindings, device.state, (state) => {
            if (type === 'hat') state.hat[0] = value;
            else state[type][device.codes[type].indexOf(Number(code))] = type === 'axis' ? end(value) : 1;
          });
          const onSameAxis = inputs.filter(
            (other) => other.type === type && (type === 'hat' ? other.value === value : other.code === code),
          );
          const pushed = onSameAxis.filter(
            (other) => type !== 'axis' || other.value === value || other.name.startsWith('joystick'),
          );
          const expected = pushed
            .filter(({ name }) => name !== 'hotkey' || pushed.length === 1)
            .map((other) => [
              POSITIONS[other.name],
              other.name.startsWith('joystick') && other.value === value ? -1 : 1,
            ]);
          expect(active, entry.deviceName).toEqual(Object.fromEntries(expected));
        }
      }
    });

    it('finds an entry of that name in the compiled database', () => {
      const catalog = new Catalog((_, message) => expect.fail(message));
      for (const entry of entriesWithCodes()) {
        expect(chooseMapping(deviceFor(entry), catalog).reason).toContain(`${entry.deviceName.trim().slice(0, 6)}`);
      }
    });
  });

  it('lays out more disguised pads rightly with the vote of the others, and reaches the goal', () => {
    const [alone, voted] = [false, true].map(scoreGuess);
    expect(voted.whollyRight).toBeGreaterThanOrEqual(Math.max(70, alone.whollyRight + 17));
    expect(voted.controls).toBeGreaterThan(Math.max(0.75, alone.controls));
  }, 60_000);

  it('answers "is my controller known?"', async () => {
    const [byName, byId, unknown] = await Promise.all(
      [['SWITCH', 'pro'], ['054c:0ce6'], ['no such pad']].map((words) => runCli(['db', 'search', ...words])),
    );
    expect(byName.stdout).toMatch(/Nintendo Switch Pro Controller +057e:2009 +Linux +SDL_GameControllerDB/);
    expect(byId.stdout).toMatch(/054c:0ce6 +Linux +Batocera/);
    expect(unknown).toMatchObject({ status: 1, stdout: expect.stringContaining('Nothing in the database') });
  });
});
