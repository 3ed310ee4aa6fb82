/** Problems with the machine and the user's files, which no manager would warn of. */
import { existsSync } from 'node:fs';
import { userMappingsPath } from '../../database/user-settings.js';
import { INPUT_FOLDER } from '../../devices/linux/sys/sysfs.js';

function missingInputFolder(): string | [] {
  if (process.platform !== 'linux' || existsSync(INPUT_FOLDER)) return [];
  return (
    `There is no ${INPUT_FOLDER}, so Linux shows no controller here. Start a container with ` +
    `-v ${INPUT_FOLDER}:${INPUT_FOLDER} --device-cgroup-rule='c 13:* rw', as a user who is not root and is in the pads' group. ` +
    `In WSL or a virtual machine, pass the USB device in. ` +
    'Otherwise the machine has no input device yet: plug one in.'
  );
}

/** Notepad adds .txt to a name that has it, and Explorer then hides one of the two. */
function misnamedMappings(): string | [] {
  const path = userMappingsPath();
  if (!existsSync(`${path}.txt`)) return [];
  const fix = existsSync(path) ? 'Move its lines into mappings.txt' : 'Rename it to mappings.txt';
  return `${path}.txt is not read, since its name ends in .txt twice. ${fix}.`;
}

export function findSurroundingProblems(): string[] {
  return [missingInputFolder(), misnamedMappings()].flat();
}
