import { describe } from 'vitest';
import { driverContract } from '../../node/devices/contract/index.js';
import * as bench from './uinput-pads.js';

describe('the native driver', () => driverContract('native', bench));
