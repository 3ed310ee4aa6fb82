export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
export const fixed = (number, digits = 2) => number.toFixed(digits);
export const beside = (ours, base, unit, digits) =>
  `${fixed(ours, digits)} ${unit} against ${fixed(base, digits)}: ${fixed(ours / base)}x`;
