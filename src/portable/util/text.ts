/** Controls, line separators and direction marks. */
// eslint-disable-next-line no-control-regex
const CONTROL_CHARACTERS = /[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** Makes foreign text safe to show: nothing in the result moves a cursor or reorders a line. */
export function printable(text: string): string {
  return text.replace(CONTROL_CHARACTERS, '?');
}

/** Foreign text as part of a message: quoted, safe and short. */
export function quote(text: string): string {
  return `"${printable(text.length > 80 ? `${text.slice(0, 77)}...` : text)}"`;
}

export function hex4(value: number): string {
  return value.toString(16).padStart(4, '0');
}

export function usbId(device: { readonly vendorId: number; readonly productId: number }): string {
  return `${hex4(device.vendorId)}:${hex4(device.productId)}`;
}

/** A device as messages name it. */
export function nameAndId(device: Parameters<typeof usbId>[0] & { readonly name: string }): string {
  return `${quote(device.name)} (${usbId(device)})`;
}

/** The first line of whatever was thrown. */
export function causeOf(error: unknown): string {
  return printable((error instanceof Error ? error.message : String(error)).split('\n', 1)[0]!);
}
