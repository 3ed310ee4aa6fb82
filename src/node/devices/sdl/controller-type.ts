import type { DeviceIdentity } from '../driver.js';
import type { Sdl } from './library.js';

const known = new Map<string, number>();

/** The SDL_GameControllerType. It is asked for once a model, because SDL 2.32 leaks a mapping line with each answer. */
export function controllerType(
  sdl: Sdl,
  deviceIndex: number,
  { guid, name }: Pick<DeviceIdentity, 'guid' | 'name'>,
): number {
  const model = `${guid} ${name}`;
  if (!known.has(model)) known.set(model, sdl.GameControllerTypeForIndex(deviceIndex));
  return known.get(model)!;
}
