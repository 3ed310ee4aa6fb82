import { causeOf } from '../../portable/checks/text.js';
import type { Calibration } from '../calibration/calibration.js';
import type { Measurement } from '../calibration/measurement.js';
import type { GamepadManager } from '../manager/gamepad-manager.js';
import type { Canvas } from './screen/canvas.js';
import { Terminal, type View } from './screen/terminal.js';
import { drawBar, drawKeys, drawTitle } from './screen/widgets.js';
import { drawWaiting } from './tester/draw.js';

export interface Subject {
  readonly index: number;
  readonly name: string;
  readonly measuring: Measurement;
  /** Once it is saved. */
  readonly calibration?: Calibration;
}

const INSTRUCTIONS = {
  resting: 'Leave the pad alone for a moment.',
  moving: 'Move each stick, trigger and pedal to its ends. Then let go, and press Enter.',
};

const [FIRST_ROW, COLUMN_WIDTH] = [5, 39];

class CalibrationScreen implements View {
  readonly #manager: GamepadManager;
  readonly #index: number | undefined;
  readonly #finish: (outcome: Subject | Error | null) => void;
  #subject: Subject | null = null;
  #pressed: number | undefined;
  #notice = '';

  constructor(manager: GamepadManager, index: number | undefined, finish: (outcome: Subject | Error | null) => void) {
    [this.#manager, this.#index, this.#finish] = [manager, index, finish];
    manager.on('warning', ({ message }) => (this.#notice = message));
    manager.on('buttonup', ({ gamepad }) => (this.#pressed = gamepad.index));
    manager.on('gamepaddisconnected', ({ gamepad }) => {
      if (gamepad.index === this.#subject?.index) finish(new Error('The pad was disconnected. Nothing was saved.'));
    });
  }

  draw(canvas: Canvas): void {
    const present = this.#manager.getGamepads().flatMap((gamepad) => gamepad?.index ?? []);
    const index = this.#index ?? (present.length > 1 ? this.#pressed : present[0]);
    if (!this.#subject && index !== undefined && present.includes(index)) this.#start(index);
    drawTitle(canvas, 'gamepad-node calibrate', this.#subject?.name ?? '');
    if (this.#subject) return this.#drawProgress(canvas, this.#subject.measuring);
    if (index === undefined && present.length > 1)
      canvas.write(1, 2, 'Press a button on the pad to calibrate.', 'bold');
    else drawWaiting(canvas, null, this.#notice);
    drawKeys(canvas, [['Q', 'quit']]);
  }

  press(key: string): void {
    if (key === 'q' || key === 'escape') this.#finish(null);
    if (key === 'return' && this.#subject?.measuring.phase === 'moving') this.#save(this.#subject);
  }

  /** A measurement that is refused goes on, so that the player can let go and try again. */
  #save(subject: Subject): void {
    if (!subject.measuring.controls.some(({ progress }) => progress >= 0.5)) return this.#finish(subject);
    subject.measuring.save().then(
      (calibration) => this.#finish({ ...subject, calibration }),
      (error) => (this.#notice = causeOf(error).replace(/^save: /, 'Not saved: ')),
    );
  }

  #start(index: number): void {
    try {
      this.#subject = { index, name: this.#manager.describe(index)!.name, measuring: this.#manager.calibrate(index) };
    } catch (error) {
      this.#finish(error as Error);
    }
  }

  #drawProgress(canvas: Canvas, { phase, controls }: Measurement): void {
    canvas.writeWrapped(1, 2, INSTRUCTIONS[phase === 'resting' ? phase : 'moving'], 'bold');
    const rows = Math.max(1, canvas.height - FIRST_ROW - 4);
    controls.forEach(({ name, progress }, at) => {
      const [column, row] = [1 + Math.floor(at / rows) * COLUMN_WIDTH, FIRST_ROW + (at % rows)];
      canvas.write(column, row, name);
      drawBar(canvas, column + 14, row, 16, progress);
      if (progress === 1) canvas.write(column + 31, row, 'moved', 'dim');
    });
    canvas.writeWrapped(1, canvas.height - 4, this.#notice, 'warning');
    drawKeys(canvas, [
      ['Enter', 'save'],
      ['Q', 'quit without saving'],
    ]);
  }
}

/** Walks the user through a measurement. Resolves null if they quit. */
export function measureOnScreen(manager: GamepadManager, index: number | undefined): Promise<Subject | null> {
  return new Promise((resolve, reject) => {
    const screen = new CalibrationScreen(manager, index, (outcome) =>
      // Not in the middle of a frame, whose end would be drawn on the user's own screen.
      queueMicrotask(() => {
        terminal.close();
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      }),
    );
    const terminal = new Terminal(screen);
  });
}
