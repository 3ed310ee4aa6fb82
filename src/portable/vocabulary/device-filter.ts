import { listOf, satisfying } from '../util/arguments.js';
import { usbId } from '../util/text.js';

/** `"054c"` (a vendor), `"054c:0ce6"` (a product), a whole device name, or a regular expression for the name. */
export type DeviceFilter = string | RegExp;

interface Identifiable {
  readonly name: string;
  readonly vendorId: number;
  readonly productId: number;
}

export const aDeviceFilter = satisfying<DeviceFilter>(
  'an id such as "054c:0ce6", a name or a RegExp',
  (value) => value instanceof RegExp || (typeof value === 'string' && value !== ''),
);

export const deviceFilters = listOf(aDeviceFilter);

export function isUsbIdFilter(text: string): boolean {
  return /^[0-9a-f]{4}(:[0-9a-f]{4})?$/i.test(text);
}

export function matchesAny(filters: readonly DeviceFilter[], device: Identifiable): boolean {
  return filters.some((filter) => {
    if (filter instanceof RegExp) return device.name.search(filter) !== -1;
    return isUsbIdFilter(filter) ? usbId(device).startsWith(filter.toLowerCase()) : device.name === filter;
  });
}
