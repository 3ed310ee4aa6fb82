import type { AxisName, ButtonName, StandardAxisName } from '../vocabulary/controls.js';
import type { ControlCodes } from '../vocabulary/evdev-codes.js';
import type { Family, Kind } from '../vocabulary/hardware.js';
import type { RawState } from '../vocabulary/raw-state.js';

/** One side of an axis, or 0 for all of it. */
export type Half = -1 | 0 | 1;

export type RawInput =
  | { readonly kind: 'button'; readonly index: number }
  | { readonly kind: 'hat'; readonly index: number; readonly mask: number }
  | { readonly kind: 'axis'; readonly index: number; readonly half: Half; readonly inverted: boolean };

/** Every tier ends up as a list of these. */
export interface MappingField {
  readonly control: ButtonName | AxisName;
  readonly half: Half;
  readonly input: RawInput;
}

/** A control, or with a sign one half of a stick's axis. */
export type Target = MappingField['control'] | `${'+' | '-'}${StandardAxisName}`;

/** One line in SDL's format. */
export interface SdlMapping {
  readonly format: 'sdl';
  /** A `crc:` field is folded into it. SDL also takes the words `xinput`, `hidapi` and `default`. */
  readonly guid: string;
  readonly name: string;
  readonly bindings: readonly MappingField[];
  readonly platform: string | null;
  /** The line applies only while this SDL hint is on, or off if `negated`. */
  readonly condition: { readonly hint: string; readonly negated: boolean; readonly byDefault: boolean } | null;
}

export interface EsInput {
  /** EmulationStation's name for the control, in lower case. */
  readonly name: string;
  readonly type: 'button' | 'axis' | 'hat';
  readonly id: number;
  /** An axis's direction, or a hat's mask. */
  readonly value: number;
  readonly code: number | null;
}

/** One joystick entry of an EmulationStation file. */
export interface EsMapping {
  readonly format: 'emulationstation';
  readonly guid: string | null;
  readonly name: string;
  readonly inputs: readonly EsInput[];
}

export type Mapping = SdlMapping | EsMapping;

/** With the name of the file or database that it came from. */
export type Sourced<Result extends Mapping = Mapping> = Result & { readonly source: string };

/** The values of SDL's hints, which users set in the environment. */
export type Hints = Readonly<Partial<Record<string, string>>>;

/** How far a search for entries must go. Each step takes in those before it. */
export type Reach = 'guid' | 'ids' | 'name' | 'all';

export interface MappingSources {
  /** One list for each of the user's texts and files, the one that counts most first. */
  readonly user: readonly (readonly Sourced[])[];
  /** With `isExact`, the lines for the device's other versions may be left out. */
  sdlLines(device: Pick<DeviceProfile, 'guid'>, isExact?: boolean): readonly Sourced<SdlMapping>[];
  /** The entries beyond `reach` may be left out. */
  esEntries(device: DeviceProfile, reach: Reach): readonly Sourced<EsMapping>[];
  readonly hints: Hints;
}

/** A line or an entry that is for the device. */
export interface Match {
  readonly bindings: readonly MappingField[];
  readonly source: string;
  readonly name: string;
  /** For the very GUID, and not for another version or by name. */
  readonly isExact: boolean;
  /** Of a line: it says whether it follows the printed labels. */
  readonly knowsLabels?: boolean;
  /** Of an entry: such as "GUID and name". */
  readonly matchedBy?: string;
  /** Of an entry: it has this very device's GUID and name, and goes by codes, which no kernel renumbers. */
  readonly isBeyondDoubt?: boolean;
  /** Of an entry: it numbers the axes otherwise than the device does, so it was made under another driver. */
  readonly hasOtherAxes?: boolean;
  /** Of an entry: what was wrong with it. Each completes "the entry ...". */
  readonly faults?: readonly string[];
}

/** All that choosing a mapping needs to know. */
export interface DeviceProfile {
  readonly platform: string;
  readonly name: string;
  readonly kernelName: string | null;
  readonly kernelDriver?: string;
  readonly linuxGuid?: string;
  readonly guid: string;
  readonly builtInMapping: string | null;
  readonly family?: Family | null;
  readonly kind?: Kind;
  readonly feedback?: readonly number[];
  readonly hasRumble: boolean;
  /** Each axis is as it was first reported. */
  readonly state: RawState;
  readonly codes: ControlCodes | null;
}
