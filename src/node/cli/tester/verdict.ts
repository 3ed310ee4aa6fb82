import type { ControlName } from '../../../portable/core/device.js';
import type { Pad } from '../../../portable/core/pad.js';
import { hubOf } from '../../../portable/globals/installation.js';
import type { GamepadManager } from '../../manager/gamepad-manager.js';
import { count, percent, printJson, printWrapped } from '../output.js';
import { PadHealth, type StickStats } from './pad-health.js';

/** How far from its rest a healthy control may stay, and how much of its travel it must have. */
const LIMITS = { rest: 0.08, triggerTravel: 0.95, reach: 0.9 } as const;

export interface Finding {
  readonly kind: 'bounce' | 'rest' | 'travel' | 'drift' | 'reach' | 'dropout';
  readonly control: ControlName | null;
  readonly message: string;
}

const CURABLE: readonly Finding['kind'][] = ['rest', 'travel', 'drift', 'reach'];

/** Each figure is null until the stick has been let go, pushed each way, or rolled round its rim. */
interface StickFigures {
  readonly drift: number | null;
  readonly reach: number | null;
  readonly circularityError: number | null;
}

export interface Verdict {
  readonly index: number;
  readonly deviceId: string;
  readonly name: string;
  /** `incomplete` means that nothing is wrong with the controls that moved, and some never did. */
  readonly verdict: 'healthy' | 'incomplete' | 'faulty';
  readonly findings: readonly Finding[];
  /** The figures are those of the pad with its saved calibration. */
  readonly isCalibrated: boolean;
  readonly calibrationHelps: boolean;
  readonly untried: readonly ControlName[];
  readonly buttons: Record<string, { presses: number; bounces: number }>;
  readonly triggers: Record<string, { lowest: number; highest: number }>;
  readonly sticks: Record<'leftStick' | 'rightStick', StickFigures>;
  readonly dropouts: number;
}

const figuresOf = ({ drift, reach, circularityError }: StickStats): StickFigures => ({
  drift,
  reach,
  circularityError,
});

function* findFaults(
  { buttons, triggers, sticks, dropouts }: Pick<Verdict, 'buttons' | 'triggers' | 'sticks' | 'dropouts'>,
  health: PadHealth,
): Generator<Finding> {
  const finding = (kind: Finding['kind'], control: string, text: string): Finding => ({
    kind,
    control: control as ControlName,
    message: `${control} ${text}`,
  });
  for (const [name, { presses, bounces }] of Object.entries(buttons))
    if (bounces > 0)
      yield finding(
        'bounce',
        name,
        `bounced ${count(bounces, 'time')} in ${presses} press${presses === 1 ? '' : 'es'}`,
      );
  for (const [name, { lowest, highest }] of Object.entries(triggers)) {
    if (lowest > LIMITS.rest) yield finding('rest', name, `never reads less than ${percent(lowest)}`);
    if (health.tried.has(name as ControlName) && highest < LIMITS.triggerTravel)
      yield finding('travel', name, `stops at ${percent(highest)}`);
  }
  for (const [name, { drift, reach }] of Object.entries(sticks)) {
    if (drift !== null && drift > LIMITS.rest)
      yield finding('drift', name, `drifts: it rests ${percent(drift)} off centre`);
    if (reach !== null && reach < LIMITS.reach)
      yield finding('reach', name, `reaches only ${percent(reach)} on one side`);
  }
  if (dropouts > 0) yield { kind: 'dropout', control: null, message: `it dropped out ${count(dropouts, 'time')}` };
}

export function verdictOn(deviceId: string, health: PadHealth): Verdict {
  health.lookAtSticks(performance.now());
  const figures = {
    buttons: Object.fromEntries(
      [...health.buttons].map(([name, { presses, bounces }]) => [name, { presses, bounces }]),
    ),
    triggers: Object.fromEntries(health.triggers),
    sticks: { leftStick: figuresOf(health.sticks[0]), rightStick: figuresOf(health.sticks[1]) },
    dropouts: health.dropouts,
  };
  const findings = [...findFaults(figures, health)];
  const untried = health.controls.filter((name) => !health.tried.has(name));
  return {
    ...{ index: health.index, deviceId, name: health.name, isCalibrated: health.isCalibrated },
    verdict: findings.length > 0 ? 'faulty' : untried.length > 0 ? 'incomplete' : 'healthy',
    findings,
    calibrationHelps: findings.some(({ kind }) => CURABLE.includes(kind)),
    untried,
    ...figures,
  };
}

const HEADLINES = {
  healthy: 'healthy',
  incomplete: 'no fault found, but not every control moved',
  faulty: 'faulty',
} as const;

export function inWords({
  index,
  name,
  verdict,
  findings,
  untried,
  sticks,
  isCalibrated,
  calibrationHelps,
}: Verdict): string[] {
  const roundness = Object.entries(sticks).flatMap(([stick, { circularityError: error }]) =>
    error === null ? [] : `${stick} ${percent(error, 1)}`,
  );
  return [
    `Pad ${index}, ${name}: ${HEADLINES[verdict]}.`,
    ...findings.map(({ message }) => `  ${message}`),
    ...(untried.length > 0 ? [`  never moved, so dead or not tried: ${untried.join(', ')}`] : []),
    ...(isCalibrated ? ['  A saved calibration applies. GAMEPAD_NODE_CALIBRATION=off tests the pad as it is.'] : []),
    ...(calibrationHelps ? ['  "gamepad-node calibrate" corrects drift and short travel.'] : []),
    ...(roundness.length > 0 ? [`Circularity error, which is no fault: ${roundness.join(', ')}.`] : []),
  ];
}

/** Watches every pad from now on, and prints a verdict as the process exits, unless nobody touched it and nothing is wrong. */
export function checkHealth(
  manager: GamepadManager,
  { json, isRemote }: { json: boolean; isRemote: boolean },
): (pad: Pad) => PadHealth {
  const hub = hubOf(manager, 'manager');
  const byId = new Map<string, PadHealth>();
  const healthOf = ({ deviceId }: Pad): PadHealth => {
    if (!byId.has(deviceId)) byId.set(deviceId, new PadHealth(!isRemote));
    return byId.get(deviceId)!;
  };
  for (const pad of hub.pads) healthOf(pad).connected(pad);
  hub.watch({
    demand: 'nothing',
    keepsAlive: false,
    connected: (pad) => healthOf(pad).connected(pad),
    detailsChanged: (pad) => healthOf(pad).describe(pad),
    reported: (pad, report) => healthOf(pad).reported(pad, report),
    disconnected: (pad) => healthOf(pad).disconnected(),
  });
  process.on('exit', () => {
    for (const [deviceId, health] of byId) {
      const verdict = verdictOn(deviceId, health);
      if (health.tried.size + verdict.findings.length === 0) continue;
      if (json) printJson({ type: 'verdict', ...verdict });
      else for (const line of inWords(verdict)) printWrapped(line, line.startsWith('  ') ? '  ' : '');
    }
  });
  return healthOf;
}
