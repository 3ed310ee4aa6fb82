import { closeSync, readFileSync } from 'node:fs';
import { debugFailure } from '../../../portable/util/debug.js';
import { openNode, readAxis } from '../../devices/linux/sys/input.js';
import type { EvdevNode } from '../../devices/linux/sys/sysfs.js';

/** A device as the kernel tests take it, so that a bug report can be run as it is. */
export interface NodeDescription {
  readonly label: string;
  readonly name: string;
  readonly bus: number;
  readonly vendor: number;
  readonly product: number;
  readonly version: number;
  /** Whether it is listed now. Whoever reports it corrects this if it is wrong. */
  readonly isJoystick: boolean;
  readonly hasForceFeedback: boolean;
  readonly keys: readonly number[];
  readonly abs: readonly number[];
  readonly rel: readonly number[];
  readonly props: readonly number[];
  /** Code, minimum, maximum, present value and flat zone of each axis, where the node may be read. */
  readonly ranges?: readonly (readonly number[])[];
  readonly hidDescriptor?: string;
}

function ifReadable<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    debugFailure('read what the kernel says of a device', error);
    return undefined;
  }
}

function readRanges({ path, axes }: EvdevNode): number[][] {
  const fd = openNode(path);
  try {
    return axes.map((code) => {
      const { min, max, value, flat } = readAxis(fd, code);
      return [code, min, max, value, flat];
    });
  } finally {
    closeSync(fd);
  }
}

export function describeNode(node: EvdevNode, isJoystick: boolean): NodeDescription {
  const { name, bus, version, keys } = node;
  return {
    label: name,
    name,
    bus,
    vendor: node.vendorId,
    product: node.productId,
    version,
    isJoystick,
    hasForceFeedback: node.feedback.length > 0,
    keys,
    abs: node.axes,
    rel: node.relativeAxes,
    props: node.properties,
    ranges: ifReadable(() => readRanges(node)),
    hidDescriptor: ifReadable(() => readFileSync(`${node.folder}/device/report_descriptor`, 'hex')),
  };
}
