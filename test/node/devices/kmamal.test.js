import { describe } from 'vitest';
import { hasKmamal } from '../../support/environment.js';
import * as bench from '../../support/sdl-pads.js';
import { driverContract } from './contract.js';

describe.skipIf(!hasKmamal)('the kmamal driver', () => driverContract('kmamal', bench));
