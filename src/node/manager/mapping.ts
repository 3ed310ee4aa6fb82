/** All that waits for the first pad, or for the first of the user's mappings. */
export { Catalog } from '../database/catalog.js';
export { MappedDevice } from './mapped-device.js';
