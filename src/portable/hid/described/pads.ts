/** Finds the pads in a device, and numbers their controls as SDL does on macOS, which the database's lines assume. */
import { parseGuid } from '../../vocabulary/guid.js';
import type { Renumbering, RenumberingFor } from '../../vocabulary/raw-state.js';
import { type Controls, Desktop, isController, isHat, Page } from './controls.js';
import type { Application, Field } from './parse.js';

/** Rudder, throttle, accelerator and brake. */
const SIMULATION_AXES = [0xba, 0xbb, 0xc4, 0xc5];

/** Start, select, the system's main menu, and a d-pad of four buttons. */
const DESKTOP_BUTTONS = [0x3d, 0x3e, 0x85, 0x90, 0x91, 0x92, 0x93];

const isSdlsAxis = ({ page, usage }: Field): boolean =>
  page === Page.DESKTOP ? usage >= Desktop.X && usage <= Desktop.WHEEL : SIMULATION_AXES.includes(usage);

/** Of each usage that an array can list, IOKit makes a button. */
export function numberAsIoKit(fields: readonly Field[]): Controls<Field> {
  const sorted = fields.filter(({ usage }) => usage > 0).sort((a, b) => a.usage - b.usage);
  const values = sorted.filter(({ page, listed }) => !listed && (page === Page.DESKTOP || page === Page.SIMULATION));
  // SDL leaves out such axes as a wheel's steering and clutch, so they come after all that a line can mean.
  const others = values.filter((field) => field.page === Page.SIMULATION && !isSdlsAxis(field));
  return {
    button: sorted.filter(({ page, usage }) =>
      page === Page.DESKTOP ? DESKTOP_BUTTONS.includes(usage) : page === Page.BUTTON || page === Page.CONSUMER,
    ),
    axis: [...values.filter(isSdlsAxis), ...others],
    hat: values.filter(isHat),
  };
}

const usagesOf = (fields: readonly Field[]): string => fields.map(({ page, usage }) => `${page}.${usage}`).join();
const hasFirstButton = (fields: readonly Field[]): boolean =>
  fields.some(({ page, usage }) => page === Page.BUTTON && usage === 1);

/** An application may hold several pads, each with a report of its own that has the same controls as the others. */
function splitByReport({ fields }: Application): Field[][] {
  const reports = [...new Set(fields.map(({ reportId }) => reportId))].map((id) =>
    fields.filter(({ reportId }) => reportId === id),
  );
  const alike = reports.filter((report) => hasFirstButton(report) && usagesOf(report) === usagesOf(reports[0]!));
  return [
    fields.filter((field) => !alike.slice(1).some(([first]) => first!.reportId === field.reportId)),
    ...alike.slice(1),
  ];
}

/**
 * The fields of each pad. A further joystick with buttons of its own is a further pad. One without, and the device's media
 * keys, belong to the first.
 */
export function findPads(applications: readonly Application[]): Field[][] {
  const [first, ...further] = applications.filter(isController).flatMap(splitByReport);
  if (!first) return [];
  const isPad = (fields: Field[]): boolean => hasFirstButton(fields) && hasFirstButton(first);
  const isMouse = ({ page, usage }: Application): boolean => page === Page.DESKTOP && usage <= Desktop.MOUSE;
  const keys = applications.filter((it) => !isController(it) && !isMouse(it)).map(({ fields }) => fields);
  return [[first, ...further.filter((it) => !isPad(it)), ...keys].flat(), ...further.filter(isPad)];
}

/** From the numbers that `from` gives its controls to those that `to` gives the same ones. */
function between(from: Controls<Field>, to: Controls<Field>): Renumbering {
  const moved = (kind: keyof Controls, name: (at: number) => string): [string, string][] =>
    from[kind].flatMap((field, at) => (to[kind].includes(field) ? [[name(at), name(to[kind].indexOf(field))]] : []));
  return Object.fromEntries([
    ...moved('button', (at) => `b${at}`),
    ...moved('axis', (at) => `a${at}`),
    ...[1, 2, 4, 8].flatMap((mask) => moved('hat', (at) => `h${at}.${mask}`)),
  ]);
}

function isForDevice(guid: string, ownGuid: string): boolean {
  const [line, own] = [parseGuid(guid), parseGuid(ownGuid)];
  return line.vendorId === own.vendorId && line.productId === own.productId;
}

/**
 * SDL takes several pads in one device for one, in which their controls alternate, and its lines name the first pad's. This
 * finds such lines, and gives them the numbers that each pad has alone. A line with one of `ownGuids` was saved for one pad.
 */
export function sharedNumbering(pads: readonly (readonly Field[])[], ...ownGuids: string[]): RenumberingFor {
  const moved = between(numberAsIoKit(pads.flat()), numberAsIoKit(pads[0]!));
  return ({ guid, inputs }) =>
    !ownGuids.includes(guid) && isForDevice(guid, ownGuids[0]!) && inputs.every((it) => it in moved) ? moved : null;
}

/** 0.1.0 gave constant items no numbers. A line that a user saved then shows itself by naming one. */
export function numberingWithoutConstants(fields: readonly Field[], ownGuid: string): RenumberingFor {
  const moved = between(numberAsIoKit(fields.filter(({ isConstant }) => !isConstant)), numberAsIoKit(fields));
  const namesConstant = (input: string): boolean => input in moved && !Object.values(moved).includes(input);
  return ({ guid, inputs, isUsers }) =>
    isUsers && guid !== ownGuid && isForDevice(guid, ownGuid) && inputs.some(namesConstant) ? moved : null;
}
