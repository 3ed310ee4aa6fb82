import { GamepadManager } from '../../manager/gamepad-manager.js';
import type { GamepadManagerOptions } from '../../manager/options.js';
import type { Canvas } from './canvas.js';
import { isInteractive, Terminal } from './terminal.js';
import { drawKeys, drawTitle, drawWaiting } from './widgets.js';

export interface Screen {
  /** Returns false, having drawn nothing, while it has no pad. */
  draw(canvas: Canvas): boolean;
  press(key: string): void;
}

export interface Stage<Result> {
  readonly manager: GamepadManager;
  /** The latest warning, or what the screen puts here. It is shown while there is no pad. */
  notice: string;
  finish(outcome: Result | Error): void;
}

/** Runs a command that works on one pad: it waits for that, and resolves null if the user quits. */
export async function runScreen<Result>(
  command: string,
  { driver, joyCons }: GamepadManagerOptions,
  create: (stage: Stage<Result>) => Screen,
): Promise<Result | null> {
  if (!isInteractive() || !process.stdin.isTTY) throw new Error(`"gamepad-node ${command}" needs a terminal.`);
  const manager = new GamepadManager({ driver, joyCons });
  let terminal: Terminal | undefined;
  const outcome = await new Promise<Result | Error | null>((finish) => {
    const stage = { manager, notice: '', finish };
    manager.on('warning', ({ message }) => (stage.notice = message));
    const screen = create(stage);
    terminal = new Terminal({
      draw(canvas) {
        if (screen.draw(canvas)) return;
        drawTitle(canvas, `gamepad-node ${command}`, '');
        drawWaiting(canvas, null, stage.notice);
        drawKeys(canvas, [['Q', 'quit']]);
      },
      press: (key) => (key === 'q' || key === 'escape' ? finish(null) : screen.press(key)),
    });
  });
  terminal!.close();
  manager.close();
  if (outcome instanceof Error) throw outcome;
  return outcome;
}
