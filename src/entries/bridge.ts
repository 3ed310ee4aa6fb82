import './global-types.js';
import type { GamepadReceiver as Receiver } from '../portable/bridge/receiver.js';

export type { BridgePort } from '../portable/bridge/link.js';
export type GamepadReceiver = Receiver;
export { type GamepadReceiverEvents, receiveGamepads, type ReceiveOptions } from '../portable/bridge/receiver.js';
export { type GamepadShare, shareGamepads, type ShareOptions } from '../portable/bridge/sharer.js';
