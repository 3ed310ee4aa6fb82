const isHat = (code) => code >= 16 && code <= 23;

/** Most captures hold no ranges. These are the usual ones, with triggers and levers at an end. Model-labelled. */
function usualRange({ abs, keys, label, vendor }, code) {
  // hid-steam has the trackpads and the analog triggers on hat codes.
  if (isHat(code) && vendor === 0x28de && abs.includes(20))
    return code >= 20 ? [code, 0, 255, 0, 1] : [code, -32767, 32767, 0, 1];
  if (isHat(code)) return [code, -1, 1, 0];
  if (code === 47) return [code, 0, 1, 0];
  const isPlainHid = keys.includes(306) && !keys.includes(139);
  const triggers = abs.includes(9) ? [9, 10] : !abs.includes(2) || !abs.includes(4) ? [] : isPlainHid ? [3, 4] : [2, 5];
  if (/wheel|driving/i.test(label) && code > 0) return [code, 0, 255, 255];
  const isLever = keys.length <= 2 || (/flight|extreme/i.test(label) && [2, 6].includes(code));
  return [code, 0, 255, isLever || triggers.includes(code) ? 0 : 128];
}

/** Each a code, a minimum, a maximum, a value and perhaps a flat zone. */
export const rangesOf = (device) =>
  device.ranges ?? device.abs.map((axis) => (Array.isArray(axis) ? axis : usualRange(device, axis)));
