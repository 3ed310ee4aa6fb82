import type * as Codecs from '#codecs';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- as manager/on-demand.ts explains
export const loadCodecs = (): typeof Codecs => require('#codecs') as typeof Codecs;
