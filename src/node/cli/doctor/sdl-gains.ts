import type { GamepadDescription } from '../../../portable/core/describe.js';
import { isGuessed } from '../pads.js';

/** What SDL's own drivers can do for a pad that the system's interface cannot. */
function gainsFor(pad: GamepadDescription): string[] {
  const { family, capabilities } = pad;
  const offered = {
    playstation: { rumble: 'rumble', touchpad: 'the touchpad', motion: 'motion', led: 'the light' },
    nintendo: { rumble: 'rumble', motion: 'motion', player: 'player lights' },
    xbox: {},
  };
  const features = Object.entries(family ? offered[family] : {}).filter(([name]) => !capabilities[name as 'rumble']);
  const access =
    process.platform !== 'linux' ? '' : ', where the model has them and its /dev/hidraw node may be written';
  return [
    ...(features.length > 0 ? [features.map(([, words]) => words as string).join(', ') + access] : []),
    ...(isGuessed(pad) ? ['perhaps a mapping, from its built-in list'] : []),
  ];
}

/** A line for each pad, for a user on the native driver. */
export function whatSdlWouldAdd(pads: readonly GamepadDescription[]): string[] {
  return pads.map((pad) => `${pad.name}: ${gainsFor(pad).join('; ') || 'nothing'}`);
}
