/** Mapping, calibrating and combining, which a manager with no driver and no mappings of the user's may never load. */
export { Combination } from '../../portable/combine/combination.js';
export { Measuring } from '../calibration/measurement.js';
export { findCalibration, hasCalibrations, listCalibrations, removeCalibration } from '../calibration/store.js';
export { Catalog } from '../database/catalog.js';
export { describeProblems, parseEsText, readMappingText } from '../database/mapping-file.js';
export { holdShippedDatabases } from '../database/reader.js';
export { MappedDevice } from './mapped-device.js';
