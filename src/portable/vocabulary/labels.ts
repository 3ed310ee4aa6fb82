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

/** Models whose centre buttons are printed unlike the rest of their family: Xbox 360, DualShock 3 and DualSense. */
const BY_MODEL: Partial<Record<string, Labels>> = {
  '045e:028e': { select: 'Back', start: 'Start' },
  '045e:0719': { select: 'Back', start: 'Start' },
  '054c:0268': { select: 'Select', start: 'Start' },
  '054c:0ce6': { select: 'Create' },
  '054c:0df2': { select: 'Create' },
};

/** What is printed on each of `buttons`, as far as it is known. */
export function labelsOf(family: Family | null, usbId: string, buttons: readonly ButtonName[]): Labels {
  const known = family ? Object.entries({ ...LABELS[family], ...BY_MODEL[usbId] }) : [];
  return Object.fromEntries(known.filter(([name]) => buttons.includes(name as ButtonName)));
}
