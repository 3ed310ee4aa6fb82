import { installNavigatorShim } from '../node/manager/shim.js';

installNavigatorShim();
