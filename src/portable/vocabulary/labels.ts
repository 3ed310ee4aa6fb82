import type { ButtonName } from './controls.js';
import type { Family } from './hardware.js';

export type Labels = Readonly<Partial<Record<ButtonName, string>>>;

const LABELS: Record<Family, Labels> = {
  xbox: {
    south: 'A',
    east: 'B',
    west: 'X',
    north: 'Y',
    leftShoulder: 'LB',
    rightShoulder: 'RB',
    leftTrigger: 'LT',
    rightTrigger: 'RT',
    select: 'View',
    start: 'Menu',
    leftStick: 'LS',
    rightStick: 'RS',
    home: 'Xbox',
    share: 'Share',
  },
  playstation: {
    south: 'Cross',
    east: 'Circle',
    west: 'Square',
    north: 'Triangle',
    leftShoulder: 'L1',
    rightShoulder: 'R1',
    leftTrigger: 'L2',
    rightTrigger: 'R2',
    select: 'Share',
    start: 'Options',
    leftStick: 'L3',
    rightStick: 'R3',
    home: 'PS',
    touchpad: 'Touchpad',
    share: 'Mute',
  },
  nintendo: {
    south: 'B',
    east: 'A',
    west: 'Y',
    north: 'X',
    leftShoulder: 'L',
    rightShoulder: 'R',
    leftTrigger: 'ZL',
    rightTrigger: 'ZR',
    select: '-',
    start: '+',
    leftStick: 'LS',
    rightStick: 'RS',
    home: 'Home',
    share: 'Capture',
  },
};

/** What is printed on each of `buttons`, as far as it is known. */
export function labelsOf(family: Family | null, ofModel: Labels | undefined, buttons: readonly ButtonName[]): Labels {
  const known = family ? Object.entries({ ...LABELS[family], ...ofModel }) : [];
  return Object.fromEntries(known.filter(([name]) => buttons.includes(name as ButtonName)));
}
