/** Surfaces an error from the user's code as an uncaught exception, without unwinding ours. */
export function reportError(error: unknown): void {
  queueMicrotask(() => {
    throw error;
  });
}
