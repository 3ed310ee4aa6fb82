/** Where a pad's layout comes from. A `virtual` pad was made in code and needs no mapping. */
export const TIERS = ['user', 'sdl', 'positional', 'emulationstation', 'generic', 'virtual'] as const;

export type Tier = (typeof TIERS)[number];
