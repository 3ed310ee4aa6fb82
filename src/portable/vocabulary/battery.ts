export const BATTERY_LEVELS = ['empty', 'low', 'medium', 'full', 'wired'] as const;
export type BatteryLevel = (typeof BATTERY_LEVELS)[number];

/** Each part is null where it is not known. */
export interface Battery {
  readonly level: BatteryLevel | null;
  readonly percent: number | null;
  readonly isCharging: boolean | null;
}

export const UNKNOWN_BATTERY: Battery = { level: null, percent: null, isCharging: null };

/** The percentages are those at which SDL's own drivers change level. */
export function levelAt(percent: number): BatteryLevel {
  return percent <= 5 ? 'empty' : percent <= 20 ? 'low' : percent <= 70 ? 'medium' : 'full';
}

/** For a source that tells no more. A pad that runs on its battery is not charging. */
export function batteryAt(level: BatteryLevel | null): Battery {
  return { level, percent: null, isCharging: level === null || level === 'wired' ? null : false };
}

export function isSameBattery(a: Battery, b: Battery): boolean {
  return a.level === b.level && a.percent === b.percent && a.isCharging === b.isCharging;
}

/** A virtual pad, and a recording of version 1 or 2, may tell only the level. */
export interface Charge {
  readonly percent?: number | null;
  readonly isCharging?: boolean | null;
}

export function batteryOf(level: BatteryLevel | null, { percent = null, isCharging }: Charge): Battery {
  return { level, percent, isCharging: isCharging === undefined ? batteryAt(level).isCharging : isCharging };
}
