/** Why a pad that is listed may say nothing. Asking takes the pad from other programs for an instant, so only commands do. */
import { closeSync, existsSync, readFileSync } from 'node:fs';
import { debugFailure } from '../../portable/util/debug.js';
import { nameAndId, usbId } from '../../portable/util/text.js';
import { classifyEvdev } from '../../portable/vocabulary/evdev-class.js';
import { EVIOCGRAB, openNode } from '../devices/linux/sys/input.js';
import { ioctl } from '../devices/linux/sys/libc.js';
import { type EvdevNode, listEvdevNodes } from '../devices/linux/sys/sysfs.js';

const STEAM_DECK = '28de:1205';
const DESKTOP_MODE = '/sys/module/hid_steam/parameters/lizard_mode';

/** There is no way to ask but to try. Closing the node ends our own grab. */
function isHeldByAnother({ path }: EvdevNode): boolean {
  let fd: number | undefined;
  try {
    ioctl((fd = openNode(path)), EVIOCGRAB, 1);
    return false;
  } catch (error) {
    debugFailure(`grab ${path}`, error);
    return (error as NodeJS.ErrnoException).code === 'EBUSY';
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

function explain(node: EvdevNode): string | [] {
  const pad = nameAndId(node);
  if (isHeldByAnother(node))
    return `Another program has grabbed ${pad}, so it says nothing here. Close that program, which "fuser -v ${node.path}" names.`;
  if (usbId(node) !== STEAM_DECK || !existsSync(DESKTOP_MODE) || !readFileSync(DESKTOP_MODE, 'utf8').startsWith('Y'))
    return [];
  return `In its desktop mode ${pad} acts as a mouse and says nothing here. Hold its Start button to switch modes.`;
}

/** A sentence for each of the pads with these ids that has a reason to be silent. */
export function explainSilences(ids: readonly string[]): string[] {
  return listEvdevNodes()
    .filter((node) => ids.includes(usbId(node)) && classifyEvdev(node) === 'controller')
    .flatMap(explain);
}
