// Devices that are played through the codec or the parser and the mapping, with no kernel.
import { foundWithCodec } from '../../src/node/devices/hid/codec-pad.ts';
import { DescribedPad, identifyDescribed } from '../../src/node/devices/hid/described-pad.ts';
import { FirstReport } from '../../src/node/devices/linux/evdev/device.ts';
import { identifyNode } from '../../src/node/devices/linux/evdev/identity.ts';
import { numberControls, routeAxes } from '../../src/node/devices/linux/evdev/numbering.ts';
import { foundByDescriptor } from '../../src/node/devices/macos/described.ts';
import { OpenDevice } from '../../src/node/devices/open-device.ts';
import { kindOfAxis } from '../../src/node/devices/windows/hid/descriptor.ts';
import { whyNotAPad } from '../../src/node/manager/local-devices.ts';
import { MappedDevice } from '../../src/node/manager/mapped-device.ts';
import { isController, isHat, Page } from '../../src/portable/hid/described/controls.ts';
import { findPads } from '../../src/portable/hid/described/pads.ts';
import { FieldReader, parseDescriptor } from '../../src/portable/hid/described/parse.ts';
import { findCodecModel } from '../../src/portable/hid/protocols.ts';
import { createRawState, UNREPORTED } from '../../src/portable/vocabulary/raw-state.ts';

export const NO_MAPPINGS = { user: [], hints: {}, sdlLines: () => [], esEntries: () => [] };

/** `read()` gives every control by its name. */
function map(raw, platform, sources) {
  const surroundings = { sources, warn() {}, identified() {}, platform };
  const { device } = new MappedDevice((observer) => raw.observe(observer), surroundings);
  const read = () =>
    Object.fromEntries([
      ...device.buttonNames.map((name, at) => [name, device.buttons[at]]),
      ...device.axisNames.map((name, at) => [name, Number.isNaN(device.axes[at]) ? device.rests[at] : device.axes[at]]),
    ]);
  return { raw, device, read };
}

/** A device whose raw state is set by hand. */
class GivenDevice extends OpenDevice {
  origin = () => ({ serial: '', port: '' });

  constructor(identity, codes, hasMotors, { button, axis, hat }) {
    super(identity);
    this.codes = codes;
    this.motors = hasMotors ? { hasMain: true, set: () => true } : null;
    this.state = { button: Int32Array.from(button), axis: Int32Array.from(axis), hat: Int32Array.from(hat) };
  }

  show(state) {
    for (const kind of ['button', 'axis', 'hat'])
      state[kind].forEach((value, at) => this.set(kind, this.state[kind], at, value));
    this.commit();
  }
}

/** `show` takes a raw state. */
export function playStates({ identity, codes, hasMotors }, rest, platform, sources) {
  const raw = new GivenDevice({ ...identity, evdev: null }, codes, hasMotors, rest);
  return { ...map(raw, platform, sources), show: (state) => raw.show(state) };
}

/**
 * `node` has `ranges`, each a code, a minimum, a maximum, a value and a flat zone. `show` takes the keys that are held, and
 * values by code. Returns the reason instead for a device that would not be listed.
 */
export function playEvdev({ ranges, driver = '', ...node }, sources, moreKeys = []) {
  const axes = new Map(ranges.map(([code, min, max, value, flat = 0]) => [code, { min, max, value, flat }]));
  const evdev = { relativeAxes: [], properties: [], feedback: [], ...node, axes: [...axes.keys()], folder: '' };
  const identity = identifyNode(evdev, driver);
  const hidden = whyNotAPad(identity, () => sources.sdlLines(identity).length > 0);
  if (hidden) return { hidden };
  const own = numberControls(node.keys, axes);
  const codes = { ...own, button: [...own.button, ...moreKeys], borrowed: moreKeys.filter((code) => code > 0) };
  const routes = routeAxes(codes, axes);
  const analog = new Map(codes.axis.map((code) => [code, axes.get(code)]));
  const unreported = node.keys.length > 0 && FirstReport.awaitedBy(analog, false)?.unreported;
  const stateOf = (held, values) => {
    const state = createRawState(codes.button.length, codes.axis.length, codes.hat.length);
    state.button.set(codes.button.map((code) => Number(held.includes(code))));
    for (const [code, { value: rest }] of axes) {
      const [{ axis, hat, toAxis, toHat }, value = rest] = [routes[code], values[code]];
      if (axis >= 0) state.axis[axis] = value === 0 && unreported && unreported.has(code) ? UNREPORTED : toAxis(value);
      if (hat >= 0) state.hat[hat] |= toHat(value);
    }
    return state;
  };
  const raw = new GivenDevice(identity, codes, evdev.feedback.length > 0, stateOf([], {}));
  return { ...map(raw, 'linux', sources), show: (held, values = {}) => raw.show(stateOf(held, values)) };
}

const DIRECT_INPUT_AXES = ['x', 'y', 'z', 'rx', 'ry', 'rz', 'slider', 'other'];

/** hid.dll is not to be had here, so our parser's fields are put in its order. The Wine suites run the real one. */
function foundAsOnWindows(info, descriptor, openLink) {
  const applications = descriptor ? parseDescriptor(descriptor).filter(isController) : [];
  return findPads(applications).map((all) => {
    const fields = all.filter(({ isConstant, usage }) => !isConstant && usage > 0);
    const isButton = ({ bits, listed }) => bits === 1 || listed !== null;
    const values = fields.filter((it) => !isButton(it) && [Page.DESKTOP, Page.SIMULATION].includes(it.page));
    const rank = (field) => DIRECT_INPUT_AXES.indexOf(kindOfAxis({ ...field, place: 0 }));
    const controls = {
      button: [Page.BUTTON, Page.DESKTOP, Page.CONSUMER].flatMap((page) =>
        fields.filter((it) => isButton(it) && it.page === page),
      ),
      axis: values.filter((it) => !isHat(it)).sort((a, b) => rank(a) - rank(b)),
      hat: values.filter(isHat),
    };
    const described = { application: applications[0].usage, controls, reader: new FieldReader(fields) };
    return { open: () => new DescribedPad(identifyDescribed(info, 0, info.name), info, described, openLink(), false) };
  });
}

/** Long enough for a Switch pad to be given up on if it answers nothing. */
const SET_UP_TIME = 5000;

/**
 * Returns each pad that the device is. `send` takes reports in hex. A codec's requests get the `answers` that fit them, on a
 * clock that `wait` moves. `platform` says whose numbering and mappings count.
 */
export function playHid({ descriptor, answers = [], isCabledToMac, isPadded, ...info }, platform, sources, wait) {
  const queues = [];
  const send = (...reports) => {
    for (const queue of queues) queue.push(...reports);
    for (const { raw } of pads) raw.poll();
  };
  const openLink = () => {
    const queue = (queues[queues.length] = []);
    return {
      read: (into) => (queue.length > 0 ? Buffer.from(queue.shift(), 'hex').copy(into) : 0),
      write: (report) =>
        queue.push(...answers.filter((hex) => hex.slice(28, 40) === Buffer.from(report).toString('hex', 10, 16))),
      askFeature: () => () => null,
      isPadded,
      close() {},
    };
  };
  const link = { serial: '', port: '', ...info };
  const model = findCodecModel(link, isCabledToMac);
  // Linux has only codecs on hidraw.
  const byDescriptor = platform === 'linux' ? () => [] : platform === 'win32' ? foundAsOnWindows : foundByDescriptor;
  const found = model
    ? [foundWithCodec(model, link, openLink, () => {})]
    : byDescriptor(link, descriptor && Buffer.from(descriptor, 'hex'), openLink);
  const pads = found.filter(() => model ?? descriptor).map((it) => map(it.open(false), platform, sources));
  const settle = (...rest) => {
    for (let time = 0; time < (model ? SET_UP_TIME : 1); time += 50) (send(...rest), wait(50));
  };
  return { pads, send, settle };
}
