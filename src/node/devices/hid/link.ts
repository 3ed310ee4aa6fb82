/** What each system's HID transport must do. */
import type { FeatureRequest } from '../../../portable/hid/codec.js';
import type { Connection } from '../../../portable/vocabulary/hardware.js';
import type { Origin } from '../driver.js';
import type { Guardian } from '../stop-on-exit.js';

export interface HidInfo extends Origin {
  /** As the system gives it. */
  readonly name: string;
  readonly vendorId: number;
  readonly productId: number;
  readonly version: number;
  readonly connection: Connection | null;
}

/** A report, null for a refusal, and undefined while there is no answer yet. */
export type Answer = () => Uint8Array | null | undefined;

export const GONE = -1;

/** Longer than any report that we read, so that one that is too long shows. */
export const READ_SIZE = 1024;

/** A PlayStation or Switch pad in its simple mode sends shorter reports than this, and only when something changes. */
export const FULL_REPORT_LENGTH = 32;

/** An open device. A report starts with its id, if the device has ids; on Windows always. */
export interface HidLink {
  /** Milliseconds of the fastest pad's reports that the system keeps for us, with a margin. */
  readonly queueTime: number;
  /** Whether its input makes the backend's `inputFd` readable. */
  readonly wakesHost: boolean;
  /** Whether every report that is read is as long as the device's longest. */
  readonly isPadded: boolean;
  /** A write is under way, and the next must wait. */
  readonly isBusy: boolean;
  /** The system keeps a pad that has left Bluetooth until a write to it fails. */
  readonly needsProbing?: boolean;
  /** The milliseconds for which the system may still be greeting a pad that has just been opened. */
  readonly settlingTime?: number;
  /** Never waits. Returns the report's length, 0 if there is none, or `GONE`. */
  read(into: Uint8Array): number;
  /** Throws if the system refuses. */
  write(report: Uint8Array): void;
  /** Where `write` returns before the write has ended: how the last one failed, once. */
  takeWriteError?(): Error | null;
  /** Where the system has a way to write `stopReport` after this thread has gone. */
  createGuardian?(stopReport: () => Uint8Array | null): Guardian;
  /** One at a time. */
  askFeature(...request: FeatureRequest): Answer;
  close(): void;
}
