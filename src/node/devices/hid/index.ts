/** What Linux loads only for a pad that has a codec, since most pads there have a kernel driver. */
export { findCodecModel, stopReportOf } from '../../../portable/hid/protocols.js';
export { CodecOutputs } from './codec-outputs.js';
export { foundWithCodec } from './codec-pad.js';
