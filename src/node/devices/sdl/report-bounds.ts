import { type EventBatch, EventType } from './events.js';

const CONTROLS_OF_A_KIND = 256;

const isButton = (type: number): boolean => type === EventType.BUTTON_DOWN || type === EventType.BUTTON_UP;

/** SDL's events do not say where one report of a device ends. This works it out from what cannot share a report. */
export class ReportBounds {
  /** For each axis, hat and button, the number of the report that changed it last. */
  readonly #changedIn = new Float64Array(3 * CONTROLS_OF_A_KIND);
  #number = 1;
  /** The type of the report's button events so far, or 0. */
  #buttonType = 0;
  #hasTaps = false;

  /** Whether the event is the first of another report than the events before it. */
  startsAnother(batch: EventBatch, event: number): boolean {
    const type = batch.type(event);
    if (type !== EventType.AXIS && type !== EventType.HAT && !isButton(type)) return false;
    const control = batch.control(event);
    const at = control + CONTROLS_OF_A_KIND * (type === EventType.AXIS ? 0 : type === EventType.HAT ? 1 : 2);
    // A control changes once in a report, and a stick's X comes before its Y.
    const isRepeat = this.#changedIn[at] === this.#number;
    const followsItsY = type === EventType.AXIS && control % 2 === 0 && this.#changedIn[at + 1] === this.#number;
    this.#hasTaps ||= isRepeat && isButton(type);
    // Among taps, one button's release and the next one's press stay apart, or two taps of an action would merge.
    const turns = isButton(type) && this.#buttonType !== 0 && this.#buttonType !== type;
    const startsAnother = isRepeat || followsItsY || (turns && (this.#hasTaps ||= changesAgain(batch, event)));
    if (startsAnother) this.#next();
    this.#changedIn[at] = this.#number;
    if (isButton(type)) this.#buttonType = type;
    return startsAnother;
  }

  /** Call when the batch ends, or goes on with another device. */
  reset(): void {
    this.#next();
    this.#hasTaps = false;
  }

  #next(): void {
    this.#number++;
    this.#buttonType = 0;
  }
}

function changesAgain(batch: EventBatch, event: number): boolean {
  for (let later = event + 1; later < batch.length; later++) {
    const isSame = batch.instanceId(later) === batch.instanceId(event) && batch.control(later) === batch.control(event);
    if (isSame && isButton(batch.type(later))) return true;
  }
  return false;
}
