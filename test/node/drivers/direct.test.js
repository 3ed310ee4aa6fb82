import { describe } from 'vitest';
import { driverContract } from './contract.js';

describe('the direct driver', () => driverContract('direct'));
