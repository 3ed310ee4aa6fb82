import { describe } from 'vitest';
import { driverContract } from '../../node/drivers/contract.js';
import * as bench from './uinput-pads.js';

describe('the native driver', () => driverContract('native', bench));
