/** What is written to a Switch pad. It takes one request at a time, and each report also sets its motors. */
import { type MotorLevels, MOTORS_OFF } from '../vocabulary/hardware.js';

const Report = { SUBCOMMAND: 0x01, RUMBLE: 0x10, USB: 0x80 } as const;

/** Faster writes can switch a pad off on Bluetooth. Its motors stop by themselves unless they are set again. */
const [WRITE_GAP, RUMBLE_REFRESH] = [30, 40];
const [ANSWER_TIME, TRIES] = [100, 3];

export interface Request {
  /** A command for the USB chip, or a subcommand for the pad. */
  readonly isForUsb?: boolean;
  readonly bytes: readonly [code: number, ...data: number[]];
  /** Some are never answered. */
  readonly isOneWay?: boolean;
  /** Called once it has been answered, or given up on. */
  readonly done?: (isAnswered: boolean) => void;
}

/** The pad has 100 steps of amplitude, on a scale that is logarithmic in three pieces. */
function stepOf(amplitude: number): number {
  if (amplitude === 0) return 0;
  if (amplitude > 0.23) return Math.round(32 * Math.log2(amplitude * 8.7));
  if (amplitude > 0.112) return Math.round(16 * Math.log2(amplitude * 17));
  return Math.max(1, Math.round(15 + 4 * Math.log2(amplitude / 0.112)));
}

/** One actuator, at 320 and 160 Hz. */
function rumbleBytes(amplitude: number): number[] {
  const step = stepOf(amplitude);
  return [0x00, 0x01 + step * 2, 0x40 + (step & 1) * 0x80, 0x40 + (step >> 1)];
}

export function stopReport(length: number): Uint8Array {
  const report = new Uint8Array(length);
  report.set([Report.RUMBLE, 0, ...rumbleBytes(0), ...rumbleBytes(0)]);
  return report;
}

export class SwitchRequests {
  owesChange = false;
  readonly #now: () => number;
  #queue: Request[] = [];
  #levels = MOTORS_OFF;
  #tries = 0;
  #askedAt = -Infinity;
  #writtenAt: number;
  #counter = 0;

  /** A pad can lock up if it is spoken to within `settlingTime`, while the system is still greeting it. */
  constructor(now: () => number, settlingTime: number = 0) {
    this.#now = now;
    this.#writtenAt = settlingTime > 0 ? now() + settlingTime - WRITE_GAP : -Infinity;
  }

  get hasOutput(): boolean {
    return this.owesChange || this.#isRumbling || this.isAsking;
  }

  get isAsking(): boolean {
    return this.#queue.length > 0;
  }

  /** The one whose answer is awaited. */
  get current(): Request | undefined {
    return this.#tries > 0 ? this.#queue[0] : undefined;
  }

  add(...requests: Request[]): void {
    this.#queue.push(...requests);
  }

  /** For a setting, which makes an earlier one that is still waiting pointless. */
  replace(request: Request): void {
    this.#queue = this.#queue.filter((it) => it === this.current || it.isForUsb || it.bytes[0] !== request.bytes[0]);
    this.add(request);
  }

  addFirst(...requests: Request[]): void {
    this.#queue.unshift(...requests);
  }

  setMotors(levels: MotorLevels): void {
    [this.#levels, this.owesChange] = [levels, true];
  }

  finish(isAnswered: boolean): void {
    [this.#tries, this.#askedAt] = [0, -Infinity];
    this.#queue.shift()!.done?.(isAnswered);
  }

  next(length: number): Uint8Array | null {
    if (!this.hasOutput) return null;
    const now = this.#now();
    if (now - this.#writtenAt < WRITE_GAP) return null;
    const bytes = this.#nextRequest(now) ?? this.#nextRumble(now);
    if (!bytes) return null;
    this.#writtenAt = now;
    const report = new Uint8Array(length);
    report.set(bytes);
    return report;
  }

  get #isRumbling(): boolean {
    return this.#levels.strongMagnitude + this.#levels.weakMagnitude > 0;
  }

  #nextRequest(now: number): readonly number[] | null {
    if (now - this.#askedAt < ANSWER_TIME) return null;
    if (this.#tries === TRIES) this.finish(false);
    const [request] = this.#queue;
    if (!request) return null;
    [this.#tries, this.#askedAt] = [this.#tries + 1, now];
    if (request.isOneWay) this.finish(true);
    return request.isForUsb
      ? [Report.USB, ...request.bytes]
      : [...this.#withMotors(Report.SUBCOMMAND), ...request.bytes];
  }

  #nextRumble(now: number): number[] | null {
    const isDue = this.owesChange || (this.#isRumbling && now - this.#writtenAt >= RUMBLE_REFRESH);
    return isDue ? this.#withMotors(Report.RUMBLE) : null;
  }

  /** The strong motor is the left one. */
  #withMotors(id: number): number[] {
    this.owesChange = false;
    const { strongMagnitude, weakMagnitude } = this.#levels;
    return [id, this.#counter++ & 0xf, ...rumbleBytes(strongMagnitude), ...rumbleBytes(weakMagnitude)];
  }
}
