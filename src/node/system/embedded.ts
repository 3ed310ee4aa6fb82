/**
 * What a program that is one file carries inside it. Node has it all on disk, and gets this. Bundlers and Bun get the
 * files that db/build.ts writes in its place, by the name `#embedded` in package.json.
 */

/** The text of mappings.db. */
export const lines: string = '';

/** A call that Bun's compiler follows, to take the addon along. */
export const requireKoffi: (() => unknown) | null = null;
