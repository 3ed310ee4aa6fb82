/** The parts of linux/uinput.h that are needed, for x86 and ARM. */
import { EFFECT_SIZE } from '../sys/input.js';
import { requestCode, Transfer } from '../sys/ioctl.js';

/** A request and its result, then the new effect and the old. */
export const UPLOAD_SIZE = 8 + 2 * EFFECT_SIZE;
export const ERASE_SIZE = 12;
export const SETUP_SIZE = 92;
export const ABS_SETUP_SIZE = 28;
export const SYSNAME_SIZE = 64;

const { NONE, WRITE, READ, BOTH } = Transfer;
const request = (transfer: number, number: number, size: number): number => requestCode(transfer, 'U', number, size);

export const Request = {
  UI_DEV_CREATE: request(NONE, 1, 0),
  UI_DEV_DESTROY: request(NONE, 2, 0),
  UI_DEV_SETUP: request(WRITE, 3, SETUP_SIZE),
  UI_ABS_SETUP: request(WRITE, 4, ABS_SETUP_SIZE),
  UI_GET_SYSNAME: request(READ, 44, SYSNAME_SIZE),
  UI_SET_EVBIT: request(WRITE, 100, 4),
  UI_SET_KEYBIT: request(WRITE, 101, 4),
  UI_SET_RELBIT: request(WRITE, 102, 4),
  UI_SET_FFBIT: request(WRITE, 107, 4),
  UI_SET_PROPBIT: request(WRITE, 110, 4),
  UI_BEGIN_FF_UPLOAD: request(BOTH, 200, UPLOAD_SIZE),
  UI_END_FF_UPLOAD: request(WRITE, 201, UPLOAD_SIZE),
  UI_BEGIN_FF_ERASE: request(BOTH, 202, ERASE_SIZE),
  UI_END_FF_ERASE: request(WRITE, 203, ERASE_SIZE),
} as const;
