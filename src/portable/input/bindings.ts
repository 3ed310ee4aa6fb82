import { anObject, type Check, fields, invalid, isRecord, listOf, oneOf, satisfying } from '../checks/arguments.js';
import { type AxisName, type ButtonName, isAxisName, isButtonName } from '../vocabulary/controls.js';
import { type KeyboardMouseControl, MOUSE_BUTTONS, type Way, WAYS } from './keyboard-mouse/keyboard-mouse.js';
import { aKeyCode } from './keyboard-mouse/key-codes.js';

/** A button, or one side of an axis: `"leftY-"` is the left stick pushed up. */
export type Control = ButtonName | `${AxisName}${'+' | '-'}`;

export type Binding =
  | Control
  | AxisName
  | 'dpad'
  | { readonly stick: 'left' | 'right' }
  | { readonly gyro: 'aim' }
  | { readonly chord: readonly (Control | KeyboardMouseControl)[] }
  | KeyboardMouseControl
  | { readonly mouse: 'move' }
  | { readonly keys: Readonly<Record<Way, string>> };

/** Plain JSON. `players` holds what single players have changed, by their number. */
export interface SavedBindings {
  /** The lowest that can hold them, for earlier releases to read: 2 has keys, the mouse and extra axes, and 3 the gyroscope. */
  version: 1 | 2 | 3;
  actions: Record<string, Binding[]>;
  players: Record<string, Record<string, Binding[]>>;
  /** The actions that nobody had changed, as the game defined them. Those follow the game's later versions. */
  defaults?: Record<string, Binding[]>;
}

export function isControl(value: unknown): value is Control {
  return isButtonName(value) || (typeof value === 'string' && /[+-]$/.test(value) && isAxisName(value.slice(0, -1)));
}

export const isGyro = (binding: Binding): boolean => typeof binding === 'object' && 'gyro' in binding;

export function isDirectional(binding: Binding): boolean {
  if (typeof binding === 'string') return binding === 'dpad';
  return (
    'stick' in binding || 'gyro' in binding || 'keys' in binding || ('mouse' in binding && binding.mouse === 'move')
  );
}

export function usesKeyboardMouse(binding: Binding): boolean {
  return (
    typeof binding === 'object' &&
    ('chord' in binding ? binding.chord.some(usesKeyboardMouse) : !('stick' in binding || 'gyro' in binding))
  );
}

export const isSameBinding = (a: Binding, b: Binding): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Whether the key, mouse button or turn of the wheel is part of the binding. */
export function includesControl(binding: Binding, control: KeyboardMouseControl): boolean {
  if (typeof binding === 'string') return false;
  if ('chord' in binding) return binding.chord.some((member) => includesControl(member, control));
  if ('keys' in binding) return 'key' in control && Object.values(binding.keys).includes(control.key);
  return isSameBinding(binding, control);
}

function asKeyboardMouseControl(value: unknown, subject: string): KeyboardMouseControl | null {
  if (!isRecord(value)) return null;
  if ('key' in value) return { key: aKeyCode(value.key, `${subject}.key`) };
  if ('wheel' in value) return { wheel: oneOf(WAYS)(value.wheel, `${subject}.wheel`) };
  return 'mouse' in value ? { mouse: oneOf(MOUSE_BUTTONS)(value.mouse, `${subject}.mouse`) } : null;
}

const aControl = satisfying<Control>('a button such as "south" or an axis half such as "leftX+"', isControl);
const members = listOf((value, subject) => asKeyboardMouseControl(value, subject) ?? aControl(value, subject));
const fourKeys = fields({ up: aKeyCode, down: aKeyCode, left: aKeyCode, right: aKeyCode });

const aBinding: Check<Binding> = (value, subject) => {
  if (value === 'dpad' || isControl(value) || isAxisName(value)) return value;
  const given = isRecord(value) ? value : {};
  if ('stick' in given) return { stick: oneOf(['left', 'right'])(given.stick, `${subject}.stick`) };
  if ('gyro' in given) return { gyro: oneOf(['aim'])(given.gyro, `${subject}.gyro`) };
  if ('keys' in given) return { keys: fourKeys(given.keys, `${subject}.keys`) };
  if (given.mouse === 'move') return { mouse: 'move' };
  if ('chord' in given) {
    const chord = members(given.chord, `${subject}.chord`);
    if (chord.length === 0) throw invalid(`${subject}.chord.length`, 'at least 1', 0);
    return { chord };
  }
  const control = asKeyboardMouseControl(given, subject);
  if (control) return control;
  const forms = '"dpad", { stick }, { gyro }, { chord }, { key }, { keys }, { mouse } or { wheel }';
  throw invalid(subject, `a button ("south"), an axis ("leftX", "leftX+"), ${forms}`, value);
};

export const bindingList = listOf(aBinding);
export const controlList = members;

type ByAction = Map<string, readonly Binding[]>;

function readActions(value: unknown, subject: string): ByAction {
  return new Map(
    Object.entries(anObject(value, subject)).map(([action, list]) => [
      action,
      bindingList(list, `${subject}.${action}`),
    ]),
  );
}

const writeActions = (actions: ByAction): Record<string, Binding[]> =>
  structuredClone(Object.fromEntries(actions)) as Record<string, Binding[]>;

/** The bindings in force. Saved actions that the game does not define are kept, so that saving again loses none. */
export class BindingStore {
  readonly #defaults: ByAction;
  #shared: ByAction;
  #players = new Map<string, ByAction>();
  /** The actions in `#shared` that nobody has changed. */
  #unchanged: Set<string>;

  constructor(defaults: ByAction) {
    this.#defaults = defaults;
    this.#shared = new Map(defaults);
    this.#unchanged = new Set(defaults.keys());
  }

  get(action: string, player: number | undefined): readonly Binding[] {
    return this.#players.get(String(player))?.get(action) ?? this.#shared.get(action)!;
  }

  /** Whether the binding is this player's alone. */
  isOwn(action: string, player: number, binding: Binding): boolean {
    const isIn = (list: readonly Binding[] = []): boolean => list.some((other) => isSameBinding(other, binding));
    return isIn(this.#players.get(String(player))?.get(action)) && !isIn(this.#shared.get(action));
  }

  /** Those who have bindings of their own. */
  get players(): number[] {
    return [...this.#players.keys()].map(Number);
  }

  set(action: string, player: number | undefined, bindings: readonly Binding[]): void {
    if (player === undefined) {
      this.#shared.set(action, bindings);
      this.#unchanged.delete(action);
      for (const own of this.#players.values()) own.delete(action);
    } else {
      this.#players.set(String(player), new Map(this.#players.get(String(player))).set(action, bindings));
    }
  }

  save(): SavedBindings {
    const players = Object.fromEntries([...this.#players].map(([player, actions]) => [player, writeActions(actions)]));
    const all = [this.#shared, ...this.#players.values()].flatMap((actions) => [...actions.values()].flat());
    const isNewer = all.some((binding) => usesKeyboardMouse(binding) || JSON.stringify(binding).includes('extraAxis'));
    const defaults = new Map([...this.#shared].filter(([action]) => this.#unchanged.has(action)));
    const version = all.some(isGyro) ? 3 : isNewer ? 2 : 1;
    const saved: SavedBindings = { version, actions: writeActions(this.#shared), players };
    return defaults.size > 0 ? { ...saved, defaults: writeActions(defaults) } : saved;
  }

  /** Changes nothing if any part is wrong. */
  load(saved: unknown, subject: string): void {
    const { version, actions, players = {}, defaults = {} } = anObject(saved, subject);
    if (version !== 1 && version !== 2 && version !== 3) throw invalid(`${subject}.version`, '1, 2 or 3', version);
    const shared = readActions(actions, `${subject}.actions`);
    const oldDefaults = readActions(defaults, `${subject}.defaults`);
    const own = Object.entries(anObject(players, `${subject}.players`));
    this.#players = new Map(
      own.map(([player, theirs]) => [player, readActions(theirs, `${subject}.players.${player}`)]),
    );
    // By comparing, since a program or a person may have edited `actions` alone.
    const changed = [...shared].filter(
      ([action, list]) => JSON.stringify(list) !== JSON.stringify(oldDefaults.get(action)),
    );
    this.#shared = new Map([...this.#defaults, ...shared, ...this.#defaults, ...changed]);
    this.#unchanged = new Set([...this.#shared.keys()].filter((action) => !changed.some(([name]) => name === action)));
  }
}
