// Plays a file of `gamepad-node doctor --capture` through the codec or the parser and the mapping.
import { isAxisName, STANDARD_BUTTONS } from '../../src/portable/vocabulary/controls.ts';
import { parseGuid } from '../../src/portable/vocabulary/guid.ts';
import { playEvdev, playHid, playStates } from './played-devices.js';

/** A thumb never moves a stick quite straight, and the file has no stick's calibration. */
const [MOVED, REST] = [0.5, 0.3];

const PLAYERS = {
  evdev({ device: { rel, props, moreKeys, ...node } }, sources) {
    const { hidden, show, ...pad } = playEvdev({ ...node, relativeAxes: rel, properties: props }, sources, moreKeys);
    return { pads: hidden ? [] : [pad], show: ({ keys, abs }) => show?.(keys, abs) };
  },
  hid({ device, listed, platform, rest }, sources, wait) {
    const hasCodec = listed && parseGuid(listed.identity.guid).driver === 'h';
    const switchType = (hasCodec && parseInt(listed.identity.guid.slice(30), 16)) || undefined;
    const info = {
      ...device,
      switchType,
      isCabledToMac: hasCodec && platform === 'darwin',
      isPadded: platform === 'win32',
    };
    const { pads, send, settle } = playHid(info, platform, sources, wait);
    settle(...rest.reports);
    return { pads, show: ({ reports }) => send(...reports) };
  },
  /** For what only Windows can take apart. */
  states({ listed, platform, rest, steps }, sources) {
    const renumberingFor = ({ isUsers }) => (!isUsers && listed.renumbering) || null;
    const first = rest.state ?? steps[0].released.state;
    const pad = playStates({ ...listed, identity: { ...listed.identity, renumberingFor } }, first, platform, sources);
    return { pads: [pad], show: ({ state }) => state && pad.show(state) };
  },
};

/** A pad with no stick may send its d-pad as one, and a stick moves while it is pressed in. */
function mayComeWith(asked, other) {
  if (isAxisName(asked)) return other.startsWith('dpad');
  return /^dpad|Stick$/.test(asked) && isAxisName(other.slice(1));
}

const isStandard = (name) => STANDARD_BUTTONS.includes(name) || isAxisName(name.replace(/^[+-]/, ''));

/** A sentence for each control that does not read as the one that was asked for. `wait` moves the clock. */
export function findFaults(capture, sources, wait) {
  const { version, device, listed, platform, rest, steps } = capture;
  if (version !== 1) return [`it has version ${version}, and only 1 is known`];
  const isByWindows = platform === 'win32' && listed && parseGuid(listed.identity.guid).driver !== 'h';
  const { pads, show } = PLAYERS[isByWindows ? 'states' : device.reader](capture, sources, wait);
  if (pads.length === 0) return ['it is not listed as a pad'];
  const readAt = (snapshot) => (show(snapshot), pads.map(({ read }) => read()));
  const activeAt = (snapshot) =>
    readAt(snapshot).flatMap((pad) =>
      Object.keys(pad).filter((name) => isStandard(name) && Math.abs(pad[name]) > REST),
    );
  const stuck = new Set(activeAt(rest));
  const faults = steps.flatMap(({ control, half, held, released }) => {
    const [during, after] = [readAt(held), readAt(released)];
    for (const name of activeAt(released)) stuck.add(name);
    const moved = during.flatMap((pad, at) =>
      Object.keys(pad)
        .filter((name) => Math.abs(pad[name] - after[at][name]) > MOVED)
        .map((name) => (isAxisName(name) ? `${pad[name] > after[at][name] ? '+' : '-'}${name}` : name)),
    );
    const asked = `${['-', '', '+'][half + 1]}${control}`;
    const others = moved.filter((name) => name !== asked && isStandard(name) && !mayComeWith(control, name));
    return moved.includes(asked) && others.length === 0 ? [] : `${asked} moves ${moved.join(' and ') || 'nothing'}`;
  });
  return [...[...stuck].map((name) => `${name} is active at rest`), ...faults];
}
