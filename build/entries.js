const inSource = (names) => Object.fromEntries(names.map((name) => [name, `src/entries/${name}.ts`]));

/** These run anywhere. */
export const PORTABLE = inSource(['input', 'bridge', 'electron']);

export const PUBLIC = { ...PORTABLE, ...inSource(['index', 'auto', 'virtual', 'remote', 'react']) };
