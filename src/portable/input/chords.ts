import type { ActionState } from './action-state.js';
import { isSameBinding, type Source } from './bindings.js';
import { type Reader, Reading } from './reading.js';

/** A chord that is in force. */
export interface Chord {
  readonly members: readonly Source[];
  readonly read: Reader;
}

export const membersOf = (binding: Source): readonly Source[] =>
  typeof binding === 'object' && 'chord' in binding ? binding.chord : [binding];

const chordReading = new Reading();

/** Whether a chord has all of a binding's controls and more. */
function outranks({ members }: Chord, binding: Source): boolean {
  const own = membersOf(binding);
  return members.length > own.length && own.every((it) => members.some((member) => isSameBinding(member, it)));
}

/** Has a binding read nothing, until it is let go, if the rest of a larger chord is down as it is pressed. */
export function yieldingTo(chords: readonly Chord[], binding: Source, read: Reader, action: ActionState): Reader {
  const { pressAt } = action.spec;
  const rivals = chords.filter((chord) => outranks(chord, binding));
  if (rivals.length === 0) return read;
  // Bindings are made anew while controls are held, and a press that is under way then stays what it was.
  read(chordReading);
  let state: 'up' | 'own' | 'yielded' = chordReading.value < pressAt ? 'up' : action.isDown ? 'own' : 'yielded';
  return (into) => {
    read(into);
    if (into.value === 0) state = 'up';
    for (let at = 0; at < rivals.length && state === 'up' && into.value >= pressAt; at++) {
      rivals[at]!.read(chordReading);
      if (chordReading.value >= pressAt) state = 'yielded';
    }
    if (state === 'up' && into.value >= pressAt) state = 'own';
    if (state === 'yielded') into.x = into.y = into.value = 0;
  };
}
