/** In place, so that following a pad allocates nothing. */
export interface Quaternion {
  x: number;
  y: number;
  z: number;
  w: number;
}

/** Follows `q` by a turn about an axis of the turned body, whose length is the angle in radians. */
export function turn(q: Quaternion, aboutX: number, aboutY: number, aboutZ: number): void {
  const angle = Math.sqrt(aboutX * aboutX + aboutY * aboutY + aboutZ * aboutZ);
  if (angle === 0) return;
  const scale = Math.sin(angle / 2) / angle;
  const x = aboutX * scale;
  const y = aboutY * scale;
  const z = aboutZ * scale;
  const w = Math.cos(angle / 2);
  const newX = q.w * x + q.x * w + q.y * z - q.z * y;
  const newY = q.w * y - q.x * z + q.y * w + q.z * x;
  const newZ = q.w * z + q.x * y - q.y * x + q.z * w;
  const newW = q.w * w - q.x * x - q.y * y - q.z * z;
  const length = Math.sqrt(newX * newX + newY * newY + newZ * newZ + newW * newW);
  q.x = newX / length;
  q.y = newY / length;
  q.z = newZ / length;
  q.w = newW / length;
}

/** The world's up, in the axes of a body that is turned by `q`. */
export function findUp({ x, y, z, w }: Quaternion, into: { x: number; y: number; z: number }): void {
  into.x = 2 * (x * y + w * z);
  into.y = 1 - 2 * (x * x + z * z);
  into.z = 2 * (y * z - w * x);
}
