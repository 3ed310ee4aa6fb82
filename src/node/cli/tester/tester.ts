import type { Pad } from '../../../portable/core/pad.js';
import { hubOf } from '../../../portable/globals/installation.js';
import { createMotionTracker, type MotionTracker } from '../../../portable/motion/tracker.js';
import { SIDES, type TriggerEffect } from '../../../portable/vocabulary/forces.js';
import type { GamepadHardware } from '../../../portable/vocabulary/hardware.js';
import type { MotionSensors } from '../../../portable/vocabulary/motion.js';
import type { Gamepad } from '../../../portable/web/gamepad.js';
import type { GamepadManager } from '../../manager/gamepad-manager.js';
import type { Canvas } from '../screen/canvas.js';
import { Terminal, type View } from '../screen/terminal.js';
import { drawTester } from './draw.js';
import type { PadHealth } from './pad-health.js';
import type { ShownPad, TesterState } from './pages.js';

const COLORS = [
  ['red', 255, 0, 0],
  ['green', 0, 255, 0],
  ['blue', 0, 0, 255],
  ['white', 255, 255, 255],
] as const;

const PLAYERS = 4;

const TRIGGER_EFFECTS: readonly TriggerEffect[] = [
  { type: 'resistance', start: 0.2, strength: 0.8 },
  { type: 'weapon', start: 0.3, end: 0.6, strength: 1 },
  { type: 'vibration', start: 0.2, strength: 0.8, frequency: 30 },
  { type: 'off' },
];

/** Returns what to tell the user. */
function tryLight({ setLed, setPlayer }: GamepadHardware, step: number): string {
  const [name, red, green, blue] = COLORS[step % COLORS.length]!;
  const player = (step % PLAYERS) + 1;
  setLed?.(red, green, blue);
  setPlayer?.(player);
  const shown = [setLed && name, setPlayer && `player ${player}`].filter(Boolean);
  return shown.length > 0 ? `Light: ${shown.join(', ')}` : 'This pad has no light that can be set.';
}

function tryTriggers({ setTrigger }: GamepadHardware, step: number): string {
  if (!setTrigger) return 'This pad has no adaptive triggers.';
  const effect = TRIGGER_EFFECTS[step % TRIGGER_EFFECTS.length]!;
  for (const side of SIDES) setTrigger(side, effect);
  return `Triggers: ${effect.type}`;
}

const PAGES: Partial<Record<string, TesterState['page']>> = { i: 'raw', d: 'drift', x: 'extras', m: 'motion' };

const RUMBLE_TIME = 500;

const RUMBLE_TESTS = [
  ['strong motor', 'dual-rumble', 'strongMagnitude'],
  ['weak motor', 'dual-rumble', 'weakMagnitude'],
  ['left trigger', 'trigger-rumble', 'leftTrigger'],
  ['right trigger', 'trigger-rumble', 'rightTrigger'],
] as const;

/** The live view: gathers the state, answers keys, and leaves drawing to `drawTester`. */
export class Tester implements View {
  readonly #manager: GamepadManager;
  readonly #origin: TesterState['origin'];
  readonly #healthOf: (pad: Pad) => PadHealth;
  #lightTests = 0;
  #triggerTests = 0;
  #selected = 0;
  #page: TesterState['page'] = 'controller';
  #notice = '';
  #rumbleTest: { part: string } | null = null;
  #sensing: { readonly motion: MotionSensors; readonly tracker: MotionTracker } | null = null;

  constructor(manager: GamepadManager, origin: TesterState['origin'], healthOf: (pad: Pad) => PadHealth) {
    this.#manager = manager;
    this.#origin = origin;
    this.#healthOf = healthOf;
    manager.on('buttondown', ({ gamepad }) => (this.#selected = gamepad.index));
    new Terminal(this);
  }

  notify(message: string): void {
    this.#notice = message;
  }

  draw(canvas: Canvas): void {
    const { gamepads, current } = this.#look();
    drawTester(canvas, {
      driver: this.#manager.driver,
      origin: this.#origin,
      indices: gamepads.map(({ index }) => index),
      pad: current ? this.#show(current) : null,
      page: this.#page,
      notice: this.#rumbleTest ? `Rumble: ${this.#rumbleTest.part}` : this.#notice,
    });
  }

  press(key: string, withShift: boolean): void {
    const { gamepads, current } = this.#look();
    if (key === 'q' || key === 'escape') process.exit(0);
    if (!current) return;
    this.#notice = '';
    const page = PAGES[key];
    if (page) this.#page = this.#page === page ? 'controller' : page;
    if (key === 'c' && this.#page === 'motion') this.#sensing?.tracker.recenter();
    else if (key === 'c') this.#healthOf(this.#padOf(current)).measureAfresh();
    if (key === 'r') void this.#testRumble(current);
    const hardware = this.#manager.getHardware(current.index) ?? {};
    if (key === 'l') this.notify(tryLight(hardware, this.#lightTests++));
    if (key === 't') this.notify(tryTriggers(hardware, this.#triggerTests++));
    if (key === 'tab')
      this.#selected = gamepads.at((gamepads.indexOf(current) + (withShift ? -1 : 1)) % gamepads.length)!.index;
  }

  #look(): { gamepads: Gamepad[]; current: Gamepad | undefined } {
    const gamepads = this.#manager.getGamepads().filter((gamepad) => gamepad !== null);
    const current = gamepads.find(({ index }) => index === this.#selected) ?? gamepads[0];
    this.#selected = current?.index ?? 0;
    return { gamepads, current };
  }

  #show(gamepad: Gamepad): ShownPad | null {
    const description = this.#manager.describe(gamepad.index);
    if (!description) return null;
    const pad = this.#padOf(gamepad);
    const health = this.#healthOf(pad);
    const now = performance.now();
    health.lookAtSticks(now);
    const held = description.buttons.filter((_, index) => gamepad.buttons[index]?.pressed);
    return {
      gamepad,
      // Without the axis that only makes their count even, which would look dead.
      description: { ...description, axes: [...pad.device.axisNames] },
      lit: new Set([...held, ...health.recentPresses(now)]),
      sticks: health.sticks,
      reportRate: health.reportRate,
      tracker: this.#track(this.#page === 'motion' ? this.#manager.getHardware(gamepad.index)?.motion : undefined),
    };
  }

  /** The sensors run only while they are shown. */
  #track(motion: MotionSensors | undefined): MotionTracker | undefined {
    if (motion !== this.#sensing?.motion) {
      this.#sensing?.motion.stop();
      this.#sensing = motion ? { motion, tracker: createMotionTracker() } : null;
      motion?.start();
    }
    for (const sample of motion?.readAll() ?? []) this.#sensing!.tracker.update(sample);
    return this.#sensing?.tracker;
  }

  #padOf({ index }: Gamepad): Pad {
    return hubOf(this.#manager, 'manager').slots[index]!;
  }

  async #testRumble(gamepad: Gamepad): Promise<void> {
    const actuator = gamepad.vibrationActuator;
    if (!actuator) return this.notify('This pad has no motor.');
    const test = (this.#rumbleTest = { part: '' });
    for (const [part, type, motor] of RUMBLE_TESTS) {
      if (!actuator.effects.includes(type)) continue;
      test.part = part;
      if ((await actuator.playEffect(type, { duration: RUMBLE_TIME, [motor]: 1 })) === 'preempted') break;
    }
    if (this.#rumbleTest === test) this.#rumbleTest = null;
  }
}
