const SECTORS = 24;

/** A stick counts as let go once it has stayed this near the centre, and this still, for this long. */
const REST_RADIUS = 0.35;
const REST_JITTER = 0.03;
const REST_TIME = 500;

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where a stick comes to rest, and how far it reaches. */
export class StickStats {
  /** The furthest point seen in each direction. */
  readonly rim: (Point | null)[] = new Array<null>(SECTORS).fill(null);
  readonly min = { x: 0, y: 0 };
  readonly max = { x: 0, y: 0 };
  rest: Point | null = null;
  worstDrift = 0;
  #anchor = { x: Infinity, y: Infinity, since: 0 };

  /** How far its rim is from a circle, on average. Null until all of the rim has been seen. */
  get circularityError(): number | null {
    if (this.rim.includes(null)) return null;
    return this.rim.reduce((sum, point) => sum + Math.abs(1 - Math.hypot(point!.x, point!.y)), 0) / SECTORS;
  }

  add(x: number, y: number, time: number): void {
    const distance = Math.hypot(x, y);
    Object.assign(this.min, { x: Math.min(this.min.x, x), y: Math.min(this.min.y, y) });
    Object.assign(this.max, { x: Math.max(this.max.x, x), y: Math.max(this.max.y, y) });

    const sector = (Math.round((Math.atan2(y, x) / (2 * Math.PI)) * SECTORS) + SECTORS) % SECTORS;
    const furthest = this.rim[sector];
    if (distance > (furthest ? Math.hypot(furthest.x, furthest.y) : REST_RADIUS)) this.rim[sector] = { x, y };

    if (Math.hypot(x - this.#anchor.x, y - this.#anchor.y) > REST_JITTER) this.#anchor = { x, y, since: time };
    if (distance > REST_RADIUS || time - this.#anchor.since < REST_TIME) return;
    this.rest = { x, y };
    this.worstDrift = Math.max(this.worstDrift, distance);
  }
}
