import './global-types.js';
import { installNavigatorShim } from '../node/manager/shim.js';

installNavigatorShim();
