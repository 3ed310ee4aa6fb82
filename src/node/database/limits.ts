export const MAX_FILE_BYTES = 16 * 1024 * 1024;
export const TOO_LARGE = 'it is larger than 16 MB';
export const MAX_XML_DEPTH = 32;

/** Past this many, the file is something else, and reading on would only take time. */
export const MAX_PROBLEMS = 10_000;
