/** The mapping engine, which a manager with no driver and no mappings of the user's never loads. */
export { Catalog } from '../database/catalog.js';
export { describeProblems, parseEsText, readMappingText } from '../database/mapping-file.js';
export { holdShippedDatabases } from '../database/reader.js';
export { MappedDevice } from './mapped-device.js';
