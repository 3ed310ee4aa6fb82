import type * as Hidraw from '#hidraw';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- as manager/on-demand.ts explains
export const forHidraw = (): typeof Hidraw => require('#hidraw') as typeof Hidraw;
