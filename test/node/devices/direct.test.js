import { describe } from 'vitest';
import * as bench from '../../support/sdl-pads.js';
import { driverContract } from './contract.js';

describe('the direct driver', () => driverContract('direct', bench));
