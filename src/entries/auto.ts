// For the types of the globals.
import './index.js';
import { installNavigatorShim } from '../node/manager/shim.js';

installNavigatorShim();
