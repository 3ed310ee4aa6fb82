import { hubOf } from '../../../portable/globals/installation.js';
import { createMotionTracker, type MotionTracker } from '../../../portable/motion/tracker.js';
import type { MotionSensors } from '../../../portable/vocabulary/motion.js';
import type { Gamepad } from '../../../portable/web/gamepad.js';
import type { GamepadManager } from '../../manager/gamepad-manager.js';
import type { Canvas } from '../screen/canvas.js';
import { Terminal, type View } from '../screen/terminal.js';
import { drawTester } from './draw.js';
import { tryLight, tryTriggers } from './output-tests.js';
import { PadHistory } from './pad-history.js';
import type { ShownPad, TesterState } from './state.js';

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
  readonly #histories = new Map<number, PadHistory>();
  #selected = 0;
  #page: TesterState['page'] = 'controller';
  #notice = '';
  #rumbleTest: { part: string } | null = null;
  #sensing: { readonly motion: MotionSensors; readonly tracker: MotionTracker } | null = null;

  constructor(manager: GamepadManager, origin: TesterState['origin']) {
    this.#manager = manager;
    this.#origin = origin;
    manager.on('gamepaddisconnected', ({ gamepad }) => this.#histories.delete(gamepad.index));
    manager.on('buttondown', ({ gamepad, name, timestamp }) => {
      this.#historyOf(gamepad).notePress(name, timestamp);
      this.#selected = gamepad.index;
    });
    for (const type of ['axismove', 'buttonchange'] as const) {
      manager.on(type, ({ gamepad, name, timestamp }) => this.#historyOf(gamepad).noteChange(name, timestamp));
    }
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
    else if (key === 'c') this.#historyOf(current).clear();
    if (key === 'r') void this.#testRumble(current);
    const hardware = this.#manager.getHardware(current.index) ?? {};
    if (key === 'l') this.notify(tryLight(hardware, this.#historyOf(current).lightTests++));
    if (key === 't') this.notify(tryTriggers(hardware, this.#historyOf(current).triggerTests++));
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
    const history = this.#historyOf(gamepad);
    const now = performance.now();
    history.sticks.forEach((stick, side) => stick.add(gamepad.axes[side * 2]!, gamepad.axes[side * 2 + 1]!, now));
    const held = description.buttons.filter((_, index) => gamepad.buttons[index]?.pressed);
    return {
      gamepad,
      // Without the axis that only makes their count even, which would look dead.
      description: {
        ...description,
        axes: [...hubOf(this.#manager, 'manager').slots[gamepad.index]!.device.axisNames],
      },
      lit: new Set([...held, ...history.recentPresses(now)]),
      sticks: history.sticks,
      reportRate: history.reportRate,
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

  #historyOf({ index }: Gamepad): PadHistory {
    if (!this.#histories.has(index)) this.#histories.set(index, new PadHistory());
    return this.#histories.get(index)!;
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
