import { describe } from 'vitest';
import { SDL_DRIVER } from '../../support/environment.js';
import * as bench from '../../support/sdl-pads.js';
import { driverContract } from './contract/index.js';

describe(`the ${SDL_DRIVER} driver`, () => driverContract(SDL_DRIVER, bench));
