/** `doctor --capture`: what a device sends for each control that is asked for. docs/internals/formats.md has the file. */
import { existsSync } from 'node:fs';
import { debugFailure } from '../../../portable/util/debug.js';
import { causeOf, nameAndId, usbId } from '../../../portable/util/text.js';
import { parseGuid } from '../../../portable/vocabulary/guid.js';
import type { RawDevice } from '../../devices/driver.js';
import { isPlaceholderSerial } from '../../devices/naming.js';
import { writeAtomically } from '../../files/write.js';
import type { GamepadManager } from '../../manager/gamepad-manager.js';
import { count, print, version } from '../output.js';
import { describeAll } from '../pads.js';
import { runScreen, type Screen, type Stage } from '../screen/run-screen.js';
import type { RawReading, Step } from '../wizard/detector.js';
import { drawWizard, SAMPLE_TIME, steer } from '../wizard/interview.js';
import { Wizard } from '../wizard/wizard.js';
import { listSources, type Reader, type Source } from './capture-sources.js';

const LIST_INTERVAL = 500;

const ADDRESS = /([\da-f]{2}[:-]){5}[\da-f]{2}/gi;

const valuesOf = ({ buttons, axes, hats }: RawReading): number[] => [...buttons, ...axes, ...hats];

/** One device's answers. */
class Capturing {
  readonly source: Source;
  readonly wizard = new Wizard();
  readonly answers = new Map<Step, { held: object; released: object }>();
  /** Why the device cannot be read, or nothing. */
  fault = '';
  readonly #manager: GamepadManager;
  #reader: Reader | undefined;
  #device: object = {};
  #listed: RawDevice | undefined;
  #now: object = {};
  #rest: object = {};
  #restValues: number[] = [];
  #distance = 0;
  #peak: { distance: number; snapshot: object } | null = null;

  constructor(source: Source, manager: GamepadManager) {
    this.source = source;
    this.#manager = manager;
  }

  sample(): void {
    try {
      if (!this.fault) this.#follow();
    } catch (error) {
      debugFailure(`capture ${nameAndId(this.source)}`, error);
      this.fault = `It cannot be read: ${causeOf(error)}.`;
    }
  }

  /** For a control that moves nothing that we can read. */
  takeAsHeld(): void {
    const { wizard } = this;
    if (!wizard.step || !wizard.detector.isCalibrated) return;
    const { control } = wizard.step;
    this.answers.set(wizard.step, { held: this.#now, released: this.#rest });
    wizard.skip();
    wizard.message = `Took ${control} as held. Let go of it.`;
  }

  close(): void {
    this.#reader?.close();
  }

  toText(): string {
    const { name, vendorId, productId, serial } = this.source;
    const { identity, codes, motors } = this.#listed ?? {};
    const renumbering = identity?.renumberingFor?.({ guid: identity.guid, inputs: [], isUsers: false });
    const capture = {
      ...{ format: 'gamepad-node capture', version: 1, library: version, platform: process.platform },
      device: { name, vendorId, productId, ...this.#device },
      listed: identity && { identity, codes, hasMotors: motors?.hasMain ?? false, renumbering },
      rest: this.#rest,
      steps: [...this.answers].map(([{ control, half }, answer]) => ({ control, half, ...answer })),
    };
    // Some drivers put one or the other into a device's name.
    const forThePublic = (key: string, value: unknown): unknown => {
      if (key !== 'name' && key !== 'label') return value;
      const text = (value as string).replace(ADDRESS, '');
      return isPlaceholderSerial(serial) ? text : text.replaceAll(serial, '');
    };
    return `${JSON.stringify(capture, forThePublic)}\n`;
  }

  #follow(): void {
    if (!this.#reader) [this.#reader, this.#device] = [this.source.open(), this.source.describe()];
    const [byDriver, before] = [this.#readByDriver(), { snapshot: this.#now, distance: this.#distance }];
    const { snapshot, raw = byDriver.raw } = this.#reader.read();
    if (raw === byDriver.raw) this.#listed = byDriver.device ?? this.#listed;
    const { button, axis, hat } = this.#listed?.state ?? {};
    this.#now = { ...snapshot, state: button && { button: [...button], axis: [...axis!], hat: [...hat!] } };
    const [{ wizard }, { step, detector }, values] = [this, this.wizard, valuesOf(raw)];
    if (!detector.isCalibrated) [this.#rest, this.#restValues] = [this.#now, values];
    this.#distance = values.reduce((sum, value, at) => sum + Math.abs(value - (this.#restValues[at] ?? 0)), 0);
    // The driver reads on a handle of its own, so a snapshot counts only for what it saw both before and after.
    const distance = Math.min(before.distance, this.#distance);
    if (distance > (this.#peak?.distance ?? 0)) this.#peak = { distance, snapshot: before.snapshot };
    wizard.feed(raw, performance.now());
    if (step && wizard.step !== step)
      this.answers.set(step, { held: (this.#peak ?? before).snapshot, released: this.#now });
    if (wizard.step !== step) this.#restValues = values;
    if (!detector.isMidGesture) this.#peak = null;
  }

  /** Only to tell when a control has been moved. An adapter is several pads. */
  #readByDriver(): { raw: RawReading; device: RawDevice | undefined } {
    const pads = describeAll(this.#manager).filter((pad) => usbId(pad) === usbId(this.source));
    const device = pads[0] && this.#manager.mappedAt(pads[0].index)?.raw;
    const all = (kind: keyof RawReading): number[] => pads.flatMap(({ raw }) => raw?.[kind] ?? []);
    return { raw: { buttons: all('buttons'), axes: all('axes'), hats: all('hats') }, device };
  }
}

/** XInput may serve a pad that is no HID device, and then its state is all that there is. */
function listAll(manager: GamepadManager): Source[] {
  const hid = listSources();
  const xinput = describeAll(manager)
    .filter((pad) => parseGuid(pad.guid).driver === 'x' && !hid.some((source) => usbId(source) === usbId(pad)))
    .map(({ name, vendorId, productId, index }) => ({
      ...{ name, vendorId, productId, path: `XInput ${index}`, serial: '', isLikelyPad: true },
      describe: () => ({ reader: 'xinput' }),
      open: () => ({ read: () => ({ snapshot: {} }), close() {} }),
    }));
  return [...xinput, ...hid];
}

function captureScreen(stage: Stage<Capturing>): Screen {
  const { manager } = stage;
  let subject: Capturing | undefined;
  let sources: Source[] = [];
  const takeNext = (isAsked: boolean): void => {
    sources = listAll(manager);
    const next = sources[sources.findIndex(({ path }) => path === subject?.source.path) + 1] ?? sources[0];
    if (sources.length > 0) stage.notice = 'No device says that it is a pad. Tab tries the others.';
    if (!next || !(isAsked || next.isLikelyPad) || (next.path === subject?.source.path && !subject.fault)) return;
    subject?.close();
    subject = new Capturing(next, manager);
  };
  takeNext(false);
  const timers = [
    setInterval(() => subject?.sample(), SAMPLE_TIME),
    setInterval(() => subject ?? takeNext(false), LIST_INTERVAL),
  ];
  manager.on('close', () => {
    timers.forEach(clearInterval);
    subject?.close();
  });

  return {
    draw(canvas) {
      if (!subject) return false;
      const { wizard, source, answers, fault } = subject;
      drawWizard(canvas, wizard, {
        command: 'doctor --capture',
        pad: source,
        canSave: answers.size > 0,
        note: fault || wizard.message || 'If nothing happens, hold the control and press H.',
        moreKeys: [['H', 'held'], ...(sources.length > 1 ? [['Tab', 'next device'] as const] : [])],
      });
      return true;
    },
    press(key) {
      if (key === 'tab') takeNext(true);
      if (!subject) return;
      const { wizard, answers } = subject;
      if (key === 'h') subject.takeAsHeld();
      if (key === 'return' && !wizard.step && answers.size > 0) stage.finish(subject);
      steer(wizard, key);
      if (wizard.step) answers.delete(wizard.step);
    },
  };
}

export async function capture(file: string): Promise<void> {
  if (existsSync(file)) throw new Error(`${file} already exists. Name a new file.`);
  const subject = await runScreen('doctor --capture', { driver: 'native', joyCons: 'apart' }, captureScreen);
  if (!subject) return print('Nothing was saved.');
  try {
    writeAtomically(file, subject.toText());
  } catch (error) {
    // So that the work is not lost.
    print(subject.toText());
    throw new Error(`The text above was not saved to ${file}: ${causeOf(error)}`, { cause: error });
  }
  print(
    `Saved ${count(subject.answers.size, 'control')} of ${nameAndId(subject.source)} to ${file}.`,
    'Attach it to your bug report. It holds no serial number, no address, and nothing of another device.',
  );
}
