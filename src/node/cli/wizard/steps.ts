import type { Binding, Half } from '../../../portable/mapping/types.js';
import type { ButtonName } from '../../../portable/vocabulary/controls.js';

export interface Step {
  readonly control: Binding['control'];
  readonly half: Half;
  readonly prompt: string;
}

const press = (control: ButtonName, what: string): Step => ({ control, half: 0, prompt: `Press ${what}` });

/** The second direction of each axis is asked for only if the first was not an axis. */
const stick = (side: 'left' | 'right'): Step[] =>
  (
    [
      ['X', 1, 'right'],
      ['X', -1, 'left'],
      ['Y', 1, 'down'],
      ['Y', -1, 'up'],
    ] as const
  ).map(([axis, half, way]) => ({
    control: `${side}${axis}`,
    half,
    prompt: `Push the ${side} stick ${way}`,
  }));

export const STEPS: readonly Step[] = [
  press('south', 'the bottom face button'),
  press('east', 'the right face button'),
  press('west', 'the left face button'),
  press('north', 'the top face button'),
  press('dpadUp', 'up on the d-pad'),
  press('dpadDown', 'down on the d-pad'),
  press('dpadLeft', 'left on the d-pad'),
  press('dpadRight', 'right on the d-pad'),
  press('leftShoulder', 'the left shoulder button'),
  press('rightShoulder', 'the right shoulder button'),
  press('leftTrigger', 'the left trigger all the way'),
  press('rightTrigger', 'the right trigger all the way'),
  press('select', 'the left centre button (select)'),
  press('start', 'the right centre button (start)'),
  press('home', 'the home button'),
  press('leftStick', 'the left stick in'),
  press('rightStick', 'the right stick in'),
  ...stick('left'),
  ...stick('right'),
  press('touchpad', 'the touchpad, if there is one'),
  press('share', 'the share or capture button, if there is one'),
];

/** Asked for only on request, since few pads have them. */
export const PADDLE_STEPS: readonly Step[] = [
  press('paddle1', 'the upper right back button'),
  press('paddle2', 'the upper left back button'),
  press('paddle3', 'the lower right back button'),
  press('paddle4', 'the lower left back button'),
];

export const ALL_STEPS: readonly Step[] = [...STEPS, ...PADDLE_STEPS];

export const MAPPABLE: readonly string[] = [...new Set(ALL_STEPS.map(({ control }) => control))];
