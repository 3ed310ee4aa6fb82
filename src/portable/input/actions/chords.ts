import { keyOf, type Source } from '../bindings/bindings.js';
import { type Action, type Reader, Reading } from './readers.js';

const membersOf = (source: Source): string[] => (source.type === 'chord' ? source.parts : [source]).map(keyOf);

const chordReading = new Reading();

/** The chords that are in force for one player. */
export class Chords {
  /** By the key of each member, and then by that of the chord. */
  readonly #byMember = new Map<string, Map<string, { readonly members: readonly string[]; readonly read: Reader }>>();
  readonly #rivals = new Map<string, Reader[]>();

  add(source: Source, read: Reader): void {
    const members = membersOf(source);
    for (const member of members.length > 1 ? members : []) {
      if (!this.#byMember.has(member)) this.#byMember.set(member, new Map());
      this.#byMember.get(member)!.set(keyOf(source), { members, read });
    }
  }

  /** The readers of the chords that have all of a source's controls and more. */
  rivalsOf(source: Source): readonly Reader[] {
    const [key, own] = [keyOf(source), membersOf(source)];
    if (!this.#rivals.has(key)) {
      const [fewest] = own.map((member) => this.#byMember.get(member)).sort((a, b) => (a?.size ?? 0) - (b?.size ?? 0));
      const larger = [...(fewest?.values() ?? [])].filter(
        ({ members }) => members.length > own.length && own.every((it) => members.includes(it)),
      );
      this.#rivals.set(
        key,
        larger.map(({ read }) => read),
      );
    }
    return this.#rivals.get(key)!;
  }
}

/** Has a binding read nothing, until it is let go, if the rest of a larger chord is down as it is pressed. */
export function yieldingTo(rivals: readonly Reader[], read: Reader, action: Action): Reader {
  const { pressAt } = action.spec;
  if (rivals.length === 0) return read;
  // Bindings are made anew while controls are held, and a press that is under way then stays what it was.
  read(chordReading);
  let state: 'up' | 'own' | 'yielded' = chordReading.value < pressAt ? 'up' : action.isDown ? 'own' : 'yielded';
  return (into) => {
    read(into);
    if (into.value === 0) state = 'up';
    for (let at = 0; at < rivals.length && state === 'up' && into.value >= pressAt; at++) {
      rivals[at]!(chordReading);
      if (chordReading.value >= pressAt) state = 'yielded';
    }
    if (state === 'up' && into.value >= pressAt) state = 'own';
    if (state === 'yielded') into.x = into.y = into.value = 0;
  };
}
